package dev.rangefinder.calcite.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** A table over a list that tests may change. It says how many rows it has only if told to. */
public class ListTable extends AbstractTable implements ScannableTable {
  public final List<Object[]> rows;
  public final AtomicInteger scans = new AtomicInteger();
  private final String columns;
  private boolean knowsSize;

  /**
   * Takes columns such as {@code "id INTEGER, geom GEOMETRY"}, which may be NULL unless marked
   * {@code NOT NULL}.
   */
  public ListTable(String columns, List<Object[]> rows) {
    this.columns = columns;
    this.rows = new ArrayList<>(rows);
  }

  public ListTable knowingSize() {
    knowsSize = true;
    return this;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder type = types.builder();
    for (String column : columns.split(", ")) {
      String[] words = column.split(" ");
      type.add(words[0], SqlTypeName.valueOf(words[1])).nullable(words.length == 2);
    }
    return type.build();
  }

  @Override
  public Statistic getStatistic() {
    return org.apache.calcite.schema.Statistics.of(
        knowsSize ? (Double) (double) rows.size() : null, null, null, null);
  }

  @Override
  public Enumerable<Object[]> scan(DataContext context) {
    scans.incrementAndGet();
    return Linq4j.asEnumerable(rows);
  }
}

package dev.rangefinder.benchmarks.joins;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Rows in memory, with no index. A scan fails as soon as its statement is cancelled. */
public final class MemoryTable extends AbstractTable implements ScannableTable {
  private final List<Column> columns;
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  /** Copies a table's rows. */
  public MemoryTable(Rows source) {
    columns = source.columns();
    for (int part = 0; part < source.parts(); part++) {
      source.scan(part, row -> rows.add(row.clone()));
    }
  }

  static SqlTypeName sqlType(Column column) {
    return switch (column.type()) {
      case INTEGER -> SqlTypeName.BIGINT;
      case REAL -> SqlTypeName.DOUBLE;
      case TEXT -> SqlTypeName.VARCHAR;
      case BOOLEAN -> SqlTypeName.BOOLEAN;
      case DATE -> SqlTypeName.DATE;
      case TIMESTAMP -> SqlTypeName.TIMESTAMP;
      case GEOMETRY -> SqlTypeName.GEOMETRY;
      default ->
          throw new IllegalArgumentException("the benchmark cannot load the column " + column);
    };
  }

  /** The columns. */
  public List<Column> columns() {
    return columns;
  }

  /** The rows themselves. */
  public List<@Nullable Object[]> rows() {
    return rows;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder fields = types.builder();
    columns.forEach(column -> fields.add(column.name(), sqlType(column)).nullable(true));
    return fields.build();
  }

  @Override
  public Statistic getStatistic() {
    return Statistics.of(rows.size(), List.of());
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    AtomicBoolean isCancelled = DataContext.Variable.CANCEL_FLAG.get(context);
    return Linq4j.asEnumerable(rows)
        .select(
            row -> {
              if (isCancelled.get()) {
                throw new CancellationException();
              }
              return row;
            });
  }
}

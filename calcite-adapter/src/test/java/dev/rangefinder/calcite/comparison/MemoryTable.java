package dev.rangefinder.calcite.comparison;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.util.ImmutableBitSet;

/** A table in memory that claims a false number of rows. */
class MemoryTable extends AbstractTable implements ScannableTable {
  private final Dataset.Contents contents;
  private final List<Field> fields;
  private final List<Object[]> rows;

  MemoryTable(Dataset.Contents contents, List<Field> fields) {
    this.contents = contents;
    this.fields = fields;
    this.rows = contents.rows().stream().map(row -> Arrays.copyOf(row, fields.size())).toList();
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder builder = types.builder();
    fields.forEach(field -> builder.add(field.name(), field.type(types)));
    return builder.build();
  }

  @Override
  public Statistic getStatistic() {
    return Statistics.of(
        contents.claimedRows(), contents.hasKey() ? List.of(ImmutableBitSet.of(0)) : List.of());
  }

  @Override
  public Enumerable<Object[]> scan(DataContext context) {
    return Linq4j.asEnumerable(rows);
  }

  List<Object[]> rows() {
    return rows;
  }
}

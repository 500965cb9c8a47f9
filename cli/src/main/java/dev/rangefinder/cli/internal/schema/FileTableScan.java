package dev.rangefinder.cli.internal.schema;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.runtime.Enumerables;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A scan that reads only some columns. It keeps the table's row type, with null in the others, so
 * that whatever traces a field to its column works as for any scan.
 */
final class FileTableScan extends TableScan implements EnumerableRel {
  private final Function<ImmutableBitSet, Enumerable<@Nullable Object[]>> source;
  private final ImmutableBitSet columns;

  FileTableScan(
      RelOptCluster cluster,
      RelOptTable table,
      Function<ImmutableBitSet, Enumerable<@Nullable Object[]>> source,
      ImmutableBitSet columns) {
    super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE), List.of(), table);
    this.source = source;
    this.columns = columns;
  }

  /** Calcite calls this when it trims the fields that nothing above the scan uses. */
  @Override
  public RelNode project(
      ImmutableBitSet used, Set<RelDataTypeField> extraFields, RelBuilder builder) {
    return used.equals(columns)
        ? super.project(used, extraFields, builder)
        : new FileTableScan(getCluster(), table, source, used).project(used, extraFields, builder);
  }

  /** Plans name it as they name the scan of any other file. */
  @Override
  public String getRelTypeName() {
    return "EnumerableTableScan";
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("columns", columns);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    PhysType type =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    // Calcite takes the row of a single column to be its value.
    Supplier<Enumerable<?>> rows =
        type.getFormat() == JavaRowFormat.SCALAR
            ? () -> Enumerables.slice0(source.apply(columns))
            : () -> source.apply(columns);
    Expression supplied = Expressions.call(implementor.stash(rows, Supplier.class), "get");
    return implementor.result(
        type, Blocks.toBlock(Expressions.convert_(supplied, Enumerable.class)));
  }
}

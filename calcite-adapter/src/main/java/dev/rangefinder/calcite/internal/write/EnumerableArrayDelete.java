package dev.rangefinder.calcite.internal.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.rangefinder.calcite.internal.exec.bridge.CanonicalValues;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.EnumerableTableScan;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.schema.ModifiableTable;
import org.jspecify.annotations.Nullable;

/** Deletes from a collection of arrays. Calcite compares them by identity, and so deletes none. */
final class EnumerableArrayDelete extends SingleRel implements EnumerableRel {
  private final TableModify write;

  EnumerableArrayDelete(TableModify write, RelNode rows) {
    super(write.getCluster(), write.getCluster().traitSetOf(EnumerableConvention.INSTANCE), rows);
    this.rowType = write.getRowType();
    this.write = write;
  }

  static boolean isNeededFor(TableModify write) {
    return write.getTable().getRowType().getFieldCount() > 1
        && EnumerableTableScan.deduceFormat(write.getTable()) == JavaRowFormat.ARRAY;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableArrayDelete(write, sole(inputs));
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("table", write.getTable().getQualifiedName());
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    PerExecution<OperatorInput> input = code.input(0, false);
    return code.result(prefer, given -> RowSource.of(delete(input.bind(given))));
  }

  private long delete(OperatorInput input) {
    Multiset<List<@Nullable Object>> wanted = HashMultiset.create();
    try (RowSource rows = input.open()) {
      for (Object[] row = rows.next(); row != null; row = rows.next()) {
        wanted.add(values(row));
      }
    }
    Collection<?> table =
        requireNonNull(
            write.getTable().unwrapOrThrow(ModifiableTable.class).getModifiableCollection());
    Multiset<Object> doomed = HashMultiset.create();
    for (Object row : table) {
      if (row instanceof Object[] fields && wanted.remove(values(fields))) {
        doomed.add(row);
      }
    }
    if (!wanted.isEmpty()) {
      throw new IllegalStateException(
          "nothing was changed: the collection of %s lacks rows that its scan gave"
              .formatted(String.join(".", write.getTable().getQualifiedName())));
    }
    long count = doomed.size();
    table.removeIf(doomed::remove);
    return count;
  }

  private static List<@Nullable Object> values(Object[] row) {
    return Arrays.stream(row).map(CanonicalValues::of).toList();
  }
}

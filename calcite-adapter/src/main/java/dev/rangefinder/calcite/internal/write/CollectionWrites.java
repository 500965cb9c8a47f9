package dev.rangefinder.calcite.internal.write;

import dev.rangefinder.calcite.internal.exec.EnumerableBuffer;
import dev.rangefinder.calcite.internal.plan.Plans;
import org.apache.calcite.adapter.enumerable.EnumerableTableModify;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;

/** Mends Calcite's writes to a table that is a Java collection. */
public final class CollectionWrites {
  private CollectionWrites() {}

  /**
   * Returns a physical plan that computes all the rows before it changes any. Calcite's would leave
   * half an INSERT behind, or read its own rows.
   *
   * @throws UnsupportedOperationException for a write that Calcite has no operator for
   */
  public static RelNode guarded(RelNode plan, long memory) {
    if (!plan.getClass().equals(EnumerableTableModify.class)) {
      return plan;
    }
    TableModify write = (TableModify) StockWrites.checked(plan);
    return write.isDelete() && EnumerableArrayDelete.isNeededFor(write)
        ? new EnumerableArrayDelete(write, write.getInput())
        : Plans.mapInputs(write, rows -> new EnumerableBuffer(rows, memory));
  }
}

package dev.rangefinder.calcite.internal.exec.bridge;

import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.rel.RelNode;

/** An operator that passes on each row of its one input as it arrives, and holds none back. */
public interface RowByRow {
  /** Whether a node of a physical plan is of this kind, or is Calcite's calculation. */
  static boolean test(RelNode node) {
    return node instanceof RowByRow || node instanceof EnumerableCalc;
  }
}

package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.key.ScaledMeasure;
import dev.rangefinder.calcite.internal.rex.Constants;
import java.util.List;
import org.apache.calcite.rex.RexNode;

/**
 * What the consumer of a join wants of it: the nearest pairs in each partition of them.
 *
 * @param distance between operands over the join's fields
 * @param partition the expressions that tell the partitions apart
 * @param count how many pairs of each are wanted; it reads no field
 * @param keepsTies whether those as near as the last are wanted too
 */
public record Nearest(
    ScaledMeasure distance,
    List<RexNode> partition,
    RexNode count,
    boolean keepsTies,
    boolean nullsFirst) {
  /** What is taken for a count that is a parameter. */
  private static final double GUESSED_COUNT = 10;

  /** The count, as far as planning knows it. */
  public double expectedCount() {
    return Math.max(1, Constants.number(count).orElse(GUESSED_COUNT));
  }
}

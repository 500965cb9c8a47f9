package dev.rangefinder.calcite.internal.order;

import dev.rangefinder.calcite.internal.exec.join.Nearest;
import java.util.function.ToLongFunction;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * The cost of a block's last join where only its nearest pairs are wanted. The search can serve
 * that join alone, and only if it has one end of the distance on each side.
 *
 * @param first with {@code second}, a bit for each input that an end of the distance reads
 * @param partition likewise for the keys that tell the partitions apart
 * @param count the pairs that are wanted of each partition
 */
record NearestCost(long first, long second, long partition, double count) {
  /** Null for a distance to a fixed shape, which no search serves. */
  static @Nullable NearestCost of(Nearest nearest, ToLongFunction<RexNode> inputsOf) {
    long first = inputsOf.applyAsLong(nearest.distance().first());
    long second = inputsOf.applyAsLong(nearest.distance().second());
    long partition = nearest.partition().stream().mapToLong(inputsOf).reduce(0, (a, b) -> a | b);
    return first == 0 || second == 0
        ? null
        : new NearestCost(first, second, partition, nearest.expectedCount());
  }

  /** The pairs that the search finds, or infinity if it cannot join these trees. */
  double pairsFound(JoinTree a, JoinTree b) {
    return Math.min(streaming(a, b), streaming(b, a));
  }

  private double streaming(JoinTree streamed, JoinTree held) {
    boolean isServed =
        reads(streamed, partition)
            && ((reads(streamed, first) && reads(held, second))
                || (reads(streamed, second) && reads(held, first)));
    return isServed ? count * streamed.rows() : Double.POSITIVE_INFINITY;
  }

  private static boolean reads(JoinTree tree, long inputs) {
    return (inputs & ~tree.inputs()) == 0;
  }
}

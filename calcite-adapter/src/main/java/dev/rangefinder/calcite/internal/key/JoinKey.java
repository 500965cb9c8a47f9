package dev.rangefinder.calcite.internal.key;

import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Something that a conjunct asks of two operands, and that an index can serve if they come from two
 * inputs. The index finds every pair that meets the conjunct, and perhaps more.
 *
 * @param predicate what the shapes must meet; it has no meaning for a difference
 * @param bound the value from which the reach is worked out; null stands for 0
 * @param isExact whether the index finds no pair that fails the conjunct
 */
public record JoinKey(
    Measure measure,
    SpatialPredicate predicate,
    RexNode first,
    RexNode second,
    @Nullable RexNode bound,
    Reach reach,
    boolean isExact) {

  /** What may not exceed the reach. */
  public enum Measure {
    /** The distance between two shapes in the plane. */
    PLANE,
    /** The metres between two shapes on the globe. */
    SPHERE,
    /** The first number or time less the second. A text counts as its hash. */
    DIFFERENCE
  }

  /** Whether it is a key of a join whose left input has so many fields. */
  public boolean serves(int leftWidth) {
    JoinSide firstSide = JoinSide.of(first, leftWidth);
    JoinSide secondSide = JoinSide.of(second, leftWidth);
    return ((firstSide == JoinSide.LEFT && secondSide == JoinSide.RIGHT)
            || (firstSide == JoinSide.RIGHT && secondSide == JoinSide.LEFT))
        && (bound == null || JoinSide.of(bound, leftWidth) != JoinSide.BOTH);
  }

  /** The expressions that the index computes. */
  public List<RexNode> operands() {
    return bound == null ? List.of(first, second) : List.of(first, second, bound);
  }
}

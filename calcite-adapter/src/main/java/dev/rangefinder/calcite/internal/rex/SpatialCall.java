package dev.rangefinder.calcite.internal.rex;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * A call of one of Calcite's own spatial predicates. A user's function of the same name is not one.
 *
 * @param predicate the test
 * @param left its first geometry
 * @param right its second geometry
 * @param distance its distance, which need not be constant; null if the predicate takes none
 */
public record SpatialCall(
    SpatialPredicate predicate, RexNode left, RexNode right, @Nullable RexNode distance) {

  /** Recognises a predicate, or an upper bound on {@code ST_Distance} written either way round. */
  public static Optional<SpatialCall> of(RexNode node) {
    if (!(node instanceof RexCall call)) {
      return Optional.empty();
    }
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case LESS_THAN -> bound(SpatialPredicate.CLOSER_THAN, operands);
      case LESS_THAN_OR_EQUAL -> bound(SpatialPredicate.WITHIN_DISTANCE, operands);
      case GREATER_THAN -> bound(SpatialPredicate.CLOSER_THAN, Lists.reverse(operands));
      case GREATER_THAN_OR_EQUAL ->
          bound(SpatialPredicate.WITHIN_DISTANCE, Lists.reverse(operands));
      default ->
          SpatialPredicate.of(call)
              .filter(predicate -> Constants.isSpatialBuiltIn(call))
              .map(
                  predicate ->
                      new SpatialCall(
                          predicate,
                          operands.get(0),
                          operands.get(1),
                          predicate.takesDistance() ? operands.get(2) : null));
    };
  }

  private static Optional<SpatialCall> bound(SpatialPredicate predicate, List<RexNode> ascending) {
    if (ascending.get(0) instanceof RexCall call
        && call.getOperator().getName().equalsIgnoreCase("ST_Distance")
        && Constants.isSpatialBuiltIn(call)) {
      List<RexNode> shapes = call.getOperands();
      return Optional.of(
          new SpatialCall(predicate, shapes.get(0), shapes.get(1), ascending.get(1)));
    }
    return Optional.empty();
  }
}

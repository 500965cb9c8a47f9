package dev.rangefinder.calcite.internal.plan;

import com.google.common.base.Ascii;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.rex.SpatialCall;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Finds, in a condition, the spatial tests that our operators can run. */
public final class SpatialTests {
  private SpatialTests() {}

  /** Reads a condition as a test that an index can serve: one that far-apart pairs fail. */
  public static Optional<SpatialCall> indexable(RexNode condition) {
    return test(condition).filter(call -> call.predicate() != SpatialPredicate.DISJOINT);
  }

  /**
   * Whether a condition is a spatial test or compares a distance, or has such a part under AND, OR
   * and NOT.
   */
  public static boolean hasTest(RexNode condition) {
    return switch (condition.getKind()) {
      case AND, OR, NOT ->
          ((RexCall) condition).getOperands().stream().anyMatch(SpatialTests::hasTest);
      default -> test(condition).isPresent() || comparesDistance(condition);
    };
  }

  private static boolean comparesDistance(RexNode condition) {
    return (condition.isA(SqlKind.BINARY_COMPARISON) || condition.isA(SqlKind.SEARCH))
        && Hazard.of(condition) != Hazard.PINNED
        && Plans.anyPart(
            condition,
            part ->
                part instanceof RexCall call
                    && Constants.isSpatialBuiltIn(call)
                    && Ascii.toUpperCase(call.getOperator().getName()).startsWith("ST_DISTANCE"));
  }

  /** The conjuncts of a condition, with a range of distances written as its comparisons. */
  public static List<RexNode> conjuncts(RexBuilder rexBuilder, RexNode condition) {
    List<RexNode> conjuncts = new ArrayList<>();
    for (RexNode conjunct : RelOptUtil.conjunctions(condition)) {
      boolean isRange =
          conjunct.isA(SqlKind.SEARCH)
              && ((RexCall) conjunct).getOperands().get(0) instanceof RexCall searched
              && Constants.isSpatialBuiltIn(searched);
      RelOptUtil.decomposeConjunction(
          isRange ? RexUtil.expandSearch(rexBuilder, null, conjunct) : conjunct, conjuncts);
    }
    return conjuncts;
  }

  public static Optional<SpatialCall> test(RexNode condition) {
    return SpatialCall.of(condition)
        .filter(call -> isGeometry(call.left()) && isGeometry(call.right()))
        .filter(call -> call.distance() == null || SqlTypeUtil.isNumeric(call.distance().getType()))
        .filter(call -> !Hazard.isRandom(condition));
  }

  /** Whether an expression has the type GEOMETRY. */
  public static boolean isGeometry(RexNode node) {
    return node.getType().getSqlTypeName() == SqlTypeName.GEOMETRY;
  }
}

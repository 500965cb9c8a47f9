package dev.rangefinder.calcite.internal.key;

import dev.rangefinder.calcite.internal.function.FunctionOperators;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.rex.SpatialCall;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Sarg;

/** Finds the keys in a conjunct. */
public final class JoinKeys {
  /** Each operand of an OR has an index of its own, and code to compile. */
  private static final int MOST_ALTERNATIVES = 16;

  private static final Set<SqlKind> ORDERINGS =
      EnumSet.of(
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL);

  private JoinKeys() {}

  /** Every key that a conjunct implies, whichever inputs its operands come from. */
  public static List<JoinKey> of(RexBuilder rexBuilder, RexNode conjunct) {
    if (!(conjunct instanceof RexCall call) || Hazard.of(conjunct) == Hazard.PINNED) {
      return List.of();
    }
    SpatialCall test = SpatialTests.indexable(conjunct).orElse(null);
    if (test != null) {
      return List.of(
          new JoinKey(
              JoinKey.Measure.PLANE,
              test.predicate(),
              test.left(),
              test.right(),
              test.distance(),
              Reach.PLAIN,
              true));
    }
    JoinKey onSphere = sphereTest(conjunct).orElse(null);
    if (onSphere != null) {
      return List.of(onSphere);
    }
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case LESS_THAN, LESS_THAN_OR_EQUAL -> ascending(operands.get(0), operands.get(1));
      case GREATER_THAN, GREATER_THAN_OR_EQUAL -> ascending(operands.get(1), operands.get(0));
      case EQUALS -> equal(operands.get(0), operands.get(1));
      case SEARCH ->
          isRangeOfMeasure(call)
              ? allOf(rexBuilder, RexUtil.expandSearch(rexBuilder, null, call))
              : List.of();
      default -> List.of();
    };
  }

  /** Reads an upper bound on {@code ST_DistanceSphere}, written either way round. */
  public static Optional<JoinKey> sphereTest(RexNode condition) {
    if (!condition.isA(ORDERINGS) || Hazard.of(condition) == Hazard.PINNED) {
      return Optional.empty();
    }
    List<RexNode> operands = ((RexCall) condition).getOperands();
    boolean isBoundLast = condition.isA(Set.of(SqlKind.LESS_THAN, SqlKind.LESS_THAN_OR_EQUAL));
    boolean isStrict = condition.isA(Set.of(SqlKind.LESS_THAN, SqlKind.GREATER_THAN));
    RexNode distance = operands.get(isBoundLast ? 0 : 1);
    RexNode bound = operands.get(isBoundLast ? 1 : 0);
    return Optional.of(distance)
        .filter(FunctionOperators::isDistanceSphere)
        .filter(any -> ScaledMeasure.areOnOneScale(distance, bound))
        .flatMap(ScaledMeasure::of)
        .map(
            shapes ->
                new JoinKey(
                    JoinKey.Measure.SPHERE,
                    isStrict ? SpatialPredicate.CLOSER_THAN : SpatialPredicate.WITHIN_DISTANCE,
                    shapes.first(),
                    shapes.second(),
                    bound,
                    Reach.PLAIN,
                    true));
  }

  /** The keys of all the conjuncts of a condition. */
  public static List<JoinKey> allOf(RexBuilder rexBuilder, RexNode condition) {
    return RelOptUtil.conjunctions(condition).stream()
        .flatMap(conjunct -> of(rexBuilder, conjunct).stream())
        .toList();
  }

  /** The operands of an OR that may each have an index; none if the conjunct is not such an OR. */
  public static List<RexNode> alternatives(RexNode conjunct) {
    List<RexNode> operands = RelOptUtil.disjunctions(conjunct);
    return operands.size() > 1
            && operands.size() <= MOST_ALTERNATIVES
            && Hazard.of(conjunct) != Hazard.PINNED
        ? operands
        : List.of();
  }

  private static boolean isRangeOfMeasure(RexCall search) {
    return search.getOperands().get(1) instanceof RexLiteral literal
        && literal.getValue() instanceof Sarg<?> ranges
        && ranges.rangeSet.asRanges().size() == 1
        && ScaledMeasure.of(search.getOperands().get(0)).isPresent();
  }

  private static List<JoinKey> ascending(RexNode low, RexNode high) {
    if (!ScaledMeasure.areOnOneScale(low, high)) {
      return List.of();
    }
    List<JoinKey> keys = new ArrayList<>(atMost(low, high));
    ScaledMeasure.of(low).ifPresent(measure -> keys.addAll(measure.keys(high, false)));
    ScaledMeasure.of(high).ifPresent(measure -> keys.addAll(measure.keys(low, true)));
    return keys;
  }

  private static List<JoinKey> equal(RexNode one, RexNode other) {
    boolean isText = isPlainText(one) && isPlainText(other);
    return Stream.concat(
            (isText ? atMost(one, other) : ascending(one, other)).stream(),
            (isText ? atMost(other, one) : ascending(other, one)).stream())
        .toList();
  }

  private static List<JoinKey> atMost(RexNode low, RexNode high) {
    return ScaledMeasure.between(JoinKey.Measure.DIFFERENCE, low, high).keys(null, false);
  }

  /** Under a collator, texts with different hashes may be equal. */
  private static boolean isPlainText(RexNode node) {
    SqlCollation collation = node.getType().getCollation();
    return SqlTypeUtil.isCharacter(node.getType())
        && (collation == null || collation.getCollator() == null);
  }
}

package dev.rangefinder.calcite.internal.exec.join;

import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.key.JoinKeys;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Util;

/**
 * Conjuncts as one index serves them.
 *
 * @param keys those on shapes in the plane first, since the first may reject a row at once
 * @param keyed the conjuncts that have keys
 * @param leftover the conjuncts to test on the pairs that the index finds
 */
record KeyedCondition(List<JoinKey> keys, List<RexNode> keyed, List<RexNode> leftover) {
  static KeyedCondition of(Join join, List<RexNode> conjuncts) {
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    List<JoinKey> keys = new ArrayList<>();
    List<RexNode> keyed = new ArrayList<>();
    List<RexNode> leftover = new ArrayList<>();
    for (RexNode conjunct : conjuncts) {
      List<JoinKey> own =
          JoinKeys.of(join.getCluster().getRexBuilder(), conjunct).stream()
              .filter(key -> key.serves(leftWidth))
              .toList();
      keys.addAll(own);
      if (!own.isEmpty()) {
        keyed.add(conjunct);
      }
      if (own.size() != 1 || !own.get(0).isExact() || conjunct.isA(SqlKind.SEARCH)) {
        leftover.add(conjunct);
      }
    }
    keys.sort(Comparator.comparing(JoinKey::measure));
    // If one key throws, another may still reject the pair.
    boolean mayThrow =
        keys.size() > 1 && keys.stream().anyMatch(key -> Hazard.of(key.operands()) != Hazard.NONE);
    return new KeyedCondition(keys, keyed, mayThrow ? conjuncts : leftover);
  }

  /**
   * The condition once for each operand of the OR that is its first conjunct, if an index can serve
   * every one of those, and else once.
   */
  static List<KeyedCondition> alternativesOf(Join join) {
    List<RexNode> conjuncts = conjunctsOf(join, join.getCondition());
    if (conjuncts.isEmpty() || !isServedOr(join, conjuncts.get(0))) {
      return List.of(of(join, conjuncts));
    }
    List<KeyedCondition> alternatives = new ArrayList<>();
    for (RexNode operand : JoinKeys.alternatives(conjuncts.get(0))) {
      List<RexNode> all = conjunctsOf(join, operand);
      all.addAll(Util.skip(conjuncts));
      alternatives.add(of(join, all));
    }
    return alternatives;
  }

  /** Whether a conjunct is an OR of which every operand has a key. */
  static boolean isServedOr(Join join, RexNode conjunct) {
    List<RexNode> operands = JoinKeys.alternatives(conjunct);
    return !operands.isEmpty()
        && operands.stream().noneMatch(each -> of(join, conjunctsOf(join, each)).keys.isEmpty());
  }

  static List<RexNode> conjunctsOf(Join join, RexNode condition) {
    return SpatialTests.conjuncts(join.getCluster().getRexBuilder(), condition);
  }
}

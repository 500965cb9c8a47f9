package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.predicate.RowCondition.SelfJoinOrder;
import dev.rangefinder.internal.join.JoinGraph.Equality;
import dev.rangefinder.region.Region;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Counts the comparisons in a selection that are estimated as independent, but plainly are not: two
 * equalities between the same tables that share a column, or {@code a.x < b.x} in a self-join where
 * {@code x} is tested again. A plan shows such an estimate as uncertain.
 */
final class CorrelatedComparisons {
  private CorrelatedComparisons() {}

  static long count(Selection selection) {
    List<Equality> equalities =
        selection.edges().stream()
            .filter(Equality.class::isInstance)
            .map(Equality.class::cast)
            .toList();
    List<SelfJoinOrder> orders =
        selection.residual().stream()
            .flatMap(RowCondition::flatten)
            .filter(SelfJoinOrder.class::isInstance)
            .map(SelfJoinOrder.class::cast)
            .filter(order -> order.low() >= 0 && order.high() >= 0)
            .toList();
    return equalities.stream().filter(a -> equalities.stream().anyMatch(a::sharesOneColumn)).count()
        + orders.stream().filter(order -> !isSymmetric(order, selection, orders)).count();
  }

  /** Half of the pairs are in order only while nothing else tells the two columns apart. */
  private static boolean isSymmetric(
      SelfJoinOrder order, Selection selection, List<SelfJoinOrder> all) {
    return all.stream().filter(other -> shareAColumn(order, other)).count() == 1
        && testsOf(order.column(), selection.filters().get(order.low()))
            .equals(testsOf(order.column(), selection.filters().get(order.high())));
  }

  private static boolean shareAColumn(SelfJoinOrder a, SelfJoinOrder b) {
    return a.column() == b.column()
        && Stream.of(a.low(), a.high()).anyMatch(table -> table == b.low() || table == b.high());
  }

  private static Set<Region> testsOf(int column, Region filter) {
    return filter.conjuncts().stream()
        .filter(part -> part.columns().contains(column))
        .collect(Collectors.toSet());
  }
}

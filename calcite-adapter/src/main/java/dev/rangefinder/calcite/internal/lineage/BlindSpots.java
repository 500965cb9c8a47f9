package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.Condition;
import dev.rangefinder.calcite.internal.predicate.Condition.Ordered;
import dev.rangefinder.internal.join.JoinGraph.Equality;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds comparisons that statistics answer alone, but not beside a selection's other conditions.
 */
final class BlindSpots {
  private BlindSpots() {}

  static long count(Selection selection) {
    List<Equality> equalities =
        selection.edges().stream()
            .filter(Equality.class::isInstance)
            .map(Equality.class::cast)
            .toList();
    List<Ordered> orders =
        selection.rest().stream()
            .flatMap(Condition::flatten)
            .filter(Ordered.class::isInstance)
            .map(Ordered.class::cast)
            .filter(order -> order.low() >= 0 && order.high() >= 0)
            .toList();
    return equalities.stream().filter(a -> equalities.stream().anyMatch(a::sharesOneColumn)).count()
        + orders.stream().filter(order -> !isSymmetric(order, selection, orders)).count();
  }

  /** Half of the pairs are in order only while nothing else tells the two columns apart. */
  private static boolean isSymmetric(Ordered order, Selection selection, List<Ordered> all) {
    return all.stream().filter(other -> shareAColumn(order, other)).count() == 1
        && testsOf(order.column(), selection.filters().get(order.low()))
            .equals(testsOf(order.column(), selection.filters().get(order.high())));
  }

  private static boolean shareAColumn(Ordered a, Ordered b) {
    return a.column() == b.column()
        && Stream.of(a.low(), a.high()).anyMatch(table -> table == b.low() || table == b.high());
  }

  private static Set<Region> testsOf(int column, Region filter) {
    return Regions.conjuncts(filter).stream()
        .filter(part -> Regions.columns(part).contains(column))
        .collect(Collectors.toSet());
  }
}

package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.Edges;
import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.predicate.RowCondition.Exists;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.join.JoinGraph.Equality;
import dev.rangefinder.statistics.TableStatistics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Undoes decorrelation. To run {@code EXISTS} on a spatial condition, Calcite joins a second copy
 * of the outer tables with the inner ones, and then matches the copy with the original by value.
 * The copy's row is the outer row itself, so its conditions are moved there.
 */
final class DecorrelatedCopies {
  /**
   * A column with this share of distinct values is taken for a key, as the count is an estimate.
   */
  private static final double KEY_SHARE = 0.95;

  private DecorrelatedCopies() {}

  /** Returns an equal test in which no table is merely a copy of one of the outer ones. */
  static Exists merge(Selection outer, Exists exists) {
    for (int index = 0; index < exists.tables().size(); index++) {
      for (int original = 0; original < outer.tables().size(); original++) {
        if (outer.tables().get(original).name().equals(exists.tables().get(index).name())
            && isCopy(outer, exists.condition(), -1 - index, original)) {
          return merge(outer, without(exists, index, original));
        }
      }
    }
    return exists;
  }

  /**
   * Whether table {@code copy} can be replaced by table {@code original}: they are equated on a
   * key, or the copy's other conditions read only equated columns or already hold for the original.
   */
  private static boolean isCopy(Selection outer, RowCondition condition, int copy, int original) {
    Set<Integer> equated = new HashSet<>();
    List<RowCondition> others = new ArrayList<>();
    for (RowCondition part : condition.conjuncts()) {
      if (part instanceof RowCondition.OnEdge onEdge
          && onEdge.edge() instanceof Equality edge
          && edge.equals(new Equality(copy, edge.leftColumn(), original, edge.leftColumn()))) {
        equated.add(edge.leftColumn());
      } else if (edges(part).anyMatch(edge -> edge.left() == copy && edge.right() == original)) {
        return false;
      } else {
        others.add(part);
      }
    }
    TableStatistics statistics = outer.tables().get(original).statistics();
    return equated.stream().anyMatch(column -> isKey(statistics, column))
        || others.stream()
            .allMatch(
                part ->
                    columns(part, copy).allMatch(equated::contains)
                        || holdsOutside(outer, part.renumber(t -> t == copy ? original : t)));
  }

  private static boolean isKey(TableStatistics statistics, int column) {
    return statistics.column(column).distinctCount() >= KEY_SHARE * statistics.rowCount();
  }

  private static boolean holdsOutside(Selection outer, RowCondition part) {
    boolean isOutside =
        (part instanceof RowCondition.InRegion inRegion && inRegion.table() >= 0)
            || (part instanceof RowCondition.OnEdge onEdge && onEdge.edge().left() >= 0);
    return isOutside && outer.implies(part);
  }

  private static Stream<Edge> edges(RowCondition condition) {
    return condition
        .flatten()
        .flatMap(
            part ->
                part instanceof RowCondition.OnEdge onEdge
                    ? Stream.of(onEdge.edge())
                    : Stream.of());
  }

  private static Stream<Integer> columns(RowCondition condition, int table) {
    if (condition instanceof RowCondition.Evaluated run) {
      return run.test().condition().columnsOf(table).stream();
    }
    return Stream.concat(
        edges(condition).flatMap(edge -> Edges.columns(edge, table).stream()),
        condition
            .flatten()
            .flatMap(
                part ->
                    part instanceof RowCondition.InRegion inRegion && inRegion.table() == table
                        ? inRegion.region().columns().stream()
                        : Stream.of()));
  }

  private static Exists without(Exists exists, int index, int original) {
    int copy = -1 - index;
    List<AnalyzedTable> tables = new ArrayList<>(exists.tables());
    tables.remove(index);
    RowCondition moved =
        exists.condition().renumber(t -> t == copy ? original : t < copy ? t + 1 : t);
    return new Exists(tables, exists.multiplicity(), moved);
  }
}

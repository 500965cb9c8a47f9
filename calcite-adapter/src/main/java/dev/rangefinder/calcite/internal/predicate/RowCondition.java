package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.join.JoinGraph.Edge;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.region.Region;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A condition on combinations of rows from numbered tables, in two-valued logic.
 *
 * <p>All that concerns one table is a {@link Region}, with its own AND, OR and NOT, inside one
 * {@link InRegion}. The connectives here only combine what a region cannot hold: several tables,
 * edges and guesses.
 *
 * <p>A <em>mark</em> is a condition that always holds, and says something of the estimate of its
 * neighbours. See {@link #approximate} and {@link #uncertain}.
 */
public sealed interface RowCondition {
  /** The condition that always holds, or the one that never does. */
  static RowCondition of(boolean holds) {
    return holds ? new AllOf(List.of()) : new AnyOf(List.of());
  }

  /**
   * Marks its neighbours as a close stand-in for the conditions that really run. They are good for
   * an estimate, but feedback must not be credited to them.
   */
  static RowCondition approximate() {
    return new FixedShare(1, "approximate");
  }

  /**
   * Marks its neighbours as estimated by statistics that do not quite describe them. {@link
   * ConditionTranslator} turns the mark into a {@link GuessedCondition}, which plans show.
   */
  static RowCondition uncertain(GuessCause cause) {
    return new FixedShare(1, cause);
  }

  /** The conjunction, with one part for all that concerns any one table alone. */
  static RowCondition all(List<RowCondition> parts) {
    return combine(parts, true);
  }

  /** The disjunction, with one part for all that concerns any one table alone. */
  static RowCondition any(List<RowCondition> parts) {
    return combine(parts, false);
  }

  private static RowCondition combine(List<RowCondition> parts, boolean isAll) {
    Map<Integer, List<Region>> regions = new TreeMap<>();
    Set<RowCondition> others = new LinkedHashSet<>();
    for (RowCondition whole : parts) {
      boolean isSameKind = isAll ? whole instanceof AllOf : whole instanceof AnyOf;
      for (RowCondition part : isSameKind ? whole.parts() : List.of(whole)) {
        if (part instanceof InRegion inRegion) {
          regions.computeIfAbsent(inRegion.table, table -> new ArrayList<>()).add(inRegion.region);
        } else if (part.equals(of(!isAll))) {
          return part;
        } else {
          others.add(part);
        }
      }
    }
    List<RowCondition> merged = new ArrayList<>();
    regions.forEach(
        (table, list) ->
            merged.add(
                new InRegion(
                    table, isAll ? CoordinateRanges.intersect(list) : new Region.Or(list))));
    merged.addAll(others);
    return merged.size() == 1 ? merged.get(0) : isAll ? new AllOf(merged) : new AnyOf(merged);
  }

  /** This condition and another. */
  default RowCondition and(RowCondition other) {
    return all(List.of(this, other));
  }

  /** This condition or another. */
  default RowCondition or(RowCondition other) {
    return any(List.of(this, other));
  }

  /** The complement. */
  default RowCondition negate() {
    if (this instanceof InRegion inRegion) {
      return new InRegion(inRegion.table, Region.not(inRegion.region));
    } else if (equals(of(true)) || equals(of(false))) {
      return of(equals(of(false)));
    }
    return this instanceof Negation not ? not.part : new Negation(this);
  }

  /** The conditions of which this one is made. */
  default List<RowCondition> parts() {
    return List.of();
  }

  /** The parts of a conjunction, or else this condition. */
  default List<RowCondition> conjuncts() {
    return this instanceof AllOf ? parts() : List.of(this);
  }

  /** This condition and all that it is made of, at any depth. */
  default Stream<RowCondition> flatten() {
    return Stream.concat(Stream.of(this), parts().stream().flatMap(RowCondition::flatten));
  }

  /** The guesses in this condition. */
  default List<GuessedCondition> guesses() {
    return flatten()
        .flatMap(
            part ->
                part instanceof FixedShare fixed && fixed.identity instanceof GuessedCondition guess
                    ? Stream.of(guess)
                    : Stream.empty())
        .toList();
  }

  /** Whether this is a mark that {@link #approximate} or {@link #uncertain} gave. */
  default boolean isMark() {
    return equals(approximate())
        || (this instanceof FixedShare fixed && fixed.identity instanceof GuessCause);
  }

  /** The same condition without any marks. */
  default RowCondition withoutMarks() {
    return mapTests(test -> test.isMark() ? of(true) : test);
  }

  /** Returns the same condition over tables that are numbered anew. */
  default RowCondition renumber(IntUnaryOperator tables) {
    return mapTests(test -> renumberTest(test, tables));
  }

  private static RowCondition renumberTest(RowCondition test, IntUnaryOperator tables) {
    if (test instanceof InRegion inRegion) {
      return new InRegion(tables.applyAsInt(inRegion.table), inRegion.region);
    } else if (test instanceof TransformInRegion own) {
      return new TransformInRegion(
          tables.applyAsInt(own.table), own.operand, own.bound, own.region);
    } else if (test instanceof OnEdge onEdge) {
      return Edges.condition(Edges.renumber(onEdge.edge, tables));
    } else if (test instanceof SelfJoinOrder order) {
      return new SelfJoinOrder(
          tables.applyAsInt(order.low), tables.applyAsInt(order.high), order.column);
    } else if (test instanceof Inequality inequality) {
      return new Inequality(
          inequality.orders.stream().map(order -> order.renumber(tables)).toList(),
          inequality.guess);
    } else if (test instanceof Evaluated evaluated) {
      return new Evaluated(
          evaluated.test.renumber(tables),
          evaluated.orders.stream().map(order -> order.renumber(tables)).toList());
    } else if (test instanceof Exists exists) {
      RowCondition inner = exists.condition.renumber(t -> t < 0 ? t : tables.applyAsInt(t));
      return new Exists(exists.tables, exists.multiplicity, inner);
    }
    return test;
  }

  /** Replaces each condition that is no logical combination of others. */
  private RowCondition mapTests(UnaryOperator<RowCondition> mapping) {
    if (this instanceof Negation not) {
      return not.part.mapTests(mapping).negate();
    } else if (this instanceof AllOf || this instanceof AnyOf || this instanceof OneOf) {
      List<RowCondition> parts = parts().stream().map(part -> part.mapTests(mapping)).toList();
      return this instanceof OneOf && !parts.contains(of(true))
          ? new OneOf(parts)
          : combine(parts, this instanceof AllOf);
    }
    return mapping.apply(this);
  }

  /** The row of one table lies in a region. */
  record InRegion(int table, Region region) implements RowCondition {}

  /**
   * A geometry made from the row of one table lies in a region. It always comes with an {@link
   * InRegion} of its bound, which narrows the join graph.
   *
   * @param bound a region in which the place of every such row lies
   */
  record TransformInRegion(int table, Operand operand, Region bound, Region region)
      implements RowCondition {}

  /** A comparison of two tables' coordinates. It is guessed, unless an edge implies it. */
  record Inequality(List<CoordinateOrder> orders, RowCondition guess) implements RowCondition {
    @Override
    public List<RowCondition> parts() {
      return List.of(guess);
    }
  }

  /**
   * A condition that is run on stored rows.
   *
   * @param orders the same condition, if it compares coordinates and so may follow from an edge
   */
  record Evaluated(JoinGraph.Test test, List<CoordinateOrder> orders) implements RowCondition {
    /** The tables that it reads. */
    public List<Integer> tables() {
      return test.condition().tables();
    }
  }

  /** Of two copies of a table, the first has the lesser value in a column, if the values differ. */
  record SelfJoinOrder(int low, int high, int column) implements RowCondition {}

  /** The rows of two tables match. */
  record OnEdge(Edge edge) implements RowCondition {}

  /**
   * Holds for a share of rows, whatever else is known of them.
   *
   * @param identity makes two copies of one condition equal, so that it is applied once; for a
   *     guess, its {@link GuessedCondition}
   */
  record FixedShare(double share, Object identity) implements RowCondition {}

  /** Every part holds. */
  record AllOf(List<RowCondition> parts) implements RowCondition {}

  /** Some part holds. */
  record AnyOf(List<RowCondition> parts) implements RowCondition {}

  /** One part holds, of parts that exclude each other. */
  record OneOf(List<RowCondition> parts) implements RowCondition {}

  /** A condition does not hold. */
  record Negation(RowCondition part) implements RowCondition {
    @Override
    public List<RowCondition> parts() {
      return List.of(part);
    }
  }

  /**
   * Some combination of rows from further tables meets a condition.
   *
   * @param tables the further tables, which the condition numbers -1, -2 and so on
   * @param multiplicity how often each combination occurs, as when joined with unanalysed tables
   * @param condition the condition, which holds no other {@code Exists}
   */
  record Exists(List<AnalyzedTable> tables, double multiplicity, RowCondition condition)
      implements RowCondition {
    @Override
    public List<RowCondition> parts() {
      return List.of(condition);
    }
  }
}

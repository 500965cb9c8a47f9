package dev.rangefinder.calcite.internal.predicate;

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
 * A condition on combinations of rows from numbered tables. As in a {@link Region}, the logic has
 * two values.
 */
public sealed interface Condition {
  /** The condition that always holds, or the one that never does. */
  static Condition of(boolean holds) {
    return holds ? new All(List.of()) : new Any(List.of());
  }

  /**
   * Always holds, and marks the conditions beside it as near enough to estimate by, but not those
   * that run, so that they give no feedback.
   */
  static Condition rough() {
    return new Chance(1, "rough");
  }

  /**
   * Always holds, and marks the conditions beside it as estimated by statistics that do not quite
   * describe them. {@link Conditions} turns the mark into a {@link Guess}.
   */
  static Condition doubted(Gap gap) {
    return new Chance(1, gap);
  }

  /** The conjunction, with one part for all that concerns any one table alone. */
  static Condition all(List<Condition> parts) {
    return combine(parts, true);
  }

  /** The disjunction, with one part for all that concerns any one table alone. */
  static Condition any(List<Condition> parts) {
    return combine(parts, false);
  }

  private static Condition combine(List<Condition> parts, boolean isAll) {
    Map<Integer, List<Region>> regions = new TreeMap<>();
    Set<Condition> others = new LinkedHashSet<>();
    for (Condition whole : parts) {
      boolean isSameKind = isAll ? whole instanceof All : whole instanceof Any;
      for (Condition part : isSameKind ? whole.parts() : List.of(whole)) {
        if (part instanceof Local local) {
          regions.computeIfAbsent(local.table, table -> new ArrayList<>()).add(local.region);
        } else if (part.equals(of(!isAll))) {
          return part;
        } else {
          others.add(part);
        }
      }
    }
    List<Condition> merged = new ArrayList<>();
    regions.forEach(
        (table, list) ->
            merged.add(new Local(table, isAll ? Strips.intersect(list) : new Region.Or(list))));
    merged.addAll(others);
    return merged.size() == 1 ? merged.get(0) : isAll ? new All(merged) : new Any(merged);
  }

  /** The complement. */
  default Condition negate() {
    if (this instanceof Local local) {
      return new Local(local.table, Region.not(local.region));
    } else if (equals(of(true)) || equals(of(false))) {
      return of(equals(of(false)));
    }
    return this instanceof Not not ? not.part : new Not(this);
  }

  /** The conditions of which this one is made. */
  default List<Condition> parts() {
    return List.of();
  }

  /** The parts of a conjunction, or else this condition. */
  default List<Condition> conjuncts() {
    return this instanceof All ? parts() : List.of(this);
  }

  /** This condition and all that it is made of, at any depth. */
  default Stream<Condition> flatten() {
    return Stream.concat(Stream.of(this), parts().stream().flatMap(Condition::flatten));
  }

  /** The guesses in this condition. */
  default List<Guess> guesses() {
    return flatten()
        .flatMap(
            part ->
                part instanceof Chance chance && chance.subject instanceof Guess guess
                    ? Stream.of(guess)
                    : Stream.empty())
        .toList();
  }

  /** Whether this is a mark that {@link #rough} or {@link #doubted} gave. */
  default boolean isMark() {
    return equals(rough()) || (this instanceof Chance chance && chance.subject instanceof Gap);
  }

  /** The same condition without any marks. */
  default Condition withoutMarks() {
    return mapTests(test -> test.isMark() ? of(true) : test);
  }

  /** Returns the same condition over tables that are numbered anew. */
  default Condition renumber(IntUnaryOperator tables) {
    return mapTests(test -> renumberTest(test, tables));
  }

  private static Condition renumberTest(Condition test, IntUnaryOperator tables) {
    if (test instanceof Local local) {
      return new Local(tables.applyAsInt(local.table), local.region);
    } else if (test instanceof Transformed own) {
      return new Transformed(tables.applyAsInt(own.table), own.operand, own.bound, own.region);
    } else if (test instanceof Link link) {
      return Edges.link(Edges.renumber(link.edge, tables));
    } else if (test instanceof Ordered order) {
      return new Ordered(tables.applyAsInt(order.low), tables.applyAsInt(order.high), order.column);
    } else if (test instanceof Inequality inequality) {
      return new Inequality(
          inequality.orders.stream().map(order -> order.renumber(tables)).toList(),
          inequality.guess);
    } else if (test instanceof Exists exists) {
      Condition inner = exists.condition.renumber(t -> t < 0 ? t : tables.applyAsInt(t));
      return new Exists(exists.tables, exists.copies, inner);
    }
    return test;
  }

  /** Replaces each condition that is no logical combination of others. */
  private Condition mapTests(UnaryOperator<Condition> mapping) {
    if (this instanceof Not not) {
      return not.part.mapTests(mapping).negate();
    } else if (this instanceof All || this instanceof Any || this instanceof Either) {
      List<Condition> parts = parts().stream().map(part -> part.mapTests(mapping)).toList();
      return this instanceof Either && !parts.contains(of(true))
          ? new Either(parts)
          : combine(parts, this instanceof All);
    }
    return mapping.apply(this);
  }

  /** The row of one table lies in a region. */
  record Local(int table, Region region) implements Condition {}

  /**
   * A geometry made from the row of one table lies in a region. It stands beside a {@link Local} of
   * its bound.
   *
   * @param bound a region in which the place of every such row lies
   */
  record Transformed(int table, Operand operand, Region bound, Region region)
      implements Condition {}

  /** A comparison of two tables' values, which is guessed unless their join implies its orders. */
  record Inequality(List<CoordinateOrder> orders, Condition guess) implements Condition {
    @Override
    public List<Condition> parts() {
      return List.of(guess);
    }
  }

  /** Of two copies of a table, the first has the lesser value in a column, if the values differ. */
  record Ordered(int low, int high, int column) implements Condition {}

  /** The rows of two tables match. */
  record Link(Edge edge) implements Condition {}

  /**
   * Holds for a share of rows, whatever else is known of them.
   *
   * @param subject what tells it from others of the same share: its {@link Guess}, if it is one
   */
  record Chance(double share, Object subject) implements Condition {}

  /** Every part holds. */
  record All(List<Condition> parts) implements Condition {}

  /** Some part holds. */
  record Any(List<Condition> parts) implements Condition {}

  /** One part holds, of parts that exclude each other. */
  record Either(List<Condition> parts) implements Condition {}

  /** A condition does not hold. */
  record Not(Condition part) implements Condition {
    @Override
    public List<Condition> parts() {
      return List.of(part);
    }
  }

  /**
   * Some combination of rows from further tables meets a condition.
   *
   * @param tables the further tables, which the condition numbers -1, -2 and so on
   * @param copies how often each combination occurs, as when joined with unanalysed tables
   * @param condition the condition, which holds no other {@code Exists}
   */
  record Exists(List<AnalyzedTable> tables, double copies, Condition condition)
      implements Condition {
    @Override
    public List<Condition> parts() {
      return List.of(condition);
    }
  }
}

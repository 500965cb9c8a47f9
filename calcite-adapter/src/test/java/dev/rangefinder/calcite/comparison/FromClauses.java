package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Makes FROM clauses with their WHERE clauses. */
final class FromClauses {
  private final Generator generator;
  private final List<Supplier<Relation>> commonTables = new ArrayList<>();

  FromClauses(Generator generator) {
    this.generator = generator;
  }

  /**
   * Returns {@code FROM ... WHERE ...}.
   *
   * @param outer the values of an enclosing query to correlate with, or null
   */
  Relation clauses(Scope outer) {
    Dice dice = generator.dice;
    int room = Math.max(1, generator.room());
    int inputs = dice.oneIn(2) ? room : dice.between(1, room);
    List<String> where = new ArrayList<>();
    Relation from = dice.oneIn(4) ? commaJoin(inputs, where) : joinTree(inputs);
    Scope scope = from.scope();
    if (outer != null) {
      where.add(generator.templates.link(scope, outer));
    }
    if (dice.oneIn(where.isEmpty() && inputs == 1 ? 2 : 3)) {
      where.add(generator.templates.fill("{filter}", scope));
    }
    while (generator.room() > 0 && !dice.oneIn(4)) {
      where.add(generator.subqueries.condition(scope));
    }
    Collections.shuffle(where, dice.random());
    String filter = where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where);
    return new Relation("FROM " + from.sql() + filter, scope);
  }

  private Relation commaJoin(int inputs, List<String> where) {
    Relation all = generator.keeping(inputs - 1, this::input);
    for (int left = inputs - 2; left >= 0; left--) {
      Relation next = generator.keeping(left, this::input);
      // Three inputs may form a cycle, and two may have no link at all.
      int links = generator.dice.oneIn(8) ? (inputs == 2 ? 0 : 2) : 1;
      for (int i = 0; i < links; i++) {
        where.add(generator.templates.link(all.scope(), next.scope()));
      }
      all = new Relation(all.sql() + ", " + next.sql(), all.scope().plus(next.scope()));
    }
    return all;
  }

  private Relation joinTree(int inputs) {
    if (inputs == 1) {
      return input();
    }
    Dice dice = generator.dice;
    int onRight = inputs > 2 && dice.oneIn(6) ? 2 : 1;
    Relation left = generator.keeping(onRight, () -> joinTree(inputs - onRight));
    if (onRight == 2) {
      Relation right = joinTree(2);
      return join(left, new Relation("(" + right.sql() + ")", right.scope()));
    }
    return dice.choose(
        option(24, () -> join(left, input())),
        option(inputs < 4 ? 1 : 0, () -> joined(left, "CROSS JOIN", input(), "")),
        option(2, () -> lateral(left)),
        option(2, () -> generator.neighbours.lateral(left)),
        option(1, () -> generator.guards.joinToEmptyTable(left)));
  }

  private Relation join(Relation left, Relation right) {
    Dice dice = generator.dice;
    String on = generator.templates.link(left.scope(), right.scope());
    if (generator.room() > 0 && dice.oneIn(4)) {
      on += " AND " + generator.subqueries.condition((dice.oneIn(2) ? left : right).scope());
    }
    String type = dice.pick("", "", "", "", "", "LEFT ", "LEFT ", "RIGHT ", "FULL ");
    return joined(left, type + "JOIN", right, " ON " + on);
  }

  private Relation lateral(Relation left) {
    List<Kind> kinds = generator.queries.kinds();
    String query = generator.queries.inner(kinds, left.scope());
    Relation right = generator.derived("LATERAL (" + query + ")", kinds);
    return generator.dice.oneIn(2)
        ? joined(left, "CROSS JOIN", right, "")
        : joined(left, "LEFT JOIN", right, " ON TRUE");
  }

  static Relation joined(Relation left, String join, Relation right, String on) {
    return new Relation(
        left.sql() + " " + join + " " + right.sql() + on, left.scope().plus(right.scope()));
  }

  private Relation input() {
    Dice dice = generator.dice;
    boolean hasRoom = generator.room() > 1;
    return dice.choose(
        option(30, generator::table),
        option(hasRoom ? 16 : 4, this::derivedTable),
        option(hasRoom ? 8 : 2, generator.guards::table),
        option(commonTables.isEmpty() ? 0 : 20, () -> dice.pick(commonTables).get()),
        option(hasRoom ? 3 : 0, generator.neighbours::ranked),
        option(1, this::values));
  }

  private Relation derivedTable() {
    Queries queries = generator.queries;
    boolean hasGeometry = generator.dice.oneIn(3);
    List<Kind> kinds = hasGeometry ? List.of(Kind.INT, Kind.INT, Kind.GEOM) : queries.kinds();
    // Geometries cannot be grouped or sorted everywhere.
    String nested =
        generator.nest(hasGeometry ? queries.plain(kinds, null) : queries.inner(kinds, null));
    if (!nested.startsWith("(")) {
      commonTables.add(() -> generator.reused(nested, kinds));
    }
    return generator.derived(nested, kinds);
  }

  private Relation values() {
    Relation values =
        generator.reused(
            "(VALUES (1, 0.5), (2, 1.0), (2, 1.5), (3, 2.0))", List.of(Kind.INT, Kind.NUMBER));
    return new Relation(values.sql() + " (c0, c1)", values.scope());
  }
}

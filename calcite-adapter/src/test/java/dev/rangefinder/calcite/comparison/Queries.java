package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Makes queries whose columns have given kinds and are named {@code c0}, {@code c1} and so on.
 * Where a method takes {@code outer}, that is the scope to correlate with, or null.
 */
final class Queries {
  private final Generator generator;

  Queries(Generator generator) {
    this.generator = generator;
  }

  Sql outermost() {
    List<Kind> kinds = kinds();
    return generator.dice.choose(
        option(16, () -> Sql.query(unordered(kinds, null))),
        option(4, () -> new Sql(ordered(kinds, null), true, null)),
        option(1, this::star));
  }

  String inner(List<Kind> kinds, Scope outer) {
    return generator.dice.oneIn(7) ? ordered(kinds, outer) : unordered(kinds, outer);
  }

  /** Draws the kinds of a select list. The first is a whole number. */
  List<Kind> kinds() {
    List<Kind> kinds = new ArrayList<>(List.of(Kind.INT));
    for (int more = generator.dice.between(1, 3); more > 0; more--) {
      kinds.add(
          generator.dice.pick(
              List.of(Kind.INT, Kind.INT, Kind.INT, Kind.NUMBER, Kind.NUMBER, Kind.TEXT)));
    }
    return kinds;
  }

  String plain(List<Kind> kinds, Scope outer) {
    boolean hasSubquery = generator.room() > 1 && generator.dice.oneIn(6);
    Relation from =
        generator.keeping(hasSubquery ? 1 : 0, () -> generator.fromClauses.clauses(outer));
    List<String> list = values(kinds, from.scope());
    int place = generator.dice.between(0, kinds.size() - 1);
    if (hasSubquery && kinds.get(place) != Kind.GEOM) {
      list.set(place, generator.subqueries.value(kinds.get(place), from.scope()));
    }
    return select(list, from);
  }

  private String unordered(List<Kind> kinds, Scope outer) {
    // Calcite 1.42 fails to plan most windows over PostgreSQL.
    int windows = generator.backend().needsServer() ? 1 : 8;
    return generator.dice.choose(
        option(60, () -> plain(kinds, outer)),
        option(10, () -> plain(kinds, outer).replaceFirst("SELECT", "SELECT DISTINCT")),
        option(20, () -> grouped(kinds, outer)),
        option(kinds.get(0) == Kind.INT ? windows : 0, () -> windowed(kinds, outer)),
        option(generator.room() > 1 ? 10 : 0, () -> setOperation(kinds, outer)));
  }

  /** Sorts by every column, so that rows that tie are equal. */
  private String ordered(List<Kind> kinds, Scope outer) {
    List<String> keys = new ArrayList<>();
    for (int i = 0; i < kinds.size(); i++) {
      keys.add("c" + i + generator.templates.fill("{direction}", outer));
    }
    Collections.shuffle(keys, generator.dice.random());
    return unordered(kinds, outer)
        + " ORDER BY "
        + String.join(", ", keys)
        + generator.templates.fill(" LIMIT {1|3|7|40}{ OFFSET 2|||}", outer);
  }

  private Sql star() {
    return Sql.query("SELECT * " + generator.fromClauses.clauses(null).sql());
  }

  private String grouped(List<Kind> kinds, Scope outer) {
    Dice dice = generator.dice;
    Relation from = generator.fromClauses.clauses(outer);
    int keyCount = dice.oneIn(5) ? 0 : dice.between(1, Math.max(1, kinds.size() - 1));
    Set<String> keys = new LinkedHashSet<>();
    List<String> list = new ArrayList<>();
    for (Kind kind : kinds) {
      if (list.size() < keyCount) {
        String key = from.scope().draw(kind, dice);
        keys.add(key);
        list.add(key);
      } else {
        list.add(generator.templates.fill("{aggregate" + kind + "}", from.scope()));
      }
    }
    if (dice.oneIn(10)) {
      keys.add(from.scope().draw(Kind.TAG, dice));
    }
    return select(list, from)
        + (keys.isEmpty() ? "" : " GROUP BY " + String.join(", ", keys))
        + (dice.oneIn(3) ? generator.templates.fill(" HAVING {having}", from.scope()) : "");
  }

  private String windowed(List<Kind> kinds, Scope outer) {
    Relation from = generator.fromClauses.clauses(outer);
    List<String> list = new ArrayList<>();
    kinds.forEach(kind -> list.add(from.scope().draw(kind, generator.dice)));
    if (list.size() > 1 && generator.dice.oneIn(3)) {
      // Rows that tie are equal in all that is put out.
      String keys =
          list.stream().skip(1).distinct().collect(joining(" NULLS LAST, ", "", " NULLS LAST"));
      list.set(0, "ROW_NUMBER() OVER (ORDER BY " + keys + ")");
    } else {
      list.set(0, generator.templates.fill("{window}", from.scope()));
    }
    return select(list, from);
  }

  private String setOperation(List<Kind> kinds, Scope outer) {
    String left = generator.keeping(generator.room() / 2, () -> plain(kinds, outer));
    String operator =
        generator.dice.pick(
            "UNION",
            "UNION ALL",
            "UNION ALL",
            "EXCEPT",
            "EXCEPT ALL",
            "INTERSECT",
            "INTERSECT ALL");
    return left + " " + operator + " " + plain(kinds, null);
  }

  private List<String> values(List<Kind> kinds, Scope scope) {
    List<String> list = new ArrayList<>();
    kinds.forEach(kind -> list.add(generator.templates.fill("{" + kind + "}", scope)));
    return list;
  }

  private static String select(List<String> list, Relation from) {
    return IntStream.range(0, list.size())
        .mapToObj(i -> list.get(i) + " AS c" + i)
        .collect(joining(", ", "SELECT ", " " + from.sql()));
  }
}

package dev.rangefinder.calcite.comparison;

import java.util.List;

/** Makes queries for the nearest rows. What they put out is the same for rows that tie. */
final class NearestQueries {
  private static final List<Kind> ONE_NUMBER = List.of(Kind.INT);

  private final Generator generator;

  NearestQueries(Generator generator) {
    this.generator = generator;
  }

  /** Joins each row to its nearest, by ORDER BY and LIMIT. */
  Relation lateral(Relation left) {
    Relation inner = generator.table();
    Scope x = inner.scope();
    Scope y = left.scope();
    String distance = fill("{nearness}", x, y);
    boolean breaksTies = generator.dice.oneIn(2);
    String value = breaksTies ? x.alias() + ".id" : coarsely(distance);
    String query =
        "LATERAL (SELECT %s AS c0 FROM %s%s ORDER BY %s%s LIMIT %s)"
            .formatted(
                value,
                inner.sql(),
                generator.dice.oneIn(2) ? "" : " WHERE " + condition(x, y),
                distance + fill(" NULLS {LAST|LAST|FIRST}", x, y),
                breaksTies ? ", " + value : "",
                fill("{1|1|3|30}{ OFFSET 1|||}", x, y));
    Relation right = generator.derived(query, ONE_NUMBER);
    return generator.dice.oneIn(2)
        ? FromClauses.joined(left, "CROSS JOIN", right, "")
        : FromClauses.joined(left, "LEFT JOIN", right, " ON TRUE");
  }

  /** Keeps the nearest pairs of a join, by their rank or their least distance. */
  Relation ranked() {
    Dice dice = generator.dice;
    Relation left = generator.table();
    Relation right = generator.table();
    Scope x = left.scope();
    Scope y = right.scope();
    String from =
        dice.oneIn(2)
            ? left.sql() + ", " + right.sql()
            : "%s %sJOIN %s ON %s"
                .formatted(
                    left.sql(), dice.pick("", "LEFT ", "RIGHT "), right.sql(), condition(x, y));
    String key = x.draw(Kind.INT, dice);
    String keys = key + (dice.oneIn(4) ? ", " + y.alias() + ".k" : "");
    String distance = fill("{nearness}", x, y);
    List<Kind> kinds = List.of(Kind.INT, Kind.INT);
    if (dice.oneIn(5)) {
      String least = coarsely("MIN(" + distance + ")");
      return generator.derived(
          "(SELECT %s AS c0, %s AS c1 FROM %s GROUP BY %s)".formatted(key, least, from, keys),
          kinds);
    }
    boolean breaksTies = dice.oneIn(2);
    String value = breaksTies ? y.alias() + ".id" : coarsely(distance);
    String rank =
        "%s() OVER (PARTITION BY %s ORDER BY %s%s)"
            .formatted(
                dice.pick("ROW_NUMBER", "ROW_NUMBER", "RANK"),
                keys,
                distance + fill(" NULLS {LAST|LAST|FIRST}", x, y),
                breaksTies ? ", " + value + " NULLS LAST" : "");
    return generator.derived(
        "(SELECT c0, c1 FROM (SELECT %s AS c0, %s AS c1, %s AS n FROM %s) %s WHERE n %s)"
            .formatted(
                key,
                value,
                rank,
                from,
                generator.alias(),
                dice.pick("= 1", "<= 3", "< 3", "IN (2, 3)", "<= ?(2)")),
        kinds);
  }

  private String condition(Scope x, Scope y) {
    return generator.dice.oneIn(3) ? fill("{filter}", x, x) : generator.templates.link(x, y);
  }

  /** Engines may differ in the last digits of a distance. */
  private static String coarsely(String distance) {
    return "CAST(FLOOR(%s * 7 + 0.123) AS INTEGER)".formatted(distance);
  }

  private String fill(String template, Scope x, Scope y) {
    return generator.templates.fill(template, x, y);
  }
}

package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

import java.util.List;

/** Makes queries with RAND() whose results can be checked whatever is drawn. */
final class RandomFunctions {
  private final Generator generator;

  RandomFunctions(Generator generator) {
    this.generator = generator;
  }

  Sql any() {
    return Sql.query(
        generator.dice.choose(
            option(2, this::someGroups),
            option(1, this::someDerivedGroups),
            option(1, this::someRowsWithAllPartners),
            option(2, this::oneDrawForEachRow)));
  }

  /** The groups that are kept are whole. */
  private String someGroups() {
    Relation from = generator.fromClauses.clauses(null);
    String key = from.scope().draw(Kind.INT, generator.dice);
    return "SELECT %1$s, COUNT(*) %2$s GROUP BY %1$s HAVING %3$s"
        .formatted(key, from.sql(), Sql.COIN);
  }

  /** The same holds for a filter on a derived table of distinct groups. */
  private String someDerivedGroups() {
    Relation from = generator.fromClauses.clauses(null);
    String key = from.scope().draw(Kind.INT, generator.dice);
    String groups =
        "SELECT DISTINCT %1$s AS c0, COUNT(*) AS c1 %2$s GROUP BY %1$s".formatted(key, from.sql());
    return "SELECT * FROM (" + groups + ") t WHERE " + Sql.COIN;
  }

  /** A row is kept or dropped before the join, and so with all its partners. */
  private String someRowsWithAllPartners() {
    return joinedToKeyedRows("COUNT(*)", "", " WHERE " + Sql.COIN);
  }

  /** The copies that a join makes of a row share its random value. */
  private String oneDrawForEachRow() {
    return joinedToKeyedRows("COUNT(*), COUNT(DISTINCT drawn)", ", RAND() AS drawn", "");
  }

  private String joinedToKeyedRows(String aggregates, String column, String filter) {
    Relation table = generator.table(generator.dice.pick("a", "c"));
    String list =
        generator.templates.fill(".id AS c0, {x.number} AS c1, {x.geom} AS c2", table.scope());
    String query =
        "SELECT " + table.scope().alias() + list + column + " FROM " + table.sql() + filter;
    Relation all = generator.derived("(" + query + ")", List.of(Kind.INT, Kind.NUMBER, Kind.GEOM));
    String key = all.scope().alias() + ".c0";
    do {
      Relation next = generator.table();
      String on = " ON " + generator.templates.link(all.scope(), next.scope());
      all = FromClauses.joined(all, generator.dice.pick("JOIN", "JOIN", "LEFT JOIN"), next, on);
    } while (generator.room() > 1);
    return "SELECT %1$s, %2$s FROM %3$s GROUP BY %1$s".formatted(key, aggregates, all.sql());
  }
}

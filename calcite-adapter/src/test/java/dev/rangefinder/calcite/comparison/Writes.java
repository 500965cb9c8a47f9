package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

import java.util.List;
import java.util.function.Supplier;

/** Makes INSERT, UPDATE, DELETE and MERGE statements that break no constraint. */
final class Writes {
  /** The first has a primary key, and the second takes any new row. */
  static final List<String> TARGETS = List.of("a", "b");

  private static final String REQUIRED = "z, digits, note";
  private static final String FILLERS = "1, '1', 'POINT (1 1)'";

  private final Generator generator;

  Writes(Generator generator) {
    this.generator = generator;
  }

  Sql any() {
    String table = generator.dice.pick(TARGETS);
    // Calcite cannot update in memory or from there, so that is seldom tried.
    Backend backend = generator.backend();
    int updates = backend == Backend.MEMORY || backend.isMixed() ? 2 : 12;
    return generator.dice.choose(
        option(16, this::insert),
        option(16, () -> delete(table)),
        option(updates, () -> update(table)),
        option(updates / 2, () -> merge(table)));
  }

  private Sql insert() {
    String name = TARGETS.get(1);
    Kind kind = generator.dice.pick(List.of(Kind.INT, Kind.INT, Kind.TEXT));
    String query = generator.queries.inner(List.of(Kind.INT, kind), null);
    return write(
        "INSERT INTO %s (id, %s, %s) SELECT COALESCE(c0, 0) + 100, c1, %s FROM (%s) s"
            .formatted(
                generator.qualified(name),
                kind == Kind.INT ? "k" : "name",
                REQUIRED,
                FILLERS,
                query),
        name);
  }

  private Sql delete(String name) {
    Relation table = generator.table(name);
    return write("DELETE FROM " + table.sql() + " WHERE " + condition(table.scope()), name);
  }

  private Sql update(String name) {
    Relation table = generator.table(name);
    Scope scope = table.scope();
    String value =
        generator.dice.oneIn(4)
            ? generator.subqueries.value(Kind.INT, scope)
            : generator.templates.fill("{INT} + 10", scope);
    return write(
        "UPDATE %s SET k = %s WHERE %s".formatted(table.sql(), value, condition(scope)), name);
  }

  /** The source is grouped by the key, so that no row is matched twice. */
  private Sql merge(String name) {
    Relation table = generator.table(name);
    Relation from = generator.fromClauses.clauses(null);
    String key = from.scope().draw(Kind.INT, generator.dice);
    String source =
        "SELECT %1$s AS c0, COUNT(*) AS c1 %2$s GROUP BY %1$s HAVING %1$s IS NOT NULL"
            .formatted(key, from.sql());
    String update = " WHEN MATCHED THEN UPDATE SET k = s.c1 + 10";
    String insert =
        " WHEN NOT MATCHED THEN INSERT (id, k, %s) VALUES (s.c0 + 100, s.c1, %s)"
            .formatted(REQUIRED, FILLERS);
    String on = table.scope().alias() + ".id = s.c0";
    if (generator.dice.oneIn(3)) {
      on += generator.templates.fill(" AND {filter}", table.scope());
    }
    return write(
        "MERGE INTO %s USING (%s) s ON %s%s"
            .formatted(
                table.sql(), source, on, generator.dice.pick(update, insert, update + insert)),
        name);
  }

  private String condition(Scope scope) {
    Supplier<String> filter = () -> generator.templates.fill("{filter}", scope);
    Supplier<String> subquery = () -> generator.subqueries.condition(scope);
    return generator.dice.choose(
        option(2, filter),
        option(4, subquery),
        option(1, () -> filter.get() + " AND " + subquery.get()));
  }

  private Sql write(String text, String table) {
    return new Sql(text, false, generator.qualified(table));
  }
}

package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

import java.util.List;

/**
 * Makes tables whose values can be computed only after a filter, a join or a HAVING has removed the
 * bad rows. Guards within one condition are in the {@link Grammar}.
 */
final class Guards {
  private final Generator generator;

  Guards(Generator generator) {
    this.generator = generator;
  }

  Relation table() {
    return generator.dice.choose(
        option(1, this::byFilter),
        option(generator.room() > 1 ? 4 : 1, this::byJoin),
        option(1, this::byHaving));
  }

  /** No pair is ever tested, so no key is needed. */
  Relation joinToEmptyTable(Relation left) {
    Relation empty = generator.table(Dataset.EMPTY);
    String on =
        left.scope().oneTable(generator.dice).isEmpty()
            ? "{x.int} = {y.int}"
            : generator.dice.pick(
                "ST_Contains({y.geom}, {t.risky_geom})", "{y.int} < {t.risky_int}");
    return FromClauses.joined(
        left,
        "LEFT JOIN",
        empty,
        " ON " + generator.templates.fill(on, left.scope(), empty.scope()));
  }

  private Relation byFilter() {
    Relation table = generator.table();
    return riskyValues(
        table, table.sql() + generator.templates.fill(" WHERE {t.guard}", table.scope()));
  }

  private Relation byJoin() {
    Relation table = generator.table();
    Relation approved = generator.table(Dataset.APPROVED);
    String sameId = table.scope().alias() + ".id = " + approved.scope().alias() + ".id";
    String near =
        "ST_DWithin(ST_Point(%1$s.x, %1$s.y), ST_Point(%2$s.x, %2$s.y), [1.0])"
            .formatted(table.scope().alias(), approved.scope().alias());
    String form =
        generator.dice.pick(
            "%s JOIN %s ON %s", "%s JOIN %s ON %s", "%s WHERE EXISTS (SELECT 1 FROM %s WHERE %s)");
    return riskyValues(
        table,
        form.formatted(table.sql(), approved.sql(), generator.dice.pick(sameId, sameId, near)));
  }

  private Relation riskyValues(Relation table, String from) {
    boolean isSpatial = generator.dice.oneIn(2);
    String list =
        "{t.risky_int} AS c0, " + (isSpatial ? "{t.risky_geom}" : "{t.number}") + " AS c1";
    String query = "SELECT " + generator.templates.fill(list, table.scope()) + " FROM " + from;
    return generator.derived(
        generator.nest(query), List.of(Kind.INT, isSpatial ? Kind.GEOM : Kind.NUMBER));
  }

  /** The division is left to the enclosing query. */
  private Relation byHaving() {
    Relation table = generator.table();
    String nested =
        generator.nest(
            "SELECT %1$s.z AS c0, COUNT(*) AS c1 FROM %2$s GROUP BY %1$s.z HAVING MIN(%1$s.z) > 0"
                .formatted(table.scope().alias(), table.sql()));
    Relation groups = generator.derived(nested, List.of(Kind.INT, Kind.INT));
    String alias = groups.scope().alias();
    Scope.Value quotient = new Scope.Value(alias, Kind.INT, "(6 / " + alias + ".c0)");
    return new Relation(groups.sql(), groups.scope().plus(new Scope(List.of(quotient, quotient))));
  }
}

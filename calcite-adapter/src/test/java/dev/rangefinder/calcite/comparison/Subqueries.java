package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

import java.util.List;

/** Makes conditions and values that hold a sub-query. */
final class Subqueries {
  private final Generator generator;

  Subqueries(Generator generator) {
    this.generator = generator;
  }

  String condition(Scope scope) {
    Dice dice = generator.dice;
    String condition =
        dice.choose(
            option(8, () -> exists(scope)),
            option(6, () -> compared(scope, "{NOT ||}IN")),
            option(3, () -> compared(scope, "{=|<>|<|>=} {SOME|ANY|ALL}")),
            option(3, () -> fill("{x.int} {compare} ", scope) + scalar(Kind.INT, scope)),
            option(1, () -> pairIn(scope)),
            option(1, () -> fill("{x.int} {IN|NOT IN|<> SOME|< ALL} (VALUES (2), (3))", scope)));
    return dice.oneIn(8) ? "(" + condition + " OR " + fill("{filter}", scope) + ")" : condition;
  }

  /** A value for a select list. */
  String value(Kind kind, Scope scope) {
    if (kind == Kind.INT && generator.dice.oneIn(2)) {
      // The three outcomes tell FALSE from UNKNOWN.
      return "CASE (%s) WHEN TRUE THEN 1 WHEN FALSE THEN 0 ELSE -1 END".formatted(condition(scope));
    }
    return scalar(kind, scope);
  }

  private String exists(Scope scope) {
    Relation inner = generator.fromClauses.clauses(generator.dice.oneIn(10) ? null : scope);
    return fill("{NOT |}EXISTS (SELECT {1|*} ", scope) + inner.sql() + ")";
  }

  private String compared(Scope scope, String operator) {
    Kind kind = generator.dice.pick(List.of(Kind.INT, Kind.INT, Kind.NUMBER, Kind.TEXT, Kind.TAG));
    String query;
    if (kind == Kind.TAG) {
      Relation inner = generator.fromClauses.clauses(perhaps(scope));
      query = fill("SELECT {x.tag} ", inner.scope()) + inner.sql();
    } else {
      query = generator.queries.inner(List.of(kind), perhaps(scope));
    }
    return "%s %s (%s)".formatted(scope.draw(kind, generator.dice), fill(operator, scope), query);
  }

  private String pairIn(Scope scope) {
    String query = generator.queries.plain(List.of(Kind.INT, Kind.NUMBER), null);
    return fill("({x.int}, {x.number}) IN ", scope) + "(" + query + ")";
  }

  private String scalar(Kind kind, Scope scope) {
    Relation inner = generator.fromClauses.clauses(generator.dice.oneIn(3) ? null : scope);
    return "(SELECT %s %s)".formatted(fill("{aggregate" + kind + "}", inner.scope()), inner.sql());
  }

  private Scope perhaps(Scope outer) {
    return generator.dice.oneIn(3) ? outer : null;
  }

  private String fill(String template, Scope scope) {
    return generator.templates.fill(template, scope);
  }
}

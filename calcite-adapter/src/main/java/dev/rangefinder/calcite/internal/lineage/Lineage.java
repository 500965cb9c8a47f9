package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import dev.rangefinder.calcite.internal.term.Term;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;

/**
 * Where a node's rows come from, and how many they are.
 *
 * @param branches the ways in which its rows come about
 * @param rows how many there are
 * @param source for people: what that was computed from
 * @param guesses the conditions of this node, not of its inputs, whose selectivity was guessed
 */
public record Lineage(
    List<Branch> branches, double rows, String source, List<GuessedCondition> guesses) {
  /** The source of an estimate that is Calcite's own. */
  public static final String STOCK = "calcite";

  Lineage withGuesses(List<GuessedCondition> newGuesses) {
    return new Lineage(branches, rows, source, newGuesses);
  }

  /** The same rows with other fields. The guesses stay with the node that made them. */
  Lineage mapFields(UnaryOperator<List<Term>> mapping) {
    return withFields(branch -> mapping.apply(branch.fields()));
  }

  /** The same rows with the values of expressions as their fields. */
  Lineage project(List<RexNode> expressions) {
    return withFields(branch -> expressions.stream().map(branch::term).toList());
  }

  private Lineage withFields(Function<Branch, List<Term>> fields) {
    return new Lineage(
        branches.stream().map(branch -> branch.withFields(fields.apply(branch))).toList(),
        rows,
        source,
        List.of());
  }
}

package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.calcite.explain.Guess;
import dev.rangefinder.calcite.internal.rex.ExpressionText;
import dev.rangefinder.calcite.internal.term.GuessCause;
import java.util.List;
import org.apache.calcite.rex.RexNode;

/** A condition whose selectivity was guessed, and why. */
public record GuessedCondition(String condition, String reason, String remedy) implements Guess {
  /** Describes a condition on fields with the given names. */
  static GuessedCondition of(RexNode condition, List<String> names, GuessCause cause) {
    String text = ExpressionText.of(condition, i -> i < names.size() ? names.get(i) : "$" + i);
    return new GuessedCondition(text, cause.reason(), cause.remedy());
  }
}

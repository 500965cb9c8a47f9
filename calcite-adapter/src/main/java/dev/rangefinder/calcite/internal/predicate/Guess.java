package dev.rangefinder.calcite.internal.predicate;

import java.util.List;
import org.apache.calcite.rex.RexNode;

/**
 * A condition whose selectivity was guessed.
 *
 * @param condition its text, with column names
 * @param reason why statistics did not answer
 * @param remedy what would mend that
 */
public record Guess(String condition, String reason, String remedy) {
  /** Describes a condition on fields with the given names. */
  static Guess of(RexNode condition, List<String> names, Gap gap) {
    String text = ExpressionText.of(condition, i -> i < names.size() ? names.get(i) : "$" + i);
    return new Guess(text, gap.reason(), gap.remedy());
  }
}

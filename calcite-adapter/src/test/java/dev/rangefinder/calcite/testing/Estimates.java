package dev.rangefinder.calcite.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.internal.metadata.Provenance;
import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** Checks estimates of what follows {@code FROM} in a query against its exact count. */
public record Estimates(Database database) {
  /** The estimate is within a factor of the count, and nothing in it is a guess. */
  public void assertRight(String from, double factor) {
    String sql = "SELECT 1 FROM " + from;
    RelNode plan = database.installed(sql);
    long count = database.count(sql);
    assertThat(Database.qError(Database.rows(plan), count))
        .as("%s is %s, not %s", from, count, Database.rows(plan))
        .isLessThanOrEqualTo(factor);
    assertThat(guesses(plan)).as(from).isEmpty();
    assertThat(database.rangefinder.source(plan)).as(from).doesNotContain("calcite");
  }

  /** The estimate is shown as a guess, for a reason that holds some words. */
  public void assertGuessed(String from, String reason) {
    List<GuessedCondition> guesses = guesses(database.installed("SELECT 1 FROM " + from)).toList();
    assertThat(guesses).as(from).anyMatch(guess -> guess.reason().contains(reason));
  }

  public double of(String from) {
    return database.estimate("SELECT 1 FROM " + from);
  }

  private static Stream<GuessedCondition> guesses(RelNode plan) {
    return Stream.concat(
        Provenance.of(plan).guesses().stream(),
        plan.getInputs().stream().flatMap(Estimates::guesses));
  }
}

package dev.rangefinder.internal.survey;

import dev.rangefinder.synopsis.Tally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Several synopses' tallies as one, so that they share a pass. */
@SuppressWarnings({"rawtypes", "unchecked"}) // Each is merged only with its own forks.
public record CombinedTally(Tally[] tallies) implements Tally<CombinedTally> {
  @Override
  public CombinedTally fork(int part) {
    return new CombinedTally(
        Arrays.stream(tallies).map(tally -> tally.fork(part)).toArray(Tally[]::new));
  }

  @Override
  public void add(@Nullable Object[] row) {
    for (Tally tally : tallies) {
      tally.add(row);
    }
  }

  @Override
  public void merge(CombinedTally other) {
    for (int i = 0; i < tallies.length; i++) {
      tallies[i].merge(other.tallies[i]);
    }
  }
}

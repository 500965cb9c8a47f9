package dev.rangefinder.internal.kind.euler;

import dev.rangefinder.internal.toolkit.space.Envelopes;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Place;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Counts the boxes of one place. */
record EulerTally(Place place, EulerCounters counters) implements Tally<EulerTally> {
  @Override
  public EulerTally fork(int part) {
    return new EulerTally(place, new EulerCounters(counters.x, counters.y));
  }

  @Override
  public void add(@Nullable Object[] row) {
    Envelope box = Envelopes.of(place, row);
    if (box != null) {
      counters.insert(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
    }
  }

  @Override
  public void merge(EulerTally other) {
    counters.merge(other.counters);
  }
}

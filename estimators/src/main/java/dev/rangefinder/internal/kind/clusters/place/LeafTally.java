package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.synopsis.Tally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** The second pass: how many rows lie in each leaf of each place's tree. */
final class LeafTally implements Tally<LeafTally> {
  private static final long serialVersionUID = 1;
  private static final int BATCH_ROWS = 256;

  private final LeafRouter[] routers;
  private final long[][] counts;

  /** For each place, the measures of the rows that wait to be routed, and their number. */
  private final double[][] batches;

  private final int[] waiting;

  private LeafTally(LeafRouter[] routers) {
    this.routers = routers;
    counts = Arrays.stream(routers).map(router -> new long[router.slots()]).toArray(long[][]::new);
    batches = new double[routers.length][BATCH_ROWS * LeafRouter.MEASURES];
    waiting = new int[routers.length];
  }

  static LeafTally over(LeafRouter[] routers) {
    return new LeafTally(routers);
  }

  @Override
  public LeafTally fork(int part) {
    return over(routers);
  }

  @Override
  public void add(@Nullable Object[] row) {
    for (int i = 0; i < routers.length; i++) {
      Geometry geometry = routers[i].place().geometryOf(row);
      if (geometry != null && Geometries.isLocated(geometry)) {
        Envelope box = geometry.getEnvelopeInternal();
        for (int measure = 0; measure < LeafRouter.MEASURES; measure++) {
          // Adding zero turns -0.0 into 0.0.
          batches[i][LeafRouter.MEASURES * waiting[i] + measure] =
              RowMeasures.measure(box, measure) + 0.0;
        }
        if (++waiting[i] == BATCH_ROWS) {
          route(i);
        }
      }
    }
  }

  private void route(int place) {
    routers[place].count(batches[place], waiting[place], counts[place]);
    waiting[place] = 0;
  }

  /** For each place, the rows in each slot of its tree. */
  long[][] counts() {
    for (int i = 0; i < routers.length; i++) {
      route(i);
    }
    return counts;
  }

  @Override
  public void merge(LeafTally other) {
    long[][] more = other.counts();
    for (int i = 0; i < counts.length; i++) {
      for (int slot = 0; slot < counts[i].length; slot++) {
        counts[i][slot] += more[i][slot];
      }
    }
  }
}

package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.region.Geometries;
import dev.rangefinder.synopsis.Tally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The second pass: how many rows lie in each leaf of each place's tree. */
record LeafTally(Router[] routers, long[][] counts) implements Tally<LeafTally> {
  static LeafTally over(Router[] routers) {
    return new LeafTally(
        routers,
        Arrays.stream(routers).map(router -> new long[router.slots()]).toArray(long[][]::new));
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
        counts[i][routers[i].slotOf(geometry.getEnvelopeInternal())]++;
      }
    }
  }

  @Override
  public void merge(LeafTally other) {
    for (int i = 0; i < counts.length; i++) {
      for (int slot = 0; slot < counts[i].length; slot++) {
        counts[i][slot] += other.counts[i][slot];
      }
    }
  }
}

package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.table.Place;
import java.io.Serializable;
import java.util.Arrays;
import org.locationtech.jts.geom.Envelope;

/**
 * A tree's splits as plain arrays, which send a row to its leaf. The children of split {@code s}
 * have the slots {@code 2s} and {@code 2s + 1}.
 *
 * @param next for each slot, the split that is there, or -1 for a leaf
 */
record Router(Place place, byte[] measures, double[] thresholds, int[] next)
    implements Serializable {
  static Router of(Place place, ClusterTree tree) {
    int splits = tree.splits.size();
    Router router = new Router(place, new byte[splits], new double[splits], new int[2 * splits]);
    for (Cluster cluster : tree.splits) {
      router.measures[cluster.rank] = (byte) cluster.measure;
      router.thresholds[cluster.rank] = cluster.threshold();
      for (int side = 0; side < 2; side++) {
        Cluster child = cluster.child(side == 1);
        router.next[2 * cluster.rank + side] = child.lower == null ? -1 : child.rank;
      }
    }
    return router;
  }

  int slots() {
    return Math.max(1, next.length);
  }

  int slotOf(Envelope box) {
    double[] values = new double[4];
    Arrays.setAll(values, measure -> Footprints.measure(box, measure));
    int slot = 0;
    for (int split = next.length == 0 ? -1 : 0; split >= 0; split = next[slot]) {
      slot = 2 * split + (values[measures[split]] < thresholds[split] ? 0 : 1);
    }
    return slot;
  }
}

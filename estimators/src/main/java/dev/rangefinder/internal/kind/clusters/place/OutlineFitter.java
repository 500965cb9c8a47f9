package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.cell.PackedOutline;
import dev.rangefinder.internal.cell.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Thins the shapes of leaves to a tolerance. A leaf of one row may get that row's outline. So may a
 * leaf of several rows whose parts lie far apart, since their box would say nothing of them.
 */
final class OutlineFitter {
  /** A shape gets an outline only if it is this many steps across. */
  private static final double LEAST_SPAN = 4;

  /** Vertices go if they lie within this many steps of what is kept. */
  private static final double THINNING = 0.7;

  private final TreeHeader header;
  private final List<Candidate> candidates = new ArrayList<>();

  OutlineFitter(TreeHeader header, List<Leaf> leaves, Function<Cluster, Geometry> firstGeometry) {
    this.header = header;
    for (Leaf leaf : leaves) {
      Cluster cluster = leaf.source;
      if (cluster != null
          && cluster.from < cluster.to
          && leaf.sizeLevel() != Leaf.FLAT
          && isAlone(leaf, cluster)) {
        Geometry geometry = firstGeometry.apply(cluster);
        if (geometry.getDimension() == leaf.dimension) {
          candidates.add(
              Candidate.of(
                  leaf, geometry, header.size(leaf.sizeLevel()) / (2 << OutlineCodec.FINEST_BITS)));
        }
      }
    }
  }

  private boolean isAlone(Leaf leaf, Cluster cluster) {
    double spread =
        Math.max(
            Math.max(leaf.quad.width(), leaf.quad.height()),
            Math.max(cluster.shape.widthSpread(), cluster.shape.heightSpread()));
    return leaf.count == 1 || (leaf.isScattered() && spread < header.size(leaf.sizeLevel()) / 8);
  }

  /** Gives leaves their outlines at a tolerance, and returns the heap that those will take. */
  long fit(int tolerance) {
    long heap = 0;
    for (Candidate candidate : candidates) {
      Leaf leaf = candidate.leaf;
      double step = OutlineCodec.step(header, leaf, tolerance);
      boolean isLarge =
          tolerance < OutlineCodec.MAX_TOLERANCE
              && 2 * header.size(leaf.sizeLevel()) >= LEAST_SPAN * step;
      leaf.outline = isLarge ? candidate.thinned(step) : null;
      heap += leaf.outline == null ? 0 : leaf.outline.heapSize();
    }
    return heap;
  }

  /** A leaf's shape as paths, the longest first, with the ranks of their vertices. */
  private record Candidate(Leaf leaf, List<double[]> paths, List<double[]> ranks, double[] sizes) {
    static Candidate of(Leaf leaf, Geometry geometry, double floor) {
      List<double[]> paths = new ArrayList<>();
      List<double[]> ranks = new ArrayList<>();
      List<double[]> all = new ArrayList<>(Paths.of(geometry));
      all.sort(Comparator.comparingDouble(path -> -Paths.envelope(path).getDiameter()));
      for (double[] path : all) {
        double[] ranked = Paths.ranks(path, leaf.dimension == 2, floor);
        paths.add(Paths.thin(path, ranked, 0));
        ranks.add(Arrays.stream(ranked).filter(rank -> rank > 0).toArray());
      }
      return new Candidate(
          leaf,
          paths,
          ranks,
          all.stream().mapToDouble(path -> Paths.envelope(path).getDiameter()).toArray());
    }

    @Nullable PackedOutline thinned(double step) {
      double[] origin = {leaf.quad.middle(Footprints.X), leaf.quad.middle(Footprints.Y)};

      List<short[]> parts = new ArrayList<>();
      Envelope kept = new Envelope();
      for (int i = 0; i < paths.size(); i++) {
        double[] path = Paths.thin(paths.get(i), ranks.get(i), THINNING * step);
        // A speck is kept only if it lies well away from the larger parts.
        if (i == 0 || sizes[i] > step || Paths.envelope(path).distance(kept) > 2 * step) {
          short[] part = new short[path.length];
          for (int k = 0; k < path.length; k++) {
            long steps = Math.round((path[k] - origin[k % 2]) / step);
            if (Math.abs(steps) > OutlineCodec.MAX_STEPS
                || path.length > 2 * OutlineCodec.MAX_VERTICES) {
              return null;
            }
            part[k] = (short) steps;
          }
          parts.add(part);
          kept.expandToInclude(Paths.envelope(path));
        }
      }
      boolean isFlat =
          parts.isEmpty()
              || (leaf.dimension == 2 && parts.get(0).length < 6 && !leaf.isScattered());
      return isFlat ? null : new PackedOutline(origin[0], origin[1], step, leaf.dimension, parts);
    }
  }
}

package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.LineChain;
import dev.rangefinder.internal.toolkit.cell.PackedOutline;
import dev.rangefinder.internal.toolkit.cell.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Thins the shapes of leaves to a tolerance. A leaf of one row may get that row's outline. So may a
 * leaf of several rows whose parts lie far apart, since their box would say nothing of them, and
 * one of lines with the same box, such as the two directions of a route, which no split can part.
 */
final class OutlineFitter {
  /** A shape gets an outline only if it is this many steps across. */
  private static final double LEAST_SPAN = 4;

  /** Vertices go if they lie within this many steps of what is kept. */
  private static final double THINNING = 0.7;

  /** Rows share an outline if they differ by less than one part in so many of their size. */
  private static final double ALIKE_DIVISOR = 8;

  private final TreeHeader header;
  private final List<Candidate> candidates = new ArrayList<>();

  OutlineFitter(
      TreeHeader header, List<ClusterLeaf> leaves, Function<ClusterNode, Geometry> firstGeometry) {
    this.header = header;
    for (ClusterLeaf leaf : leaves) {
      ClusterNode cluster = leaf.source;
      if (cluster != null
          && cluster.from < cluster.to
          && leaf.sizeLevel() != ClusterLeaf.FLAT
          && isOneShape(leaf, cluster)) {
        Geometry geometry = firstGeometry.apply(cluster);
        if (geometry.getDimension() == leaf.dimension) {
          candidates.add(Candidate.of(leaf, geometry, OutlineCodec.leastDetail(header, leaf)));
        }
      }
    }
  }

  private boolean isOneShape(ClusterLeaf leaf, ClusterNode cluster) {
    double sizeSpread = Math.max(cluster.shape.widthSpread(), cluster.shape.heightSpread());
    double spread = Math.max(Math.max(leaf.bounds.width(), leaf.bounds.height()), sizeSpread);
    return leaf.count == 1
        || (leaf.dimension == 1 && cluster.shape.isOneSpot() && sizeSpread == 0)
        || (leaf.isScattered() && spread < header.size(leaf.sizeLevel()) / ALIKE_DIVISOR);
  }

  /** Gives leaves their outlines at a tolerance, and returns the heap that those will take. */
  long fit(int tolerance) {
    long heap = 0;
    for (Candidate candidate : candidates) {
      ClusterLeaf leaf = candidate.leaf;
      double step = OutlineCodec.step(header, leaf, tolerance);
      boolean isLarge =
          tolerance < OutlineCodec.MAX_TOLERANCE
              && 2 * header.size(leaf.sizeLevel()) >= LEAST_SPAN * step;
      leaf.outline = isLarge ? candidate.onGrid(step) : null;
      heap += leaf.outline == null ? 0 : leaf.outline.heapSize();
    }
    return heap;
  }

  /**
   * A leaf that may get an outline.
   *
   * @param thinner gives its shape's paths for a grid's spacing
   */
  private record Candidate(ClusterLeaf leaf, DoubleFunction<List<double[]>> thinner) {
    static Candidate of(ClusterLeaf leaf, Geometry geometry, double floor) {
      if (leaf.dimension != 1) {
        return new Candidate(leaf, RankedParts.of(geometry, floor)::thin);
      }
      LineChain chain = new LineChain(Paths.of(geometry), floor);
      return new Candidate(
          leaf,
          step -> chain.thin(THINNING * step).stream().flatMap(Candidate::cutToLength).toList());
    }

    private static Stream<double[]> cutToLength(double[] line) {
      int most = 2 * OutlineCodec.MAX_VERTICES;
      return IntStream.iterate(0, at -> at == 0 || at + 2 < line.length, at -> at + most - 2)
          .mapToObj(at -> Arrays.copyOfRange(line, at, Math.min(line.length, at + most)));
    }

    @Nullable PackedOutline onGrid(double step) {
      double[] origin = {leaf.bounds.middle(RowMeasures.X), leaf.bounds.middle(RowMeasures.Y)};
      List<int[]> parts = new ArrayList<>();
      for (double[] path : thinner.apply(step)) {
        int[] part = new int[path.length];
        for (int k = 0; k < path.length; k++) {
          long steps = Math.round((path[k] - origin[k % 2]) / step);
          if (Math.abs(steps) > PackedOutline.MAX_STEPS
              || path.length > 2 * OutlineCodec.MAX_VERTICES) {
            return null;
          }
          part[k] = (int) steps;
        }
        parts.add(part);
      }
      boolean isFlat =
          parts.isEmpty()
              || (leaf.dimension == 2 && parts.get(0).length < 6 && !leaf.isScattered());
      return isFlat ? null : new PackedOutline(origin[0], origin[1], step, leaf.dimension, parts);
    }
  }

  /** Rings or points as paths, the largest first, with the ranks of their vertices. */
  private record RankedParts(List<double[]> paths, List<double[]> ranks, double[] sizes) {
    static RankedParts of(Geometry geometry, double floor) {
      List<double[]> paths = new ArrayList<>();
      List<double[]> ranks = new ArrayList<>();
      List<double[]> all = new ArrayList<>(Paths.of(geometry));
      all.sort(Comparator.comparingDouble(path -> -Paths.envelope(path).getDiameter()));
      for (double[] path : all) {
        double[] ranked = Paths.ranks(path, geometry.getDimension() == 2, floor);
        paths.add(Paths.thin(path, ranked, 0));
        ranks.add(Arrays.stream(ranked).filter(rank -> rank > 0).toArray());
      }
      return new RankedParts(
          paths,
          ranks,
          all.stream().mapToDouble(path -> Paths.envelope(path).getDiameter()).toArray());
    }

    List<double[]> thin(double step) {
      List<double[]> parts = new ArrayList<>();
      Envelope kept = new Envelope();
      for (int i = 0; i < paths.size(); i++) {
        double[] path = Paths.thin(paths.get(i), ranks.get(i), THINNING * step);
        // A part smaller than a step is kept only if it lies well away from the larger parts.
        if (i == 0 || sizes[i] > step || Paths.envelope(path).distance(kept) > 2 * step) {
          parts.add(path);
          kept.expandToInclude(Paths.envelope(path));
        }
      }
      return parts;
    }
  }
}

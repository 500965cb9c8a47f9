package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.cell.PackedOutline;
import dev.rangefinder.internal.toolkit.io.Coder;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes or reads the leaves' outlines. Each lies on a grid round its leaf's middle, and each
 * vertex is stored as a step from the last. The grid of a larger shape is coarser, but less than in
 * proportion.
 */
final class OutlineCodec {
  /** The most vertices in one part. A longer line is stored in several. */
  static final int MAX_VERTICES = 2000;

  /**
   * A shape's half-size is at most 2 to this power in steps, since joins compare outlines vertex by
   * vertex.
   */
  private static final int FINEST_BITS = 8;

  /**
   * A line's grid may also have 2 to this power steps across its whole table. That is finer only
   * for a line that spans much of the table, such as a route, which can then tell streets apart.
   */
  private static final int TABLE_BITS = 14;

  /** Tolerances are in eighths of an octave. */
  static final int TOLERANCE_STEPS = 8;

  /** The range of tolerances, which spans all sizes that a leaf can have. */
  static final int MAX_TOLERANCE = 70 * TOLERANCE_STEPS;

  /** A grid's spacing grows as this power of its shape's size. */
  private static final double COARSENING = 0.4;

  /**
   * A scattered shape's half-size is at least 2 to this power in steps, to keep its parts apart.
   */
  private static final int SCATTERED_BITS = 6;

  private final Coder coder;
  private final TreeHeader header;
  private final DecodeLimit limit;
  private final int[] presenceContexts = new int[2 * 32];
  private final int[] sizeContexts = new int[64 * 17];
  private final int[] stepContexts = new int[64 * 24];

  private OutlineCodec(Coder coder, TreeHeader header, DecodeLimit limit) {
    this.coder = coder;
    this.header = header;
    this.limit = limit;
  }

  /** Codes the tolerance, and every leaf's outline or lack of one. */
  static void code(
      Coder coder, TreeHeader header, DecodeLimit limit, List<ClusterLeaf> leaves, int tolerance) {
    if (header.stepsPerOctave() > 0) {
      OutlineCodec codec = new OutlineCodec(coder, header, limit);
      int coded = (int) coder.between(tolerance, -MAX_TOLERANCE, MAX_TOLERANCE, new int[16], 0);
      leaves.stream()
          .filter(leaf -> leaf.sizeLevel() != ClusterLeaf.FLAT)
          .forEach(leaf -> codec.code(leaf, coded));
    }
  }

  /** The least spacing of a leaf's grid is 2 to this power. */
  private static double finestOctave(TreeHeader header, ClusterLeaf leaf) {
    double bySize = (double) leaf.sizeLevel() / header.stepsPerOctave() - FINEST_BITS;
    double span = Math.max(header.extent().maxExtent(), header.size(leaf.sizeLevel()));
    return header.hasFineLines() && leaf.dimension == 1
        ? Math.min(bySize, Math.getExponent(span) - TABLE_BITS)
        : bySize;
  }

  /** No grid shows detail of a leaf's shape that is smaller than this. */
  static double leastDetail(TreeHeader header, ClusterLeaf leaf) {
    double octaves =
        finestOctave(header, leaf) - (double) leaf.sizeLevel() / header.stepsPerOctave();
    return header.size(leaf.sizeLevel()) * StrictMath.pow(2, octaves) / 2;
  }

  /** The spacing of a leaf's grid. */
  static double step(TreeHeader header, ClusterLeaf leaf, int tolerance) {
    double octave = (double) leaf.sizeLevel() / header.stepsPerOctave();
    double wanted = (double) tolerance / TOLERANCE_STEPS + COARSENING * octave;
    // Scattered parts are outlined at any tolerance. The result is a float, as it is once loaded.
    return (float)
        StrictMath.pow(
            2,
            Math.max(
                finestOctave(header, leaf),
                leaf.isScattered() ? Math.min(wanted, octave - SCATTERED_BITS) : wanted));
  }

  private void code(ClusterLeaf leaf, int tolerance) {
    double step = step(header, leaf, tolerance);
    double span = header.size(leaf.sizeLevel()) / step;
    int detail = Math.max(0, Math.min(15, Math.getExponent(span * span) + 1));
    PackedOutline known = leaf.outline;
    if (!coder.bit(known != null, presenceContexts, 2 * detail + (leaf.count == 1 ? 1 : 0))) {
      return;
    }
    int count = 1 + coder.unsigned(known == null ? 0 : known.parts().size() - 1, sizeContexts, 0);
    limit.spendItems(8L + count);
    List<int[]> parts = new ArrayList<>();
    int[] lastVertex = new int[2];
    for (int part = 0; part < count; part++) {
      int[] path = known == null ? new int[0] : known.parts().get(part);
      int vertices =
          1 + coder.unsigned(path.length / 2 - 1, sizeContexts, 64 * (part == 0 ? 1 + detail : 1));
      checkArgument(vertices <= MAX_VERTICES, "an outline is too long");
      limit.spendItems(2L * vertices);
      parts.add(codePath(Arrays.copyOf(path, 2 * vertices), lastVertex, detail));
    }
    leaf.outline =
        new PackedOutline(
            leaf.bounds.middle(RowMeasures.X),
            leaf.bounds.middle(RowMeasures.Y),
            step,
            leaf.dimension,
            parts);
  }

  private int[] codePath(int[] path, int[] lastVertex, int detail) {
    for (int i = 0; i < path.length; i++) {
      int axis = i % 2;
      int context = i < 2 ? 8 + detail : Math.min(3, detail / 3) * 2 + axis;
      lastVertex[axis] += coder.signed(path[i] - lastVertex[axis], stepContexts, 64 * context);
      checkArgument(
          Math.abs(lastVertex[axis]) <= PackedOutline.MAX_STEPS, "an outline leaves its grid");
      path[i] = lastVertex[axis];
    }
    return path;
  }
}

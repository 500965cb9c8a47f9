package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.cell.PackedOutline;
import dev.rangefinder.internal.io.Coder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes or reads the leaves' outlines. Each lies on a grid round its leaf's middle, and each
 * vertex is stored as a step from the last. The grid of a larger shape is coarser, but less than in
 * proportion.
 */
final class OutlineCodec {
  /** The most steps from an outline's origin to a vertex. */
  static final int MAX_STEPS = 8000;

  static final int MAX_VERTICES = 2000;

  /**
   * A shape's half-size is at most 2 to this power in steps, since joins compare outlines vertex by
   * vertex.
   */
  static final int FINEST_BITS = 8;

  /** Tolerances are in eighths of an octave. */
  static final int TOLERANCE_STEPS = 8;

  /** The range of tolerances, which spans all sizes that a leaf can have. */
  static final int MAX_TOLERANCE = 70 * TOLERANCE_STEPS;

  /** A grid's spacing grows as this power of its shape's size. */
  private static final double COARSENING = 0.4;

  private final Coder coder;
  private final TreeHeader header;
  private final Allowance allowance;
  private final int[] presenceContexts = new int[2 * 32];
  private final int[] sizeContexts = new int[64 * 17];
  private final int[] stepContexts = new int[64 * 24];

  private OutlineCodec(Coder coder, TreeHeader header, Allowance allowance) {
    this.coder = coder;
    this.header = header;
    this.allowance = allowance;
  }

  /** Codes the tolerance, and every leaf's outline or lack of one. */
  static void code(
      Coder coder, TreeHeader header, Allowance allowance, List<Leaf> leaves, int tolerance) {
    if (header.stepsPerOctave() > 0) {
      OutlineCodec codec = new OutlineCodec(coder, header, allowance);
      int coded = (int) coder.between(tolerance, -MAX_TOLERANCE, MAX_TOLERANCE, new int[16], 0);
      leaves.stream()
          .filter(leaf -> leaf.sizeLevel() != Leaf.FLAT)
          .forEach(leaf -> codec.code(leaf, coded));
    }
  }

  /** The spacing of a leaf's grid. */
  static double step(TreeHeader header, Leaf leaf, int tolerance) {
    double octave = (double) leaf.sizeLevel() / header.stepsPerOctave();
    double wanted = (double) tolerance / TOLERANCE_STEPS + COARSENING * octave;
    // Scattered parts are outlined at any tolerance. The result is a float, as it is once loaded.
    return (float)
        StrictMath.pow(
            2,
            Math.max(
                octave - FINEST_BITS, leaf.isScattered() ? Math.min(wanted, octave - 6) : wanted));
  }

  private void code(Leaf leaf, int tolerance) {
    double step = step(header, leaf, tolerance);
    double span = header.size(leaf.sizeLevel()) / step;
    int detail = Math.max(0, Math.min(15, Math.getExponent(span * span) + 1));
    PackedOutline known = leaf.outline;
    if (!coder.bit(known != null, presenceContexts, 2 * detail + (leaf.count == 1 ? 1 : 0))) {
      return;
    }
    int count = 1 + coder.unsigned(known == null ? 0 : known.parts().size() - 1, sizeContexts, 0);
    allowance.spend(8L + count);
    List<short[]> parts = new ArrayList<>();
    int[] pen = new int[2];
    for (int part = 0; part < count; part++) {
      short[] path = known == null ? new short[0] : known.parts().get(part);
      int vertices =
          1 + coder.unsigned(path.length / 2 - 1, sizeContexts, 64 * (part == 0 ? 1 + detail : 1));
      checkArgument(vertices <= MAX_VERTICES, "an outline is too long");
      allowance.spend(2L * vertices);
      parts.add(codePath(Arrays.copyOf(path, 2 * vertices), pen, detail));
    }
    leaf.outline =
        new PackedOutline(
            leaf.quad.middle(Footprints.X),
            leaf.quad.middle(Footprints.Y),
            step,
            leaf.dimension,
            parts);
  }

  private short[] codePath(short[] path, int[] pen, int detail) {
    for (int i = 0; i < path.length; i++) {
      int axis = i % 2;
      int context = i < 2 ? 8 + detail : Math.min(3, detail / 3) * 2 + axis;
      pen[axis] += coder.signed(path[i] - pen[axis], stepContexts, 64 * context);
      checkArgument(Math.abs(pen[axis]) <= MAX_STEPS, "an outline leaves its grid");
      path[i] = (short) pen[axis];
    }
    return path;
  }
}

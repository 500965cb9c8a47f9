package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;
import java.util.List;

/**
 * A node of an {@link Overlay}'s tree. A leaf either knows how many rows its block holds, or leaves
 * that to the synopsis. Any other node halves its block along one axis. Mutable.
 */
final class Patch {
  /** The deepest that a tree may be. */
  static final int MAX_DEPTH = 120;

  /** Counts are stored as logarithms, with so many steps for each factor of e. */
  private static final double STEPS = 48;

  private static final double LEAST_ROWS = 0.125;
  private static final int FIRST_COUNT_CODE = 1 + Axes.MAX_DIMENSIONS;
  private static final int LAST_CODE = 2400;

  /** The lower and the upper half; none for a leaf. */
  List<Patch> halves = List.of();

  int axis;

  /** A leaf's rows; NaN if they are left to the synopsis. */
  double rows = Double.NaN;

  boolean isLeaf() {
    return halves.isEmpty();
  }

  boolean isUnknown() {
    return isLeaf() && Double.isNaN(rows);
  }

  Block blockOf(int half, Block whole) {
    return whole.half(axis, half == 1);
  }

  void split(int along) {
    axis = along;
    halves = List.of(new Patch(), new Patch());
    halves.forEach(half -> half.rows = rows / 2);
  }

  void merge(double allRows) {
    halves = List.of();
    rows = allRows;
  }

  int depth() {
    return isLeaf() ? 0 : 1 + Math.max(halves.get(0).depth(), halves.get(1).depth());
  }

  /** Whether no leaf beneath is left to the synopsis. */
  boolean isKnown() {
    return isLeaf() ? !isUnknown() : halves.get(0).isKnown() && halves.get(1).isKnown();
  }

  /** The rows that known leaves put in a footprint. */
  double knownRows(Block block, Footprint footprint) {
    if (isUnknown() || block.shareIn(footprint.bounds()) == 0) {
      return 0;
    }
    return isLeaf()
        ? rows * footprint.cover(block)
        : halves.get(0).knownRows(blockOf(0, block), footprint)
            + halves.get(1).knownRows(blockOf(1, block), footprint);
  }

  /** Writes a number for each node, parents first: 0 if unknown, then axes, then counts. */
  ByteWriter write(ByteWriter out) {
    if (isLeaf()) {
      long code = FIRST_COUNT_CODE + Math.round(STEPS * Math.log1p(rows / LEAST_ROWS));
      return out.writeUnsigned(isUnknown() ? 0 : Math.min(code, LAST_CODE));
    }
    return halves.get(1).write(halves.get(0).write(out.writeUnsigned(1L + axis)));
  }

  static Patch read(ByteReader in, int dimensions, int depth) {
    Patch patch = new Patch();
    int code = (int) in.readAtMost(LAST_CODE);
    if (code >= FIRST_COUNT_CODE) {
      patch.rows = LEAST_ROWS * Math.expm1((code - FIRST_COUNT_CODE) / STEPS);
    } else if (code > 0) {
      checkArgument(
          code <= dimensions && depth < MAX_DEPTH, "a correction has an impossible split");
      patch.axis = code - 1;
      patch.halves = List.of(read(in, dimensions, depth + 1), read(in, dimensions, depth + 1));
    }
    return patch;
  }
}

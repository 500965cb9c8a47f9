package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.List;

/**
 * A node of an {@link Overlay}'s tree. A leaf either knows how many rows its box holds, or leaves
 * that to the synopsis. Any other node halves its box along one axis. Mutable.
 */
final class OverlayNode {
  /** Bounds every recursion over a tree. */
  static final int MAX_DEPTH = 120;

  /** Counts are stored as logarithms, with so many steps for each factor of e. */
  private static final double STEPS = 48;

  /** Below about so many rows the scale turns linear, so that it can store 0. */
  private static final double LEAST_ROWS = 0.125;

  /** Code 0 is an unknown leaf, and the codes between it and this one are the axes of splits. */
  private static final int FIRST_COUNT_CODE = 1 + OverlayAxes.MAX_DIMENSIONS;

  /** Stands for more rows than a long can count, and takes two bytes. */
  private static final int LAST_CODE = 2400;

  /** The lower and the upper half; none for a leaf. */
  List<OverlayNode> halves = List.of();

  int axis;

  /** A leaf's rows; NaN if they are left to the synopsis. */
  double rows = Double.NaN;

  boolean isLeaf() {
    return halves.isEmpty();
  }

  boolean isUnknown() {
    return isLeaf() && Double.isNaN(rows);
  }

  Box boxOf(int half, Box whole) {
    double middle = Boxes.middle(whole, axis);
    return half == 1
        ? whole.with(axis, middle, whole.high(axis))
        : whole.with(axis, whole.low(axis), middle);
  }

  void split(int along) {
    axis = along;
    halves = List.of(new OverlayNode(), new OverlayNode());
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

  /** The rows that known leaves put in a filter. */
  double knownRows(Box box, FilterExtent filter) {
    if (isUnknown() || Boxes.shareIn(box, filter.bounds()) == 0) {
      return 0;
    }
    return isLeaf()
        ? rows * filter.cover(box)
        : halves.get(0).knownRows(boxOf(0, box), filter)
            + halves.get(1).knownRows(boxOf(1, box), filter);
  }

  /** Writes a number for each node, parents first: 0 if unknown, then axes, then counts. */
  ByteWriter write(ByteWriter out) {
    if (isLeaf()) {
      long code = FIRST_COUNT_CODE + Math.round(STEPS * Math.log1p(rows / LEAST_ROWS));
      return out.writeUnsigned(isUnknown() ? 0 : Math.min(code, LAST_CODE));
    }
    return halves.get(1).write(halves.get(0).write(out.writeUnsigned(1L + axis)));
  }

  static OverlayNode read(ByteReader in, int dimensions, int depth) {
    OverlayNode node = new OverlayNode();
    int code = (int) in.readAtMost(LAST_CODE);
    if (code >= FIRST_COUNT_CODE) {
      node.rows = LEAST_ROWS * Math.expm1((code - FIRST_COUNT_CODE) / STEPS);
    } else if (code > 0) {
      checkArgument(
          code <= dimensions && depth < MAX_DEPTH, "a correction has an impossible split");
      node.axis = code - 1;
      node.halves = List.of(read(in, dimensions, depth + 1), read(in, dimensions, depth + 1));
    }
    return node;
  }
}

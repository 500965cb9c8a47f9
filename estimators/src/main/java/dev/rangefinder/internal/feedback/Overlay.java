package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Counts that replace the synopsis's where it was found wrong. The tree is kept in its stored form,
 * which is a twentieth of its size as objects, and is unpacked for each use.
 *
 * @param frame the block that the tree divides; all outside it is left to the synopsis
 */
record Overlay(Axes axes, Block frame, byte[] packedTree) {
  static Overlay of(Axes axes, Block frame, Patch root) {
    return new Overlay(axes, frame, root.write(new ByteWriter()).toBytes());
  }

  Patch tree() {
    return Patch.read(new ByteReader(packedTree), axes.dimensions(), 0);
  }

  /** Returns the rows in a footprint, given the synopsis's estimates. */
  double rows(Footprint footprint, ToDoubleFunction<Region> synopsis) {
    Patch root = tree();
    ToDoubleFunction<Block> counter = block -> axes.rows(block, synopsis);
    // The synopsis's answer is kept in the proportion in which its rows lie outside known leaves.
    double[] weights = new double[2];
    weigh(root, frame, footprint, counter, weights);
    if (weights[1] > 0 && !(footprint.bounds().shareIn(frame) >= 1)) {
      double inside = footprint.rowsIn(frame, counter);
      weights[0] += Math.max(0, footprint.rowsIn(footprint.bounds(), counter) - inside);
    }
    double kept = weights[1] > 0 ? weights[0] / (weights[0] + weights[1]) : 1;
    return root.knownRows(frame, footprint) + kept * synopsis.applyAsDouble(footprint.region());
  }

  /** Adds up the synopsis's rows under unknown leaves, and under known ones. */
  private static void weigh(
      Patch patch,
      Block block,
      Footprint footprint,
      ToDoubleFunction<Block> counter,
      double[] weights) {
    if (block.shareIn(footprint.bounds()) == 0) {
      return;
    }
    if (patch.isLeaf() || patch.isKnown()) {
      weights[patch.isUnknown() ? 0 : 1] += footprint.rowsIn(block, counter);
      return;
    }
    for (int half = 0; half < 2; half++) {
      weigh(patch.halves.get(half), patch.blockOf(half, block), footprint, counter, weights);
    }
  }

  ByteWriter write(ByteWriter out) {
    axes.write(out);
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      out.writeDecimal(frame.low()[axis]).writeDecimal(frame.high()[axis]);
    }
    return out.writeBytes(packedTree);
  }

  int size() {
    return write(new ByteWriter()).size();
  }

  static Overlay read(ByteReader in, List<Column> table) {
    Axes axes = Axes.read(in, table);
    Block frame = new Block(new double[axes.dimensions()], new double[axes.dimensions()]);
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      frame = frame.with(axis, in.readDecimal(), in.readDecimal());
      checkArgument(
          frame.width(axis) > 0 && Double.isFinite(frame.width(axis)),
          "a correction has no extent");
    }
    return of(axes, frame, new Overlay(axes, frame, in.readBytes()).tree());
  }
}

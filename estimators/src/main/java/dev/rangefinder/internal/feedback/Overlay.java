package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Counts that replace the synopsis's where it was found wrong. The tree is kept in its stored form,
 * which is a twentieth of its size as objects, and is unpacked for each use.
 *
 * @param domain the box that the tree divides; all outside it is left to the synopsis
 */
record Overlay(OverlayAxes axes, Box domain, byte[] packedTree) {
  static Overlay of(OverlayAxes axes, Box domain, OverlayNode root) {
    return new Overlay(axes, domain, root.write(new ByteWriter()).toBytes());
  }

  OverlayNode tree() {
    return OverlayNode.read(new ByteReader(packedTree), axes.dimensions(), 0);
  }

  /** Returns the rows in a filter, given the synopsis's estimates. */
  double rows(FilterExtent filter, ToDoubleFunction<Region> synopsis) {
    OverlayNode root = tree();
    ToDoubleFunction<Box> counter = box -> axes.rows(box, synopsis);
    // The synopsis's answer counts only for the share of its rows that no known leaf replaces.
    double[] weights = new double[2];
    sumSynopsisRows(root, domain, filter, counter, weights);
    if (weights[1] > 0 && !(Boxes.shareIn(filter.bounds(), domain) >= 1)) {
      double inside = filter.rowsIn(domain, counter);
      weights[0] += Math.max(0, filter.rowsIn(filter.bounds(), counter) - inside);
    }
    double kept = weights[1] > 0 ? weights[0] / (weights[0] + weights[1]) : 1;
    return root.knownRows(domain, filter) + kept * synopsis.applyAsDouble(filter.region());
  }

  /**
   * Adds the synopsis's rows under unknown leaves to {@code weights[0]}, and the others to {@code
   * weights[1]}.
   */
  private static void sumSynopsisRows(
      OverlayNode node,
      Box box,
      FilterExtent filter,
      ToDoubleFunction<Box> counter,
      double[] weights) {
    if (Boxes.shareIn(box, filter.bounds()) == 0) {
      return;
    }
    if (node.isLeaf() || node.isKnown()) {
      weights[node.isUnknown() ? 0 : 1] += filter.rowsIn(box, counter);
      return;
    }
    for (int half = 0; half < 2; half++) {
      sumSynopsisRows(node.halves.get(half), node.boxOf(half, box), filter, counter, weights);
    }
  }

  ByteWriter write(ByteWriter out) {
    axes.write(out);
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      out.writeDecimal(domain.low(axis)).writeDecimal(domain.high(axis));
    }
    return out.writeBytes(packedTree);
  }

  int storedBytes() {
    return write(new ByteWriter()).size();
  }

  static Overlay read(ByteReader in, List<Column> table) {
    OverlayAxes axes = OverlayAxes.read(in, table);
    Box domain = Boxes.empty(axes.dimensions());
    for (int axis = 0; axis < axes.dimensions(); axis++) {
      domain = domain.with(axis, in.readDecimal(), in.readDecimal());
      checkArgument(
          domain.width(axis) > 0 && Double.isFinite(domain.width(axis)),
          "a correction has no extent");
    }
    return of(axes, domain, new Overlay(axes, domain, in.readBytes()).tree());
  }
}

package dev.rangefinder.internal.kind.mw;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.split.SplitNode;
import dev.rangefinder.internal.toolkit.split.UniformGrid;
import org.jspecify.annotations.Nullable;

/**
 * A node of a bucket's error tree: by how many rows the first half of a section exceeds its even
 * share. This is the paper's Haar coefficient times half the section's cells.
 *
 * <p>The kept nodes and their ancestors are stored parents first, each as one signed number: its
 * excess in half rows (0 unless it is kept), above two bits that say which children follow. The
 * tree so takes the place of the paper's indexes.
 */
final class Coefficient {
  /** What each bucket takes even if none of its coefficients is kept. */
  static final int ROOT_BYTES = 1;

  private final @Nullable Coefficient parent;
  private final boolean isFirst;
  private long halfRows;
  private double significance;
  private boolean isKept;
  private @Nullable Coefficient first;
  private @Nullable Coefficient second;

  /** Starts the coefficient of one half of a parent's section, or without a parent of a bucket. */
  Coefficient(@Nullable Coefficient parent, boolean isFirst) {
    this.parent = parent;
    this.isFirst = isFirst;
  }

  /** Sets the value from the rows and the areas of the two halves. */
  void set(double firstRows, double secondRows, double firstArea, double secondArea) {
    double area = firstArea + secondArea;
    double excess = firstRows - (firstRows + secondRows) * firstArea / area;
    halfRows = Math.round(2 * excess);
    significance = halfRows == 0 ? 0 : excess * excess * area / (firstArea * secondArea);
  }

  /** The square of the normalised coefficient: the squared error that dropping it adds. */
  double significance() {
    return significance;
  }

  /** The bytes that {@link #keep} would add to the stored tree. */
  int addedBytes() {
    return new ByteWriter().writeSigned(halfRows << 2).size() - 1 + unstoredNodes();
  }

  /** No fewer than the cuts that {@link #keep} would add to the loaded tree. */
  int addedSplits() {
    return unstoredNodes();
  }

  void keep() {
    isKept = true;
    for (Coefficient node = this; node.parent != null; node = node.parent) {
      if (node.isFirst) {
        node.parent.first = node;
      } else {
        node.parent.second = node;
      }
    }
  }

  void write(ByteWriter out) {
    out.writeSigned(
        (isKept ? halfRows << 2 : 0) | (first == null ? 0 : 2) | (second == null ? 0 : 1));
    if (first != null) {
      first.write(out);
    }
    if (second != null) {
      second.write(out);
    }
  }

  /**
   * Reads an error tree, and cuts a bucket as its coefficients say. Where dropped coefficients
   * would leave a half with fewer than no rows, it gets none and the other half all, so that
   * estimates never fall as a window grows.
   */
  static void reconstruct(
      SplitNode bucket, HilbertSection section, UniformGrid grid, ByteReader in) {
    long code = in.readSigned();
    if (code == 0) {
      return;
    }
    checkArgument(!section.isOneCell(), "a single cell has a coefficient");
    HilbertSection.Halves halves = section.halves();
    double even = bucket.rows() * halves.first().area(grid) / section.area(grid);
    SplitNode first = new SplitNode(Math.max(0, Math.min(bucket.rows(), even + (code >> 2) / 2.0)));
    SplitNode second = new SplitNode(bucket.rows() - first.rows());
    boolean ascend = halves.ascend();
    bucket.split(halves.axis(), halves.line(), ascend ? first : second, ascend ? second : first);
    if ((code & 2) != 0) {
      reconstruct(first, halves.first(), grid, in);
    }
    if ((code & 1) != 0) {
      reconstruct(second, halves.second(), grid, in);
    }
  }

  /** Counts this node and its ancestors, as far as they are not stored yet. A root always is. */
  private int unstoredNodes() {
    if (parent == null || (isFirst ? parent.first : parent.second) != null) {
      return 0;
    }
    return 1 + parent.unstoredNodes();
  }
}

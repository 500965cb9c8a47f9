package dev.rangefinder.internal.toolkit.split;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;

/**
 * Stores a tree of whole counts, in unsigned numbers.
 *
 * <pre>
 * tree:  rows, whether the root is split, [split]
 * split: (line, axis, whether each half is split), rows of the low half, [split], [split]
 * </pre>
 */
public final class SplitFormat {
  /** The most that a tree takes beside its splits. */
  public static final int ROOT_BYTES = 9;

  /** Doubles count exactly up to here. */
  private static final long MAX_ROWS = 1L << 53;

  private SplitFormat() {}

  /**
   * Undoes the last splits until the others fit.
   *
   * @param extraBytes what is stored for each split beside the split itself
   */
  public static void prune(
      MinSkew.Partitioning partition, UniformGrid grid, int bytes, int extraBytes) {
    long used = ROOT_BYTES;
    for (SplitNode node : partition.inner()) {
      SplitNode.Split split = requireNonNull(node.split);
      used += writeOne(split, grid, new ByteWriter()).size() + extraBytes;
      if (used > bytes) {
        node.split = null;
      }
    }
  }

  public static void write(SplitNode root, UniformGrid grid, ByteWriter out) {
    out.writeUnsigned((long) root.rows).writeUnsigned(root.split == null ? 0 : 1);
    writeBelow(root, grid, out);
  }

  public static SplitNode read(UniformGrid grid, ByteReader in) {
    SplitNode root = new SplitNode((double) in.readAtMost(MAX_ROWS));
    if (in.readIndex(2) == 1) {
      readBelow(root, new int[grid.dimensions()], grid.sizes(), 0, in);
    }
    return root;
  }

  private static void writeBelow(SplitNode node, UniformGrid grid, ByteWriter out) {
    if (node.split != null) {
      writeOne(node.split, grid, out);
      writeBelow(node.split.low(), grid, out);
      writeBelow(node.split.high(), grid, out);
    }
  }

  private static ByteWriter writeOne(SplitNode.Split split, UniformGrid grid, ByteWriter out) {
    int cut = split.line() * grid.dimensions() + split.axis();
    int halves = (split.low().split == null ? 0 : 2) | (split.high().split == null ? 0 : 1);
    return out.writeUnsigned(cut << 2 | halves).writeUnsigned((long) split.low().rows);
  }

  private static void readBelow(SplitNode node, int[] from, int[] to, int depth, ByteReader in) {
    int code = (int) in.readAtMost(Integer.MAX_VALUE);
    int axis = (code >> 2) % from.length;
    int line = (code >> 2) / from.length;
    checkArgument(from[axis] < line && line < to[axis], "a cut misses its bucket");
    checkArgument(depth < SplitNode.MAX_DEPTH, "the tree is too deep");
    SplitNode low = new SplitNode((double) in.readAtMost((long) node.rows));
    SplitNode high = new SplitNode(node.rows - low.rows);
    node.split(axis, line, low, high);
    if ((code & 2) != 0) {
      readBelow(low, from, SplitNode.with(to, axis, line), depth + 1, in);
    }
    if ((code & 1) != 0) {
      readBelow(high, SplitNode.with(from, axis, line), to, depth + 1, in);
    }
  }
}

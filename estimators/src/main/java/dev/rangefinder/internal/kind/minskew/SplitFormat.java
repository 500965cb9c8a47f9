package dev.rangefinder.internal.kind.minskew;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;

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
  public static void prune(MinSkew.Partition partition, Grid grid, int bytes, int extraBytes) {
    long used = ROOT_BYTES;
    for (Node node : partition.inner()) {
      Node.Split split = requireNonNull(node.split);
      used += writeOne(split, grid, new ByteWriter()).size() + extraBytes;
      if (used > bytes) {
        node.split = null;
      }
    }
  }

  public static void write(Node root, Grid grid, ByteWriter out) {
    out.writeUnsigned((long) root.rows).writeUnsigned(root.split == null ? 0 : 1);
    writeBelow(root, grid, out);
  }

  public static Node read(Grid grid, ByteReader in) {
    Node root = new Node((double) in.readAtMost(MAX_ROWS));
    if (in.readIndex(2) == 1) {
      readBelow(root, new int[grid.dimensions()], grid.sizes(), 0, in);
    }
    return root;
  }

  private static void writeBelow(Node node, Grid grid, ByteWriter out) {
    if (node.split != null) {
      writeOne(node.split, grid, out);
      writeBelow(node.split.low(), grid, out);
      writeBelow(node.split.high(), grid, out);
    }
  }

  private static ByteWriter writeOne(Node.Split split, Grid grid, ByteWriter out) {
    int cut = split.line() * grid.dimensions() + split.axis();
    int halves = (split.low().split == null ? 0 : 2) | (split.high().split == null ? 0 : 1);
    return out.writeUnsigned(cut << 2 | halves).writeUnsigned((long) split.low().rows);
  }

  private static void readBelow(Node node, int[] from, int[] to, int depth, ByteReader in) {
    int code = (int) in.readAtMost(Integer.MAX_VALUE);
    int axis = (code >> 2) % from.length;
    int line = (code >> 2) / from.length;
    checkArgument(from[axis] < line && line < to[axis], "a cut misses its bucket");
    checkArgument(depth < Node.MAX_DEPTH, "the tree is too deep");
    Node low = new Node((double) in.readAtMost((long) node.rows));
    Node high = new Node(node.rows - low.rows);
    node.split(axis, line, low, high);
    if ((code & 2) != 0) {
      readBelow(low, from, Node.with(to, axis, line), depth + 1, in);
    }
    if ((code & 1) != 0) {
      readBelow(high, Node.with(from, axis, line), to, depth + 1, in);
    }
  }
}

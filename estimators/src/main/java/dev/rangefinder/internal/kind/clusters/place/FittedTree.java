package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.io.ByteWriter;
import dev.rangefinder.internal.io.Encoder;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One place's tree and outlines, cut to fit their room. */
final class FittedTree {
  /**
   * The heap of a cell of points and of a cell of shapes, with its share of the index and of the
   * sample's counts.
   */
  private static final int POINT_HEAP = 23;

  private static final int SHAPE_HEAP = 29;

  /** Beyond about this many bits for each row, outlines tell more than finer cells do. */
  private static final double TREE_BITS_PER_ROW = 30;

  private static final double LEAST_TREE_SHARE = 0.3;
  private static final double GREATEST_TREE_SHARE = 0.85;

  /** Sizes are stored more finely when there are this many bytes for each row. */
  private static final int AMPLE_BYTES_PER_ROW = 32;

  private static final Room LEAST_OUTLINE = new Room(12, 64);
  private static final int FINE_STEPS = 16;
  private static final int COARSE_STEPS = 4;

  final ClusterTree tree;
  final byte[] bytes;
  final Room used;
  final Cells cells;

  /** The cluster of each cell; null for a cell that only pads a block. */
  final @Nullable Cluster[] clusters;

  FittedTree(ClusterTree tree, Room room, Function<Cluster, Geometry> firstGeometry) {
    this.tree = tree;
    long rows = tree.root.count;
    TreeHeader rough =
        TreeHeader.of(tree, room.bytes() > AMPLE_BYTES_PER_ROW * rows ? FINE_STEPS : COARSE_STEPS);
    double share =
        tree.holdsPoints
            ? 1
            : Math.max(
                LEAST_TREE_SHARE,
                Math.min(GREATEST_TREE_SHARE, rows * TREE_BITS_PER_ROW / 8 / room.bytes()));
    // The header's bias and the outlines' tolerance and flags are still to come.
    Room treeRoom =
        room.times(share, tree.holdsPoints ? 1 : GREATEST_TREE_SHARE).less(new Room(8, 0));
    int splits =
        treeRoom.greatestFitting(
            0, tree.splits.size(), count -> new Writing(rough, count).needWithOutlines());
    Writing bare = new Writing(rough, splits);
    TreeHeader header = rough.unbiasedFor(bare.leaves);
    OutlineFitter fitter = new OutlineFitter(header, bare.leaves, firstGeometry);
    Room spare = room.less(bare.need()).less(new Room(2, 0));
    int tolerance =
        -spare.greatestFitting(
            -OutlineCodec.MAX_TOLERANCE,
            OutlineCodec.MAX_TOLERANCE,
            fineness -> outlineNeed(header, bare.leaves, fitter, -fineness));
    long outlineHeap = fitter.fit(tolerance);
    Writing whole = new Writing(header, splits);
    OutlineCodec.code(whole.encoder, header, whole.allowance, bare.leaves, tolerance);
    used = new Room(whole.need().bytes(), whole.need().heap() + outlineHeap);
    bytes = whole.out.writeRaw(whole.encoder.finish()).toBytes();
    int[] cellOfLeaf = new int[bare.leaves.size()];
    cells = PlaceClusters.pack(header, bare.leaves, cellOfLeaf);
    clusters = new Cluster[cells.size()];
    for (int i = 0; i < cellOfLeaf.length; i++) {
      clusters[cellOfLeaf[i]] = bare.leaves.get(i).source;
    }
  }

  /** The most leaves that a room's heap holds. */
  static int maxLeaves(Room room) {
    return (int) Math.max(1, room.heap() / POINT_HEAP);
  }

  private static Room outlineNeed(
      TreeHeader header, List<Leaf> leaves, OutlineFitter fitter, int tolerance) {
    long heap = fitter.fit(tolerance);
    Encoder encoder = new Encoder();
    Allowance allowance = Allowance.unlimited();
    OutlineCodec.code(encoder, header, allowance, leaves, tolerance);
    return new Room(Math.max(encoder.size(), allowance.leastBytes()), heap);
  }

  /** The header and the tree of the first so many splits, being written. */
  private final class Writing {
    final ByteWriter out = new ByteWriter();
    final Encoder encoder = new Encoder();
    final Allowance allowance = Allowance.unlimited();
    final List<Leaf> leaves;

    Writing(TreeHeader header, int splits) {
      header.write(out);
      leaves = TreeCodec.write(encoder, header, allowance, tree.root, splits);
    }

    Room need() {
      return new Room(
          Math.max(out.size() + encoder.size(), allowance.leastBytes()),
          (long) leaves.size() * (tree.holdsPoints ? POINT_HEAP : SHAPE_HEAP));
    }

    /**
     * The need, with room kept for the outlines without which scattered rows would be badly wrong.
     */
    Room needWithOutlines() {
      long scattered = leaves.stream().filter(Leaf::isScattered).count();
      return need().plus(LEAST_OUTLINE.times((double) scattered, (double) scattered));
    }
  }
}

package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.Encoder;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One place's tree and outlines, pruned and thinned to fit their share of the budget. */
final class FittedTree {
  /**
   * The heap of a cell of points and of a cell of shapes, with its share of the index and of the
   * sample's counts.
   */
  private static final int POINT_HEAP = 23;

  private static final int SHAPE_HEAP = 29;

  /** Beyond about this many bits for each row, outlines tell more than finer cells do. */
  private static final double TREE_BITS_PER_ROW = 30;

  // The tree's share of the bytes stays within these, so that cells and outlines both get some.
  private static final double LEAST_TREE_SHARE = 0.3;
  private static final double GREATEST_TREE_SHARE = 0.85;

  /** Sizes are stored more finely when there are this many bytes for each row. */
  private static final int AMPLE_BYTES_PER_ROW = 32;

  /** What is set aside for the outline of each scattered leaf. */
  private static final StorageSize LEAST_OUTLINE = new StorageSize(12, 64);

  /** Set aside for what is written after the tree is chosen: the size bias and outline flags. */
  private static final StorageSize AFTER_TREE = new StorageSize(8, 0);

  /** The part of that which the outlines' own size does not include. */
  private static final StorageSize AFTER_OUTLINES = new StorageSize(2, 0);

  // The steps for each doubling of a size, with ample bytes and without.
  private static final int FINE_STEPS = 16;
  private static final int COARSE_STEPS = 4;

  final ClusterTree tree;
  final byte[] bytes;
  final StorageSize used;
  final Cells cells;

  /** The cluster of each cell; null for a cell that only pads a block. */
  final @Nullable ClusterNode[] clusters;

  FittedTree(ClusterTree tree, StorageSize room, Function<ClusterNode, Geometry> firstGeometry) {
    this.tree = tree;
    long rows = tree.root.count;
    TreeHeader rough =
        TreeHeader.of(tree, room.bytes() > AMPLE_BYTES_PER_ROW * rows ? FINE_STEPS : COARSE_STEPS);
    double share =
        tree.holdsPoints
            ? 1
            : Math.max(
                LEAST_TREE_SHARE,
                Math.min(GREATEST_TREE_SHARE, rows * TREE_BITS_PER_ROW / Byte.SIZE / room.bytes()));

    StorageSize treeRoom =
        room.times(share, tree.holdsPoints ? 1 : GREATEST_TREE_SHARE).less(AFTER_TREE);
    int splits =
        treeRoom.greatestFitting(
            0, tree.splits.size(), count -> new EncodedTree(rough, count).needWithOutlines());
    EncodedTree bare = new EncodedTree(rough, splits);
    TreeHeader header = rough.unbiasedFor(bare.leaves);
    OutlineFitter fitter = new OutlineFitter(header, bare.leaves, firstGeometry);
    StorageSize spare = room.less(bare.need()).less(AFTER_OUTLINES);
    int tolerance =
        -spare.greatestFitting(
            -OutlineCodec.MAX_TOLERANCE,
            OutlineCodec.MAX_TOLERANCE,
            fineness -> outlineNeed(header, bare.leaves, fitter, -fineness));
    long outlineHeap = fitter.fit(tolerance);
    EncodedTree whole = new EncodedTree(header, splits);
    OutlineCodec.code(whole.encoder, header, whole.limit, bare.leaves, tolerance);
    used = new StorageSize(whole.need().bytes(), whole.need().heap() + outlineHeap);
    bytes = whole.out.writeRaw(whole.encoder.finish()).toBytes();
    int[] cellOfLeaf = new int[bare.leaves.size()];
    cells = PlaceClusters.pack(header, bare.leaves, cellOfLeaf);
    clusters = new ClusterNode[cells.size()];
    for (int i = 0; i < cellOfLeaf.length; i++) {
      clusters[cellOfLeaf[i]] = bare.leaves.get(i).source;
    }
  }

  /** The most leaves that fit in a heap. */
  static int maxLeaves(StorageSize room) {
    return (int) Math.max(1, room.heap() / POINT_HEAP);
  }

  private static StorageSize outlineNeed(
      TreeHeader header, List<ClusterLeaf> leaves, OutlineFitter fitter, int tolerance) {
    long heap = fitter.fit(tolerance);
    Encoder encoder = new Encoder();
    DecodeLimit limit = DecodeLimit.unlimited();
    OutlineCodec.code(encoder, header, limit, leaves, tolerance);
    return new StorageSize(Math.max(encoder.size(), limit.spent().leastBytes()), heap);
  }

  /** The header and the tree of the first so many splits, being written. */
  private final class EncodedTree {
    final ByteWriter out = new ByteWriter();
    final Encoder encoder = new Encoder();
    final DecodeLimit limit = DecodeLimit.unlimited();
    final List<ClusterLeaf> leaves;

    EncodedTree(TreeHeader header, int splits) {
      header.write(out);
      leaves = TreeCodec.write(encoder, header, limit, tree.root, splits);
    }

    StorageSize need() {
      return new StorageSize(
          Math.max(out.size() + encoder.size(), limit.spent().leastBytes()),
          (long) leaves.size() * (tree.holdsPoints ? POINT_HEAP : SHAPE_HEAP));
    }

    /**
     * The need, with room kept for the outlines without which scattered rows would be badly wrong.
     */
    StorageSize needWithOutlines() {
      long scattered = leaves.stream().filter(ClusterLeaf::isScattered).count();
      return need().plus(LEAST_OUTLINE.times((double) scattered, (double) scattered));
    }
  }
}

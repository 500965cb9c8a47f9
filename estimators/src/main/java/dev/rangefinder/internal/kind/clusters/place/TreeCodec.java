package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.io.Coder;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.Decoder;
import dev.rangefinder.internal.toolkit.io.Encoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes or reads a tree, depth first. A node says whether it is split, whether by size, and how
 * many of its rows go to the lower child; a leaf gives its rows' mean size and shape. Of two
 * halves, the one nearer the last leaf comes first, so that neighbours in the list are neighbours
 * on the map.
 */
final class TreeCodec {
  /** Counts are put in so many classes by size, and each class learns its own odds. */
  private static final int MAGNITUDES = 12;

  private final Coder coder;
  private final TreeHeader header;
  private final DecodeLimit limit;
  private final int splits;
  private final List<ClusterLeaf> leaves = new ArrayList<>();

  private final int[] splitContexts = new int[2 * 64];
  private final int[] bySizeContexts = new int[64];
  private final int[] oneSidedContexts = new int[4 * MAGNITUDES];
  private final int[] countContexts = new int[2 * 16 * MAGNITUDES];
  private final int[] pileContexts = new int[2 * 64];
  private final int[] shapeTypeContexts = new int[16 * 16];
  private final int[] widthContexts = new int[2 * 64];
  private final int[] heightContexts = new int[2 * 64];
  private final int[] fillContexts = new int[8 * 8];
  private final int[] girthContexts = new int[32 * 8];

  private DyadicBox last;
  private int lastShapeType;

  /** A running mean of the width levels, times 4. */
  private int meanLevel;

  private TreeCodec(Coder coder, TreeHeader header, DecodeLimit limit, int splits) {
    this.coder = coder;
    this.header = header;
    this.limit = limit;
    this.splits = splits;
    this.last = DyadicBox.around(header.extent(), header.leastLevel());
  }

  /** Writes the tree of the first so many splits, and returns its leaves. */
  static List<ClusterLeaf> write(
      Encoder out, TreeHeader header, DecodeLimit limit, ClusterNode root, int splits) {
    return new TreeCodec(out, header, limit, splits).codeTree(root);
  }

  static List<ClusterLeaf> read(Decoder in, TreeHeader header, DecodeLimit limit) {
    return new TreeCodec(in, header, limit, 0).codeTree(null);
  }

  private List<ClusterLeaf> codeTree(@Nullable ClusterNode root) {
    codeNode(root, last, header.count(), 0, false);
    return leaves;
  }

  private void codeNode(
      @Nullable ClusterNode cluster, DyadicBox bounds, long count, int depth, boolean isOnlyChild) {
    if (count == 0) {
      return;
    }
    checkArgument(depth <= ClusterTree.MAX_DEPTH, "a tree is too deep");
    limit.spendItems(1);
    // About the logarithm of the node's priority, which all but decides whether it was split.
    int logPriority =
        (Math.getExponent((double) count * count * count) + bounds.levelX() + bounds.levelY()) & 63;
    if (!coder.bit(
        cluster != null && cluster.rank < splits,
        splitContexts,
        2 * logPriority + (count == 1 ? 1 : 0))) {
      codeLeaf(new ClusterLeaf(bounds, count, cluster), logPriority);
      return;
    }
    int axis = bounds.axisToHalve(header.leastLevel());
    boolean isBySize =
        header.stepsPerOctave() > 0
            && count > 1
            && coder.bit(
                cluster != null && cluster.measure >= RowMeasures.WIDTH,
                bySizeContexts,
                bounds.levelX() & 63);
    checkArgument(isBySize || axis >= 0, "a cell is too small to halve");
    int measure = isBySize ? RowMeasures.WIDTH : axis;
    long lower =
        codeLowerCount(
            cluster == null ? 0 : cluster.child(false).count, count, isBySize, isOnlyChild);
    boolean isUpperFirst = !isBySize && last.middle(axis) > bounds.middle(axis);
    for (boolean isUpper : new boolean[] {isUpperFirst, !isUpperFirst}) {
      long share = isUpper ? count - lower : lower;
      codeNode(
          cluster == null ? null : cluster.child(isUpper),
          bounds.half(measure, isUpper),
          share,
          depth + 1,
          share == count);
    }
  }

  private long codeLowerCount(long lower, long count, boolean isBySize, boolean isOnlyChild) {
    int magnitude =
        (int)
            Math.min(MAGNITUDES - 1, count < 6 ? count - 1 : 3 + Math.getExponent((double) count));
    int context = 2 * magnitude + (isBySize ? 1 : 0);
    if (count == 1
        || coder.bit(
            lower == 0 || lower == count, oneSidedContexts, 2 * context + (isOnlyChild ? 1 : 0))) {
      return coder.evenBit(lower == count) ? count : 0;
    }
    return coder.between(lower, 1, count - 1, countContexts, 16 * context);
  }

  private void codeLeaf(ClusterLeaf leaf, int logPriority) {
    ClusterNode cluster = leaf.source;
    leaf.isPile =
        coder.bit(
            cluster != null && cluster.isPile,
            pileContexts,
            2 * logPriority + (leaf.count < 3 ? 1 : 0));
    if (header.stepsPerOctave() > 0) {
      if (cluster != null) {
        quantize(cluster.shape, leaf);
      }
      codeShape(leaf);
    }
    last = leaf.bounds;
    leaves.add(leaf);
  }

  private void quantize(ClusterNode.MeanShape shape, ClusterLeaf leaf) {
    MutableCell cell = new MutableCell();
    cell.halfWidth = shape.halfWidth();
    cell.halfHeight = shape.halfHeight();
    cell.withShape(shape.area(), shape.perimeter());
    leaf.dimension = shape.dimension();
    leaf.widthLevel = header.level(shape.halfWidth());
    leaf.heightLevel = header.level(shape.halfHeight());
    leaf.fill = (int) Math.round(cell.fill * ClusterLeaf.FILL_STEPS);
    leaf.girth = (int) Math.min(31, Math.round(cell.girth * ClusterLeaf.GIRTH_STEPS));
  }

  private void codeShape(ClusterLeaf leaf) {
    int shapeType =
        leaf.dimension << 2
            | (leaf.widthLevel == ClusterLeaf.FLAT ? 0 : 2)
            | (leaf.heightLevel == ClusterLeaf.FLAT ? 0 : 1);
    shapeType = coder.symbol(shapeType, 4, shapeTypeContexts, 16 * lastShapeType);
    lastShapeType = shapeType;
    leaf.dimension = shapeType >> 2;
    checkArgument(leaf.dimension <= 2, "a shape has three dimensions");
    int single = leaf.count == 1 ? 64 : 0;
    int expected = meanLevel >> 2;
    if ((shapeType & 2) != 0) {
      leaf.widthLevel =
          header.checked(
              expected + coder.signed(leaf.widthLevel - expected, widthContexts, single));
      expected = leaf.widthLevel;
    }
    if ((shapeType & 1) != 0) {
      leaf.heightLevel =
          header.checked(
              expected + coder.signed(leaf.heightLevel - expected, heightContexts, single));
      expected = leaf.heightLevel;
    }
    if ((shapeType & 3) != 0) {
      meanLevel += 2 * expected - (meanLevel >> 1);
      leaf.fill =
          coder.symbol(
              leaf.fill, 3, fillContexts, 8 * (leaf.dimension + (leaf.count == 1 ? 4 : 0)));
      leaf.girth = coder.symbol(leaf.girth, 5, girthContexts, 32 * leaf.fill);
    }
  }
}

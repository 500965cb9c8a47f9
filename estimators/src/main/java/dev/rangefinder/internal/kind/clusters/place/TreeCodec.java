package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.cell.Patch;
import dev.rangefinder.internal.io.Coder;
import dev.rangefinder.internal.io.Decoder;
import dev.rangefinder.internal.io.Encoder;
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
  private static final int MAGNITUDES = 12;

  private final Coder coder;
  private final TreeHeader header;
  private final Allowance allowance;
  private final int splits;
  private final List<Leaf> leaves = new ArrayList<>();

  private final int[] splitContexts = new int[2 * 64];
  private final int[] bySizeContexts = new int[64];
  private final int[] oneSidedContexts = new int[4 * MAGNITUDES];
  private final int[] countContexts = new int[2 * 16 * MAGNITUDES];
  private final int[] pileContexts = new int[2 * 64];
  private final int[] kindContexts = new int[16 * 16];
  private final int[] widthContexts = new int[2 * 64];
  private final int[] heightContexts = new int[2 * 64];
  private final int[] fillContexts = new int[8 * 8];
  private final int[] girthContexts = new int[32 * 8];

  private Quad last;
  private int lastKind;

  /** A running mean of the width levels, times 4. */
  private int meanLevel;

  private TreeCodec(Coder coder, TreeHeader header, Allowance allowance, int splits) {
    this.coder = coder;
    this.header = header;
    this.allowance = allowance;
    this.splits = splits;
    this.last = Quad.around(header.extent(), header.leastLevel());
  }

  /** Writes the tree of the first so many splits, and returns its leaves. */
  static List<Leaf> write(
      Encoder out, TreeHeader header, Allowance allowance, Cluster root, int splits) {
    return new TreeCodec(out, header, allowance, splits).codeTree(root);
  }

  static List<Leaf> read(Decoder in, TreeHeader header, Allowance allowance) {
    return new TreeCodec(in, header, allowance, 0).codeTree(null);
  }

  private List<Leaf> codeTree(@Nullable Cluster root) {
    codeNode(root, last, header.count(), 0, false);
    return leaves;
  }

  private void codeNode(
      @Nullable Cluster cluster, Quad quad, long count, int depth, boolean isOnlyChild) {
    if (count == 0) {
      return;
    }
    checkArgument(depth <= ClusterTree.MAX_DEPTH, "a tree is too deep");
    allowance.spend(1);
    // About the logarithm of the node's priority, which all but decides whether it was split.
    int urgency =
        (Math.getExponent((double) count * count * count) + quad.levelX() + quad.levelY()) & 63;
    if (!coder.bit(
        cluster != null && cluster.rank < splits,
        splitContexts,
        2 * urgency + (count == 1 ? 1 : 0))) {
      codeLeaf(new Leaf(quad, count, cluster), urgency);
      return;
    }
    int axis = quad.axisToHalve(header.leastLevel());
    boolean isBySize =
        header.stepsPerOctave() > 0
            && count > 1
            && coder.bit(
                cluster != null && cluster.measure >= Footprints.WIDTH,
                bySizeContexts,
                quad.levelX() & 63);
    checkArgument(isBySize || axis >= 0, "a cell is too small to halve");
    int measure = isBySize ? Footprints.WIDTH : axis;
    long lower =
        codeLowerCount(
            cluster == null ? 0 : cluster.child(false).count, count, isBySize, isOnlyChild);
    boolean isUpperFirst = !isBySize && last.middle(axis) > quad.middle(axis);
    for (boolean isUpper : new boolean[] {isUpperFirst, !isUpperFirst}) {
      long share = isUpper ? count - lower : lower;
      codeNode(
          cluster == null ? null : cluster.child(isUpper),
          quad.half(measure, isUpper),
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

  private void codeLeaf(Leaf leaf, int urgency) {
    Cluster cluster = leaf.source;
    leaf.isPile =
        coder.bit(
            cluster != null && cluster.isPile,
            pileContexts,
            2 * urgency + (leaf.count < 3 ? 1 : 0));
    if (header.stepsPerOctave() > 0) {
      if (cluster != null) {
        quantize(cluster.shape, leaf);
      }
      codeShape(leaf);
    }
    last = leaf.quad;
    leaves.add(leaf);
  }

  private void quantize(Cluster.Shape shape, Leaf leaf) {
    Patch patch = new Patch();
    patch.halfWidth = shape.halfWidth();
    patch.halfHeight = shape.halfHeight();
    patch.withShape(shape.area(), shape.perimeter());
    leaf.dimension = shape.dimension();
    leaf.widthLevel = header.level(shape.halfWidth());
    leaf.heightLevel = header.level(shape.halfHeight());
    leaf.fill = (int) Math.round(patch.fill * Leaf.FILL_STEPS);
    leaf.girth = (int) Math.min(31, Math.round(patch.girth * Leaf.GIRTH_STEPS));
  }

  private void codeShape(Leaf leaf) {
    int kind =
        leaf.dimension << 2
            | (leaf.widthLevel == Leaf.FLAT ? 0 : 2)
            | (leaf.heightLevel == Leaf.FLAT ? 0 : 1);
    kind = coder.symbol(kind, 4, kindContexts, 16 * lastKind);
    lastKind = kind;
    leaf.dimension = kind >> 2;
    checkArgument(leaf.dimension <= 2, "a shape has three dimensions");
    int single = leaf.count == 1 ? 64 : 0;
    int expected = meanLevel >> 2;
    if ((kind & 2) != 0) {
      leaf.widthLevel =
          header.checked(
              expected + coder.signed(leaf.widthLevel - expected, widthContexts, single));
      expected = leaf.widthLevel;
    }
    if ((kind & 1) != 0) {
      leaf.heightLevel =
          header.checked(
              expected + coder.signed(leaf.heightLevel - expected, heightContexts, single));
      expected = leaf.heightLevel;
    }
    if ((kind & 3) != 0) {
      meanLevel += 2 * expected - (meanLevel >> 1);
      leaf.fill =
          coder.symbol(
              leaf.fill, 3, fillContexts, 8 * (leaf.dimension + (leaf.count == 1 ? 4 : 0)));
      leaf.girth = coder.symbol(leaf.girth, 5, girthContexts, 32 * leaf.fill);
    }
  }
}

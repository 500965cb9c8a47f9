package dev.rangefinder.internal.kind.mw;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.PointTally;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.internal.toolkit.space.SpaceKind;
import dev.rangefinder.internal.toolkit.split.MinSkew;
import dev.rangefinder.internal.toolkit.split.SplitFormat;
import dev.rangefinder.internal.toolkit.split.SplitNode;
import dev.rangefinder.internal.toolkit.split.SplitTree;
import dev.rangefinder.internal.toolkit.split.UniformGrid;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chung, Chi and Ryu, <i>A Compressed Histogram Technique for Spatial Selectivity Estimation</i>.
 * All rows are counted into a grid; MinSkew cuts it at half its resolution; the cells of each
 * bucket are ordered along a curve and Haar-transformed; and the greatest coefficients are kept.
 *
 * <p>The paper picks the bucket and axis to cut by their marginal skew. Here the cut that lowers
 * the skew most is made, as in {@code minskew}, so that the two differ in the wavelets alone. A
 * bucket stores its count where the paper's stores its skew, which no estimate reads.
 */
public final class MwKind extends SpaceKind {
  private static final int MAX_RESOLUTION = 1024;

  /** The default grid has several cells for each coefficient that could be stored. */
  private static final int CELLS_FOR_BYTE = 4;

  /** A split's two numbers and a bucket's root coefficient take a byte or more each. */
  private static final int LEAST_BUCKET_BYTES = 3;

  /** The paper's measure of storage: a split takes five units, a bucket one. */
  private static final int UNITS_FOR_BUCKET = 6;

  private static final Setting<Double> BUCKET_RATIO = Setting.real("bucket_ratio", 0.3, 0, 1);
  private static final Setting<Integer> RESOLUTION =
      Setting.integer("resolution", 0, 0, MAX_RESOLUTION);
  private static final Setting<Integer> UNITS = Setting.integer("units", 0, 0, 10_000_000);

  /** For {@link java.util.ServiceLoader}. */
  public MwKind() {
    super("mw", 2, 2);
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(BUCKET_RATIO, RESOLUTION, UNITS);
  }

  @Override
  protected Draft draft(Space space, BuildContext context, int room) {
    int fine = (int) Math.min(MAX_RESOLUTION, Math.sqrt((double) CELLS_FOR_BYTE * room));
    UniformGrid grid =
        new UniformGrid(space, context.get(RESOLUTION) > 0 ? context.get(RESOLUTION) : fine);
    PointTally.Locator cellOf =
        point -> Wavelets.index(grid, grid.cellOf(0, point[0]), grid.cellOf(1, point[1]));
    double ratio = context.get(BUCKET_RATIO);
    int units = context.get(UNITS);
    return Draft.counting(
        new PointTally(space, cellOf, grid.size(0) * grid.size(1), context.seed()),
        (counts, out) -> write(grid, counts, ratio, units, room, out));
  }

  @Override
  protected Distribution readDistribution(Space space, ByteReader in) {
    UniformGrid grid = UniformGrid.read(space, in);
    SplitNode root = SplitFormat.read(grid, in);
    root.forEachBucket(
        grid,
        (bucket, from, to) ->
            Coefficient.reconstruct(bucket, HilbertSection.over(from, to), grid, in));
    return new SplitTree(grid, root).distribution();
  }

  /** The number of buckets for a storage of so many units. */
  static int bucketsFor(int units, double ratio) {
    return Math.max(1, (int) Math.round(ratio * units / UNITS_FOR_BUCKET));
  }

  /** Solves equation 1, M = 5(b - 1) + b + 2 × coefficients, for the coefficients. */
  static int coefficientsFor(int units, int buckets) {
    return Math.max(0, (units - 5 * (buckets - 1) - buckets) / 2);
  }

  private static void write(
      UniformGrid grid, long[] counts, double ratio, int units, int room, ByteWriter out) {
    int end = out.size() + room;
    out.writeUnsigned(grid.resolution());
    int maxSplits = SplitTree.maxSplits(room);
    int treeBytes = (int) (ratio * (end - out.size() - 1));
    int fitting = 1 + treeBytes / LEAST_BUCKET_BYTES;
    MinSkew.Partitioning partition =
        partition(grid, counts, limit(fitting, units == 0 ? 0 : bucketsFor(units, ratio)));
    SplitFormat.prune(partition, grid, treeBytes, Coefficient.ROOT_BYTES);
    SplitNode root = partition.root();
    SplitFormat.write(root, grid, out);

    int buckets = root.splits() + 1;
    Wavelets wavelets =
        new Wavelets(grid, counts, units == 0 ? maxSplits : coefficientsFor(units, buckets));
    root.forEachBucket(
        grid, (bucket, from, to) -> wavelets.transform(HilbertSection.over(from, to)));
    wavelets.shrink(end - out.size(), maxSplits - root.splits());
    wavelets.write(out);
  }

  private static MinSkew.Partitioning partition(UniformGrid grid, long[] counts, int buckets) {
    int[] filled = IntStream.range(0, counts.length).filter(i -> counts[i] > 0).toArray();
    char[][] cells = new char[2][filled.length];
    for (int i = 0; i < filled.length; i++) {
      cells[0][i] = (char) (filled[i] / grid.size(1));
      cells[1][i] = (char) (filled[i] % grid.size(1));
    }
    double[] weights = Arrays.stream(filled).mapToDouble(i -> (double) counts[i]).toArray();
    return MinSkew.partition(grid, 2, cells, weights, buckets);
  }
}

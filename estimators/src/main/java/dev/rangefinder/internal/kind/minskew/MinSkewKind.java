package dev.rangefinder.internal.kind.minskew;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.PointTally;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.internal.toolkit.space.SpaceKind;
import dev.rangefinder.internal.toolkit.split.MinSkew;
import dev.rangefinder.internal.toolkit.split.SplitFormat;
import dev.rangefinder.internal.toolkit.split.SplitTree;
import dev.rangefinder.internal.toolkit.split.UniformGrid;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.Setting;
import java.util.Arrays;
import java.util.List;

/** The {@link MinSkew} histogram. It is cut on the sample, and then all rows are counted. */
public final class MinSkewKind extends SpaceKind {
  private static final int MAX_DIMENSIONS = 80;

  /** The size of the grid in the papers that use MinSkew with up to a thousand buckets. */
  private static final int LEAST_CELLS = 10_000;

  /** With more buckets the grid grows, so that cuts still have lines to choose from. */
  private static final int CELLS_FOR_BUCKET = 16;

  private static final Setting<Integer> BUCKETS = Setting.integer("buckets", 0, 0, 1_000_000);
  private static final Setting<Integer> RESOLUTION =
      Setting.integer("resolution", 0, 0, UniformGrid.MAX_RESOLUTION);

  /** For {@link java.util.ServiceLoader}. */
  public MinSkewKind() {
    super("minskew", 1, MAX_DIMENSIONS);
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(BUCKETS, RESOLUTION);
  }

  @Override
  protected Draft draft(Space space, BuildContext context, int room) {
    int buckets = limit(SplitTree.maxSplits(room), context.get(BUCKETS));
    int asked = context.get(RESOLUTION);
    UniformGrid grid =
        new UniformGrid(space, asked > 0 ? asked : resolutionFor(buckets, space.dimensions()));
    List<double[]> points = sampledPoints(space, context).list();
    char[][] cells = new char[space.dimensions()][points.size()];
    for (int i = 0; i < points.size(); i++) {
      for (int axis = 0; axis < cells.length; axis++) {
        cells[axis][i] = (char) grid.cellOf(axis, points.get(i)[axis]);
      }
    }
    double[] weights = new double[points.size()];
    Arrays.fill(weights, 1);
    MinSkew.Partitioning partition = MinSkew.partition(grid, 1, cells, weights, buckets);
    SplitTree tree = new SplitTree(grid, partition.root());
    return Draft.counting(
        new PointTally(space, tree::bucketOf, tree.buckets(), context.seed()),
        (counts, out) -> {
          int end = out.size() + room;
          out.writeUnsigned(grid.resolution());
          partition.root().recount(Arrays.stream(counts).iterator());
          SplitFormat.prune(partition, grid, end - out.size(), 0);
          SplitFormat.write(partition.root(), grid, out);
        });
  }

  @Override
  protected Distribution readDistribution(Space space, ByteReader in) {
    UniformGrid grid = UniformGrid.read(space, in);
    return new SplitTree(grid, SplitFormat.read(grid, in)).distribution();
  }

  /** On too fine a grid, the greedy cuts chase single rows. */
  private static int resolutionFor(int buckets, int dimensions) {
    double cells = Math.max(LEAST_CELLS, (double) CELLS_FOR_BUCKET * buckets);
    long across = Math.round(StrictMath.pow(cells, 1.0 / dimensions));
    return (int) Math.max(4, Math.min(UniformGrid.MAX_RESOLUTION, across));
  }
}

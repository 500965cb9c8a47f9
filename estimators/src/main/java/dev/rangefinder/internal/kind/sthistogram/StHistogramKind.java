package dev.rangefinder.internal.kind.sthistogram;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.bucket.BucketCells;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.PointTally;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.internal.toolkit.space.SpaceKind;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.Setting;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Roh, Kim, Chung, Son and Kim, <i>Hierarchically Organized Skew-Tolerant Histograms for Geographic
 * Data Objects</i>. Hotspots are found in the sample, and then all rows are counted. Nested buckets
 * are read just as those of STHoles are, so the two share that code.
 *
 * <p>The trees hang from one more bucket, the whole space, for rows where the sample had none.
 */
public final class StHistogramKind extends SpaceKind {
  private enum ForestLayout {
    FOREST,
    TREE
  }

  private static final Setting<ForestLayout> LAYOUT = Setting.choice("layout", ForestLayout.FOREST);
  private static final Setting<Integer> BUCKETS = Setting.integer("buckets", 0, 0, 1_000_000);
  private static final Setting<Integer> RESOLUTION =
      Setting.integer("resolution", 1024, 2, Lattice.STEPS);

  /** For {@link java.util.ServiceLoader}. */
  public StHistogramKind() {
    super("sthistogram", 2, 3);
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(LAYOUT, BUCKETS, RESOLUTION);
  }

  @Override
  protected Draft draft(Space space, BuildContext context, int room) {
    int dimensions = space.dimensions();
    int buckets =
        limit(ForestFormat.capacity(room, dimensions, context.rowCount()), context.get(BUCKETS));
    List<double[]> points = sampledPoints(space, context).list();
    Segments segments =
        new Segments(points, dimensions, context.get(LAYOUT) == ForestLayout.FOREST ? buckets : 1);
    List<List<double[]>> trees = segments.distribute(points);
    List<Box> boxes = trees.stream().map(Lattice::boxRound).toList();
    Bucket root = new Bucket(Box.unit(dimensions), 0);
    new HotspotTree(context.get(RESOLUTION)).adopt(root, boxes, trees, buckets - trees.size(), 1);

    FlatBuckets flat = new FlatBuckets(root);
    int[] treeRoots = IntStream.iterate(1, tree -> tree < flat.size(), flat::end).toArray();
    // A row just outside its tree's box belongs there, not in the empty space between trees.
    PointTally.Locator locator =
        point -> {
          int segment = segments.segmentOf(point);
          return segment < 0 ? 0 : flat.locate(treeRoots[segment], point);
        };
    return Draft.counting(
        new PointTally(space, locator, flat.size(), context.seed()),
        (counts, out) -> {
          root.recount(counts);
          ForestFormat.write(root, out);
        });
  }

  @Override
  protected Distribution readDistribution(Space space, ByteReader in) {
    byte[] forest = in.readRaw(in.remaining());
    Supplier<Bucket> root = () -> ForestFormat.read(space.dimensions(), new ByteReader(forest));
    // Buckets as objects take too much heap to keep, so they are read anew to list cells.
    return Distribution.ofBoxes(
        space, new FlatBuckets(root.get())::estimate, plane -> BucketCells.of(root.get(), plane));
  }
}

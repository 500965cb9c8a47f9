package dev.rangefinder.internal.kind.stholes;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.PointTally;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.util.List;
import java.util.Optional;

/**
 * The two kinds that keep a {@link BucketTree}. They differ in how a bucket's box is stored. A
 * build trains the tree on the sample, then counts all rows into its buckets.
 */
public abstract sealed class StHolesKind implements SynopsisKind {
  private static final Setting<Integer> TRAINING_QUERIES =
      Setting.integer("training_queries", 20_000, 0, 1_000_000);

  /** The half-life of an unused bucket's merge penalty, in queries of feedback; 0 for none. */
  private static final Setting<Integer> AGEING = Setting.integer("ageing", 0, 0, 1_000_000);

  private StHolesKind() {}

  /** STHoles+, whose boxes are quantized relative to their parent's. */
  public static final class StHolesPlus extends StHolesKind {
    /** Which buckets may merge; see {@link BucketMerger}. */
    private enum Merges {
      ANY,
      LEAVES
    }

    private static final Setting<Merges> MERGES = Setting.choice("merges", Merges.ANY);
    private static final Setting<Integer> RESOLUTION =
        Setting.integer(
            "resolution", 256, 1 << QuantizedCoding.MIN_BITS, 1 << QuantizedCoding.MAX_BITS);

    @Override
    public String name() {
      return "stholes+";
    }

    @Override
    public List<Setting<?>> settings() {
      return List.of(RESOLUTION, MERGES, TRAINING_QUERIES, AGEING);
    }

    @Override
    BoxCoding coding(BuildContext context) {
      int resolution = context.get(RESOLUTION);
      checkArgument(
          Integer.bitCount(resolution) == 1,
          "setting resolution must be a power of two, such as %s, not %s",
          Integer.highestOneBit(resolution),
          resolution);
      return new QuantizedCoding(
          Integer.numberOfTrailingZeros(resolution), context.get(MERGES) == Merges.LEAVES);
    }
  }

  /** STHoles, of Bruno, Chaudhuri and Gravano, whose boxes are floating-point numbers. */
  public static final class StHoles extends StHolesKind {
    private enum Precision {
      SINGLE,
      DOUBLE
    }

    private static final Setting<Precision> PRECISION =
        Setting.choice("precision", Precision.SINGLE);

    @Override
    public String name() {
      return "stholes";
    }

    @Override
    public List<Setting<?>> settings() {
      return List.of(PRECISION, TRAINING_QUERIES, AGEING);
    }

    @Override
    BoxCoding coding(BuildContext context) {
      return new FloatCoding(context.get(PRECISION) == Precision.SINGLE ? Float.SIZE : Double.SIZE);
    }
  }

  abstract BoxCoding coding(BuildContext context);

  @Override
  public String covers() {
    return "any number of geometry, numeric, date and time columns";
  }

  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    return Space.numericGroup(offered, table);
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    BoxCoding coding = coding(context);
    Space space = Space.of(context);
    TrainingWorkload training = new TrainingWorkload(space, context);
    Bucket root = new Bucket(Box.unit(space.dimensions()), training.rowCount());
    BucketTree tree = new BucketTree(root, coding, context.get(AGEING), 0);
    int capacity = StHolesSynopsis.capacity(space, tree, context.budget());
    checkArgument(
        capacity >= 1,
        "%s bytes do not hold one bucket of %s in %s dimensions; raise the budget or name fewer"
            + " columns",
        context.budget(),
        name(),
        space.dimensions());
    // Made-up queries say nothing of what is in use, so they age no bucket.
    training.train(new BucketTree(root, coding, 0, 0), context.get(TRAINING_QUERIES), capacity);
    FlatBuckets flat = new FlatBuckets(root);
    PointTally tally = new PointTally(space, flat::locate, flat.size(), context.seed());
    return new SynopsisBuilder() {
      @Override
      public Optional<Tally<?>> tally() {
        return Optional.of(tally);
      }

      @Override
      public Synopsis build() {
        root.recount(tally.counts());
        return StHolesSynopsis.of(space, new BucketTree(root, coding, tree.halfLife, 0));
      }
    };
  }

  @Override
  public Synopsis read(byte[] bytes, SynopsisContext context) {
    return StHolesSynopsis.read(bytes, context);
  }
}

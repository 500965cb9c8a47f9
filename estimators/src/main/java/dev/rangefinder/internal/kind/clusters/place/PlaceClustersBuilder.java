package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds {@link PlaceClusters}: divides the budget, grows a tree for each place, and samples the
 * rest.
 */
public final class PlaceClustersBuilder implements SynopsisBuilder {
  /** The heap of a cell is only forecast, hence the margin. */
  private static final double HEAP_PER_BYTE = HeapLimit.perBudgetByte(1, 0.2);

  // The heap of the objects round the arrays.
  private static final int HEAP_PER_PLACE = 700;
  private static final int HEAP_PER_ATTRIBUTE = 32;
  private static final int HEAP_PER_COLUMN = 100;

  /**
   * The sample gets at most these shares of the bytes beside points and beside shapes, and this of
   * the heap.
   */
  private static final double SAMPLE_SHARE_WITH_POINTS = 0.6;

  private static final double SAMPLE_SHARE_WITH_SHAPES = 0.3;
  private static final double SAMPLE_HEAP_SHARE = 0.3;

  /**
   * Numeric columns are coded at the finest of these that costs no more than a tenth of the sample.
   */
  private static final int[] RESOLUTIONS = {15, 30, 60, ColumnCodes.MAX_RESOLUTION};

  /**
   * Finer codes are tried while the sample takes less of its room, and must keep this of its rows.
   */
  private static final double NEARLY_ALL = 0.9;

  // What a sampled value is forecast to take: more in a small table, whose keys are sampled too.
  private static final double BYTES_PER_VALUE = 0.5;
  private static final double BYTES_PER_VALUE_WITH_KEYS = 1.1;

  /** Text is a key if more than this share is distinct, and its frequent values have less. */
  private static final double TEXT_KEY_SHARE = 0.3;

  /** Just short of 1, since distinct values are counted approximately. */
  private static final double INTEGER_KEY_SHARE = 0.99;

  /** An empty sample's code, beside a byte for each attribute. */
  private static final int EMPTY_SAMPLE_BYTES = 8;

  /** With this many bytes for each value, a table is kept whole, keys and all. */
  private static final int AMPLE_BYTES_PER_VALUE = 4;

  /**
   * Distinct whole numbers are a key if they are spread so evenly that they need no more bins than
   * this.
   */
  private static final int MAX_KEY_BINS = 16;

  /** A header, and the ends of two codes. */
  private static final int LEAST_BYTES_PER_PLACE = 72;

  private final BuildContext context;
  private final List<Place> places;
  private final boolean isSmall;
  private final List<ColumnCodes> finest;
  private final StorageSize room;
  private final List<ClusterTree> trees = new ArrayList<>();
  private final List<StorageSize> treeRooms = new ArrayList<>();
  private final @Nullable LeafTally tally;

  /** Grows the trees on the sample. */
  public PlaceClustersBuilder(BuildContext context) {
    this.context = context;
    places = context.group().places();
    int attributeCount = places.size() - 1 + context.group().columns().size();
    int fixedBytes =
        context.group().columns().size() + places.size() * (attributeCount + EMPTY_SAMPLE_BYTES);
    checkArgument(
        context.budget() >= fixedBytes + places.size() * LEAST_BYTES_PER_PLACE,
        "clusters needs about %s more bytes of budget for these columns",
        2 * (fixedBytes + places.size() * LEAST_BYTES_PER_PLACE - context.budget()));
    isSmall =
        (double) context.rowCount() * attributeCount * places.size() * AMPLE_BYTES_PER_VALUE
            < context.budget();
    finest = Attributes.columns(context, resolutions(ColumnCodes.MAX_RESOLUTION, true));
    long fixedHeap =
        (long) places.size() * (HEAP_PER_PLACE + HEAP_PER_ATTRIBUTE * attributeCount)
            + context.group().columns().stream()
                .mapToLong(
                    column ->
                        HEAP_PER_COLUMN + (long) Float.BYTES * context.column(column).bins().size())
                .sum();
    room =
        new StorageSize(
            context.budget() - finest.size(),
            (long) (HEAP_PER_BYTE * context.budget()) - fixedHeap);
    for (Place place : places) {
      RowMeasures rowMeasures = new RowMeasures(context.sample(), place, BuildThreads.of(context));
      StorageSize treeRoom = treeRoom(rowMeasures, attributeCount + EMPTY_SAMPLE_BYTES);
      treeRooms.add(treeRoom);
      trees.add(
          new ClusterTree(
              rowMeasures,
              context.extent(place),
              FittedTree.maxLeaves(treeRoom),
              (int) treeRoom.bytes()));
    }
    tally =
        context.sample().size() == context.rowCount()
            ? null
            : LeafTally.over(
                IntStream.range(0, places.size())
                    .mapToObj(i -> LeafRouter.of(places.get(i), trees.get(i)))
                    .toArray(LeafRouter[]::new));
  }

  /** Each column's resolution, given that of numbers. */
  private int[] resolutions(int ofNumbers, boolean withKeys) {
    return context.group().columns().stream()
        .map(context::column)
        .mapToInt(
            column ->
                isKey(column) && !withKeys
                    ? 1
                    : column.column().type() == ColumnType.TEXT
                        ? ColumnCodes.MAX_RESOLUTION
                        : ofNumbers)
        .toArray();
  }

  private boolean isKey(ColumnStatistics column) {
    double uniqueness =
        column.distinctCount() / Math.max(1, context.rowCount() * (1 - column.nullShare()));
    return column.column().type() == ColumnType.TEXT
        ? uniqueness > TEXT_KEY_SHARE
            && column.bins().stream()
                    .filter(bin -> bin.distinctCount() == 1)
                    .mapToDouble(ColumnStatistics.Bin::share)
                    .sum()
                < TEXT_KEY_SHARE
        : column.column().type() == ColumnType.INTEGER
            && uniqueness > INTEGER_KEY_SHARE
            && column.bins().size() <= MAX_KEY_BINS;
  }

  /** What is left of a place's share once its sample has what it can use. */
  private StorageSize treeRoom(RowMeasures rowMeasures, int leastSampleBytes) {
    StorageSize own = room.times(1.0 / places.size(), 1.0 / places.size());
    long columns =
        Attributes.columns(context, resolutions(RESOLUTIONS[0], isSmall)).stream()
            .filter(ColumnCodes::isSampled)
            .count();
    double values = (double) rowMeasures.located.length * (places.size() - 1 + columns);
    double bytesPerValue = isSmall ? BYTES_PER_VALUE_WITH_KEYS : BYTES_PER_VALUE;
    double share = rowMeasures.holdsPoints() ? SAMPLE_SHARE_WITH_POINTS : SAMPLE_SHARE_WITH_SHAPES;
    long sampleBytes =
        (long)
            Math.min(
                values * bytesPerValue,
                Math.min(
                    share * own.bytes(),
                    (double) own.bytes() - leastSampleBytes - LEAST_BYTES_PER_PLACE));
    return own.less(
        new StorageSize(
            leastSampleBytes + Math.max(0, sampleBytes),
            (long) Math.min(values, SAMPLE_HEAP_SHARE * own.heap())));
  }

  @Override
  public Optional<Tally<?>> tally() {
    return Optional.ofNullable(tally);
  }

  @Override
  public Synopsis build() {
    ByteWriter out = new ByteWriter();
    List<FittedTree> fitted = new ArrayList<>();
    StorageSize spare = room;
    for (int i = 0; i < places.size(); i++) {
      ClusterTree tree = trees.get(i);
      Place place = places.get(i);
      if (tally != null) {
        tree.recount(tally.counts()[i]);
      }
      fitted.add(
          new FittedTree(
              tree,
              treeRooms.get(i),
              cluster ->
                  requireNonNull(
                      place.geometryOf(context.sample().get(tree.order[cluster.from])))));
      out.writeRaw(fitted.get(i).bytes);
      spare = spare.less(fitted.get(i).used);
    }
    SampleFitter.EncodedSamples samples =
        bestSamples(new SampleFitter(context, fitted, finest), spare);
    out.writeRaw(samples.toBytes());
    int allowed = (int) (context.budget() - spare.less(samples.used()).bytes());
    return PlaceClusters.read(Arrays.copyOf(out.toBytes(), Math.max(out.size(), allowed)), context);
  }

  /** Keys are seldom asked for with a place, so they are the last to get what room is left. */
  private SampleFitter.EncodedSamples bestSamples(SampleFitter fitter, StorageSize spare) {
    List<int[]> choices = new ArrayList<>();
    Arrays.stream(RESOLUTIONS).forEach(numbers -> choices.add(resolutions(numbers, isSmall)));
    if (!isSmall) {
      choices.add(resolutions(ColumnCodes.MAX_RESOLUTION, true));
    }
    SampleFitter.EncodedSamples best = fitter.fit(choices.get(0), spare);
    double leastRows = NEARLY_ALL * best.rows();
    for (int i = 1; i < choices.size() && best.used().bytes() < spare.bytes() * NEARLY_ALL; i++) {
      SampleFitter.EncodedSamples finer = fitter.fit(choices.get(i), spare);
      if (finer.rows() < leastRows) {
        break;
      }
      best = finer;
    }
    return best;
  }
}

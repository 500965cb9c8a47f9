package dev.rangefinder.internal.kind.clusters.place;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.io.ByteWriter;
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
  /** Loaded, a synopsis may take eight times its budget, of which its bytes are one. */
  private static final double HEAP_PER_BYTE = 6.8;

  /** The heap of the objects round the arrays. */
  private static final int HEAP_PER_PLACE = 700;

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
  private final Room room;
  private final List<ClusterTree> trees = new ArrayList<>();
  private final List<Room> treeRooms = new ArrayList<>();
  private final @Nullable LeafTally tally;

  /** Grows the trees on the sample. */
  public PlaceClustersBuilder(BuildContext context) {
    this.context = context;
    places = context.group().places();
    int attributeCount = places.size() - 1 + context.group().columns().size();
    int fixedBytes = context.group().columns().size() + places.size() * (attributeCount + 8);
    checkArgument(
        context.budget() >= fixedBytes + places.size() * LEAST_BYTES_PER_PLACE,
        "clusters needs about %s more bytes of budget for these columns",
        2 * (fixedBytes + places.size() * LEAST_BYTES_PER_PLACE - context.budget()));
    isSmall =
        (double) context.rowCount() * attributeCount * places.size() * AMPLE_BYTES_PER_VALUE
            < context.budget();
    finest = Attributes.columns(context, resolutions(ColumnCodes.MAX_RESOLUTION, true));
    long fixedHeap =
        (long) places.size() * (HEAP_PER_PLACE + 32 * attributeCount)
            + context.group().columns().stream()
                .mapToLong(column -> 100 + 4L * context.column(column).bins().size())
                .sum();
    room =
        new Room(
            context.budget() - finest.size(),
            (long) (HEAP_PER_BYTE * context.budget()) - fixedHeap);
    for (Place place : places) {
      Footprints footprints = new Footprints(context.sample(), place);
      Room treeRoom = treeRoom(footprints, attributeCount + 8);
      treeRooms.add(treeRoom);
      trees.add(
          new ClusterTree(
              footprints,
              context.extent(place),
              FittedTree.maxLeaves(treeRoom),
              (int) treeRoom.bytes()));
    }
    tally =
        context.sample().size() == context.rowCount()
            ? null
            : LeafTally.over(
                IntStream.range(0, places.size())
                    .mapToObj(i -> Router.of(places.get(i), trees.get(i)))
                    .toArray(Router[]::new));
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
        ? uniqueness > 0.3
            && column.bins().stream()
                    .filter(bin -> bin.distinctCount() == 1)
                    .mapToDouble(ColumnStatistics.Bin::share)
                    .sum()
                < 0.3
        : column.column().type() == ColumnType.INTEGER
            && uniqueness > 0.99
            && column.bins().size() <= MAX_KEY_BINS;
  }

  /** What is left of a place's share once its sample has what it can use. */
  private Room treeRoom(Footprints footprints, int leastSampleBytes) {
    Room own = room.times(1.0 / places.size(), 1.0 / places.size());
    long columns =
        Attributes.columns(context, resolutions(RESOLUTIONS[0], isSmall)).stream()
            .filter(column -> column.size() > 2)
            .count();
    double values = (double) footprints.located.length * (places.size() - 1 + columns);
    double bytesPerValue = isSmall ? 1.1 : 0.5;
    double share = footprints.holdsPoints() ? SAMPLE_SHARE_WITH_POINTS : SAMPLE_SHARE_WITH_SHAPES;
    long sampleBytes =
        (long)
            Math.min(
                values * bytesPerValue,
                Math.min(
                    share * own.bytes(),
                    (double) own.bytes() - leastSampleBytes - LEAST_BYTES_PER_PLACE));
    return own.less(
        new Room(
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
    Room spare = room;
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
    SampleFitter.Samples samples = bestSamples(new SampleFitter(context, fitted, finest), spare);
    out.writeRaw(samples.toBytes());
    int allowed = (int) (context.budget() - spare.less(samples.used()).bytes());
    return PlaceClusters.read(Arrays.copyOf(out.toBytes(), Math.max(out.size(), allowed)), context);
  }

  /** Keys are seldom asked for with a place, so they are the last to get what room is left. */
  private SampleFitter.Samples bestSamples(SampleFitter fitter, Room spare) {
    List<int[]> choices = new ArrayList<>();
    Arrays.stream(RESOLUTIONS).forEach(numbers -> choices.add(resolutions(numbers, isSmall)));
    if (!isSmall) {
      choices.add(resolutions(ColumnCodes.MAX_RESOLUTION, true));
    }
    SampleFitter.Samples best = fitter.fit(choices.get(0), spare);
    double leastRows = 0.9 * best.rows();
    for (int i = 1; i < choices.size() && best.used().bytes() < spare.bytes() * 0.9; i++) {
      SampleFitter.Samples finer = fitter.fit(choices.get(i), spare);
      if (finer.rows() < leastRows) {
        break;
      }
      best = finer;
    }
    return best;
  }
}

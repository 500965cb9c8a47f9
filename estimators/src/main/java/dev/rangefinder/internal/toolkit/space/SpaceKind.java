package dev.rangefinder.internal.toolkit.space;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * A kind that describes the points of a {@link Space} and does not learn. Its stored form is the
 * space, followed by whatever its draft writes.
 */
public abstract class SpaceKind implements SynopsisKind {
  /** Bounds the coordinates that a build holds in memory. */
  private static final int MAX_SAMPLED_VALUES = 1 << 21;

  /** Enough for any kind's own header and one bucket or row, beside its share for dimensions. */
  private static final int LEAST_ROOM = 32;

  private static final int LEAST_ROOM_FOR_DIMENSION = 8;

  private final String name;
  private final int minDimensions;
  private final int maxDimensions;

  /** A place counts as two dimensions. */
  protected SpaceKind(String name, int minDimensions, int maxDimensions) {
    this.name = name;
    this.minDimensions = minDimensions;
    this.maxDimensions = maxDimensions;
  }

  /** A synopsis that has seen the sample. */
  @FunctionalInterface
  public interface Draft {
    /** The counters of the second pass, if there is one. */
    default Optional<Tally<?>> tally() {
      return Optional.empty();
    }

    /** Writes the finished synopsis, once the tally has been given every row. */
    void write(ByteWriter out);

    /** Returns a draft that is written from the counts of all rows. */
    static Draft counting(PointTally tally, BiConsumer<long[], ByteWriter> writer) {
      return new Draft() {
        @Override
        public Optional<Tally<?>> tally() {
          return Optional.of(tally);
        }

        @Override
        public void write(ByteWriter out) {
          writer.accept(tally.counts(), out);
        }
      };
    }
  }

  /** Starts a synopsis that writes at most {@code room} bytes. */
  protected abstract Draft draft(Space space, BuildContext context, int room);

  /** Reads what a draft wrote, from bytes that may be damaged. */
  protected abstract Distribution readDistribution(Space space, ByteReader in);

  @Override
  public String name() {
    return name;
  }

  @Override
  public String covers() {
    String count =
        minDimensions == maxDimensions
            ? "" + maxDimensions
            : minDimensions + " to " + maxDimensions;
    return count + " dimensions: a geometry has two, and a numeric, date or time column has one";
  }

  /** Each place by itself, since more dimensions would blur it; without places, all the numbers. */
  @Override
  public List<ColumnGroup> choose(ColumnGroup offered, List<Column> table) {
    return offered.places().isEmpty()
        ? Space.numericGroup(offered, table).stream()
            .filter(group -> group.columns().size() > 1 && canCover(group, table))
            .toList()
        : offered.places().stream().map(ColumnGroup::of).toList();
  }

  @Override
  public boolean canCover(ColumnGroup group, List<Column> table) {
    return hasDimensionsFor(group) && Space.numericGroup(group, table).equals(List.of(group));
  }

  @Override
  public SynopsisBuilder builder(BuildContext context) {
    Space space = Space.of(context);
    ByteWriter header = new ByteWriter();
    space.write(header);
    int room = context.budget() - header.size();
    checkArgument(
        room >= LEAST_ROOM + LEAST_ROOM_FOR_DIMENSION * space.dimensions(),
        "%s bytes are too few for %s in %s dimensions; raise the budget or name fewer columns",
        context.budget(),
        name,
        space.dimensions());
    Draft draft = draft(space, context, room);
    return new SynopsisBuilder() {
      @Override
      public Optional<Tally<?>> tally() {
        return draft.tally();
      }

      @Override
      public Synopsis build() {
        ByteWriter out = new ByteWriter().writeRaw(header.toBytes());
        draft.write(out);
        return read(out.toBytes(), context);
      }
    };
  }

  @Override
  public SpaceSynopsis read(byte[] bytes, SynopsisContext context) {
    checkArgument(hasDimensionsFor(context.group()), "%s covers %s", name, covers());
    ByteReader in = new ByteReader(bytes);
    Space space = Space.read(in, context);
    Distribution distribution = readDistribution(space, in);
    checkArgument(in.remaining() == 0, "bytes follow the synopsis");
    return new SpaceSynopsis(bytes.clone(), space, distribution);
  }

  /**
   * Some rows' points in random order.
   *
   * @param rows how many of the table's rows they stand for
   */
  public record Points(List<double[]> list, long rows) {}

  /** Returns the points of as much of the sample as memory allows. */
  protected static Points sampledPoints(Space space, BuildContext context) {
    int size = Math.min(context.sample().size(), MAX_SAMPLED_VALUES / space.dimensions());
    List<double[]> points =
        space.points(context.sample().subList(0, size), new Random(context.seed()));
    points.forEach(Box.unit(space.dimensions())::clamp);
    return new Points(
        points, Math.round((double) context.rowCount() * points.size() / Math.max(1, size)));
  }

  /** Returns what fits the budget, or less if a setting asks for that; 0 asks for no limit. */
  protected static int limit(int fitting, int asked) {
    return asked == 0 ? fitting : Math.min(fitting, asked);
  }

  private boolean hasDimensionsFor(ColumnGroup group) {
    int dimensions = 2 * group.places().size() + group.columns().size();
    return minDimensions <= dimensions && dimensions <= maxDimensions;
  }
}

package dev.rangefinder.internal.column;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.internal.toolkit.cell.TypicalShape;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.Ranks;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** The statistics of one column: its counts over all rows, and a histogram of the sample. */
public final class ColumnSummary implements ColumnStatistics {
  private static final long serialVersionUID = 1;
  private static final int WHOLE_POSITIONS = 1;
  private static final int ALL_POINTS = 2;
  private static final int HAS_SHAPE = 4;

  /** The stored code of a type is its index here, so this list may only grow at its end. */
  private static final List<ColumnType> TYPE_CODES =
      List.of(
          ColumnType.INTEGER,
          ColumnType.REAL,
          ColumnType.DATE,
          ColumnType.TIME,
          ColumnType.TIMESTAMP,
          ColumnType.BOOLEAN,
          ColumnType.TEXT,
          ColumnType.GEOMETRY,
          ColumnType.OTHER);

  private final Column column;
  private final Counts counts;
  private final TypicalShape shape;
  private final PositionScale scale;
  private final Histogram histogram;

  /** The share of the table for which one sampled row stands. */
  private final double unit;

  ColumnSummary(
      Column column, Counts counts, TypicalShape shape, PositionScale scale, Histogram histogram) {
    this.column = column;
    this.counts = counts;
    this.shape = shape;
    this.scale = scale;
    this.histogram = histogram;
    this.unit =
        counts.share(counts.values)
            / Math.max(1, Arrays.stream(histogram.counts()).asLongStream().sum());
  }

  @Override
  public Column column() {
    return column;
  }

  @Override
  public double nullShare() {
    return counts.share(counts.rows - counts.values - counts.setAside);
  }

  @Override
  public double setAsideShare() {
    return counts.share(counts.setAside);
  }

  @Override
  public double distinctCount() {
    return (double) counts.distinct;
  }

  /** Whether this is a geometry column that holds nothing but points. */
  public boolean allPoints() {
    return counts.allPoints;
  }

  /** What this column's geometries are like inside their boxes. */
  public TypicalShape shape() {
    return shape;
  }

  @Override
  public double position(@Nullable Object value) {
    return scale.position(value);
  }

  @Override
  public List<Interval> intervals(Region.Values values) {
    List<Interval> intervals = new ArrayList<>();
    for (PositionScale.Span span : scale.spans(values)) {
      Interval next = scale.interval(span);
      int last = intervals.size() - 1;
      if (next.low() > next.high()) {
        continue;
      }
      if (last >= 0 && next.low() <= intervals.get(last).high()) {
        intervals.set(last, new Interval(intervals.get(last).low(), next.high()));
      } else {
        intervals.add(next);
      }
    }
    return intervals;
  }

  @Override
  public List<Bin> bins() {
    return new Bins();
  }

  @Override
  public int binOf(double position) {
    return Math.min(histogram.firstReaching(position), histogram.size() - 1);
  }

  @Override
  public double[] coverage(Region region) {
    double[] coverage = new double[histogram.size() + 1];
    if (region instanceof Region.IsNull) {
      coverage[histogram.size()] = 1;
    } else if (region instanceof Region.Values values) {
      for (PositionScale.Span span : scale.spans(values)) {
        for (int bin = histogram.firstReaching(span.low());
            bin < histogram.size() && histogram.lows()[bin] <= span.high();
            bin++) {
          coverage[bin] = Math.min(1, coverage[bin] + histogram.coverage(bin, span));
        }
      }
    } else {
      checkArgument(!Regions.isAtom(region), "%s is not a condition on values", region);
      // In a simplified region the parts of an OR are disjoint.
      boolean isOr = region instanceof Region.Or;
      Arrays.fill(coverage, isOr ? 0 : 1);
      for (Region part : Regions.parts(region)) {
        double[] inner = coverage(part);
        Arrays.setAll(
            coverage,
            bin ->
                isOr
                    ? Math.min(1, coverage[bin] + inner[bin])
                    : region instanceof Region.Not
                        ? 1 - inner[bin]
                        : Math.min(coverage[bin], inner[bin]));
      }
    }
    return coverage;
  }

  @Override
  public double share(Region region) {
    return shareOfSimplified(Regions.simplify(region));
  }

  /** As {@link #share}, for a region that is already simplified. */
  public double shareOfSimplified(Region region) {
    if (region instanceof Region.Not not) {
      return 1 - shareOfSimplified(not.part());
    }
    double[] coverage = coverage(region);
    double share = nullShare() * coverage[histogram.size()];
    for (int bin = 0; bin < histogram.size(); bin++) {
      share += unit * histogram.counts()[bin] * coverage[bin];
    }
    return Math.min(1, share);
  }

  @Override
  public Ranks ranks() {
    return new HistogramRanks(scale, histogram, nullShare(), setAsideShare(), unit);
  }

  @Override
  public Region.Values valuesOf(int bin, int ordinal) {
    double low = histogram.lows()[bin];
    double high = histogram.highs()[bin];
    if (column.type() == ColumnType.TEXT) {
      Dictionary texts = scale.dictionary();
      return new Region.Texts(
          ordinal,
          ImmutableRangeSet.of(
              Range.closed(texts.entry((int) low / 2), texts.entry((int) high / 2))));
    }
    BigDecimal origin = BigDecimal.valueOf(scale.origin());
    return new Region.Numbers(
        ordinal,
        ImmutableRangeSet.of(
            Range.closed(
                BigDecimal.valueOf(low).add(origin), BigDecimal.valueOf(high).add(origin))));
  }

  /** Whether some values of a region share their bin with others, so that their rows are a mean. */
  public boolean isSharedBin(Region region) {
    return Arrays.stream(coverage(region)).anyMatch(share -> share > 0 && share < 1);
  }

  /** About the bytes of heap that this takes. */
  long heapSize() {
    return 330 + column.name().length() + 24L * histogram.size() + scale.dictionary().heapSize();
  }

  /** Appends the stored form. */
  public void write(ByteWriter out) {
    boolean isWhole = histogram.isWhole();
    out.writeString(column.name()).writeByte(TYPE_CODES.indexOf(column.type()));
    boolean hasShape = !shape.equals(TypicalShape.BOX);
    out.writeByte(
        (isWhole ? WHOLE_POSITIONS : 0)
            | (counts.allPoints ? ALL_POINTS : 0)
            | (hasShape ? HAS_SHAPE : 0));
    if (hasShape) {
      shape.write(out);
    }
    out.writeUnsigned(counts.rows - counts.values).writeUnsigned(counts.setAside);
    out.writeUnsigned(counts.distinct).writeSigned(scale.origin());
    scale.dictionary().write(out);
    histogram.write(out, isWhole);
  }

  /** Reads what {@link #write} wrote for a table of so many rows. */
  public static ColumnSummary read(ByteReader in, long rows) {
    Column column = new Column(in.readString(), TYPE_CODES.get(in.readIndex(TYPE_CODES.size())));
    int flags = in.readByte();
    TypicalShape shape = (flags & HAS_SHAPE) != 0 ? TypicalShape.read(in) : TypicalShape.BOX;
    long missing = in.readAtMost(rows);
    Counts counts =
        new Counts(
            rows,
            rows - missing,
            in.readAtMost(missing),
            in.readAtMost(Long.MAX_VALUE),
            (flags & ALL_POINTS) != 0);
    PositionScale scale = new PositionScale(column.type(), in.readSigned(), Dictionary.read(in));
    Histogram histogram = Histogram.read(in, (flags & WHOLE_POSITIONS) != 0);
    checkArgument(
        column.type() != ColumnType.TEXT
            || histogram.size() == 0
            || (histogram.lows()[0] >= 0
                && histogram.highs()[histogram.size() - 1] < 2 * scale.dictionary().size()),
        "a histogram runs past its texts");
    return new ColumnSummary(column, counts, shape, scale, histogram);
  }

  /** How many of the counted rows hold a value, and how many are set aside; the rest are NULL. */
  record Counts(long rows, long values, long setAside, long distinct, boolean allPoints)
      implements Serializable {
    double share(long count) {
      return rows == 0 ? 0 : (double) count / rows;
    }
  }

  private final class Bins extends AbstractList<Bin> implements RandomAccess {
    @Override
    public Bin get(int bin) {
      return new Bin(
          histogram.lows()[bin],
          histogram.highs()[bin],
          unit * histogram.counts()[bin],
          histogram.distinct()[bin]);
    }

    @Override
    public int size() {
      return histogram.size();
    }
  }
}

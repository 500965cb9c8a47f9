package dev.rangefinder.internal.survey;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** The first pass over a table. Its result depends on the rows, their parts and the seed alone. */
public final class Survey implements Tally<Survey> {
  /** The most rows that the sample holds. */
  public static final int MAX_SAMPLE_ROWS = 300_000;

  private static final long serialVersionUID = 1;

  private final RowCodec codec;
  private final long seed;
  private final ColumnSurvey[] columns;
  private final SurveySample sample;
  private long rowCount;
  private transient @Nullable List<byte[]> packedRows;

  /**
   * Starts a survey whose sample has at most {@code sampleRows} rows.
   *
   * @param sharesSample whether forks stay in this process, and so can fill one sample together
   */
  public Survey(List<Column> columns, long seed, int sampleRows, boolean sharesSample) {
    this(
        new RowCodec(List.copyOf(columns)),
        seed,
        new SurveySample(new RowCodec(List.copyOf(columns)), sampleRows, sharesSample));
  }

  private Survey(RowCodec codec, long seed, SurveySample sample) {
    this.codec = codec;
    this.seed = seed;
    this.sample = sample;
    this.columns = codec.columns().stream().map(ColumnSurvey::new).toArray(ColumnSurvey[]::new);
  }

  @Override
  public Survey fork(int part) {
    return new Survey(codec, Hashes.mix(Hashes.mix(seed) + part), sample.fork());
  }

  @Override
  public void add(@Nullable Object[] row) {
    checkArgument(
        row.length == columns.length,
        "a row has %s values, but the table has %s columns",
        row.length,
        columns.length);
    // The values so far go into the ticket. By its position alone, two tables whose rows match in
    // order, such as requests and replies, would sample each other's partners.
    long draw = seed + rowCount++;
    for (int i = 0; i < columns.length; i++) {
      Object value = row[i];
      if (value != null) {
        columns[i].add(value);
      }
      draw += columns[i].repeatableHashSum();
    }
    sample.offer(Hashes.mix(draw), row);
  }

  @Override
  public void merge(Survey other) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].merge(other.columns[i]);
    }
    sample.merge(other.sample);
    rowCount += other.rowCount;
  }

  /** The number of rows seen. */
  public long rowCount() {
    return rowCount;
  }

  /** A hash of all values, which depends neither on the order of the rows nor on their parts. */
  public long fingerprint() {
    long hash = rowCount;
    for (ColumnSurvey column : columns) {
      hash = Hashes.mix(hash) + column.hashSum();
    }
    return hash;
  }

  /** The table's columns. */
  public List<Column> columns() {
    return codec.columns();
  }

  /** What was found in one column. */
  public ColumnSurvey column(int ordinal) {
    return columns[ordinal];
  }

  /** The box round a place in all rows. */
  public Envelope extent(Place place) {
    if (place instanceof Place.Shape shape) {
      return columns[shape.column()].extent();
    }
    List<Number> x = columns[place.columns().get(0)].extremes();
    List<Number> y = columns[place.columns().get(1)].extremes();
    return x.isEmpty() || y.isEmpty()
        ? new Envelope()
        : new Envelope(
            x.get(0).doubleValue(),
            x.get(1).doubleValue(),
            y.get(0).doubleValue(),
            y.get(1).doubleValue());
  }

  /** The sample, in random order. Call this only when the pass has ended. */
  public List<@Nullable Object[]> sample() {
    return Lists.transform(packedRows(), bytes -> codec.unpack(bytes, true));
  }

  /** The same rows with their geometries left NULL, which is quicker to read. */
  public List<@Nullable Object[]> sampleWithoutGeometry() {
    return Lists.transform(packedRows(), bytes -> codec.unpack(bytes, false));
  }

  private synchronized List<byte[]> packedRows() {
    if (packedRows == null) {
      packedRows = sample.packedRows();
    }
    return packedRows;
  }
}

package dev.rangefinder.internal.rows;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows of a table, on which a query's own conditions are run. The first {@link #uniformRows} are a
 * uniform sample in random order. The others are kept because sampled rows of linked tables refer
 * to them. Columns are unpacked when first read. Immutable and thread-safe.
 */
public final class RowSample {
  /** More rows would slow planning down more than they would help it. */
  public static final int MAX_ROWS = 20_000;

  /** No rows, as in statistics of format 1. */
  public static final RowSample NONE =
      new RowSample(List.of(), 0, 0, 0, List.of(), new byte[0], List.of());

  /** A weight is kept to 3%. */
  private static final double WEIGHT_STEPS_PER_E = 16;

  private final List<Column> columns;
  private final long fingerprint;
  private final int size;
  private final int uniformRows;
  private final List<CodedColumn> coded;
  private final byte[] weights;
  private final List<Link> links;

  /** All that is here can be unpacked again, so the collector may drop it. */
  private final Map<Object, SoftReference<Object>> unpacked = new ConcurrentHashMap<>();

  /**
   * A column's bytes, which are none if it is left out.
   *
   * @param coordinates for a column of points, the two columns that repeat it and so stand for it
   */
  record CodedColumn(byte[] bytes, List<Integer> coordinates) {}

  RowSample(
      List<Column> columns,
      long fingerprint,
      int size,
      int uniformRows,
      List<CodedColumn> coded,
      byte[] weights,
      List<Link> links) {
    this.columns = columns;
    this.fingerprint = fingerprint;
    this.size = size;
    this.uniformRows = uniformRows;
    this.coded = coded;
    this.weights = weights;
    this.links = links;
  }

  /**
   * Packs rows of {@link StoredValues}.
   *
   * @param unseen for each row, how many rows that are not stored it stands for; empty if all rows
   *     are uniform
   */
  public static RowSample of(
      SampleLayout layout,
      List<@Nullable Object[]> rows,
      int uniformRows,
      double[] unseen,
      List<Link> links) {
    List<CodedColumn> coded = new ArrayList<>();
    for (int i = 0; i < layout.columns().size(); i++) {
      int column = i;
      List<Integer> coordinates = layout.coordinates().getOrDefault(i, List.of());
      coded.add(
          new CodedColumn(
              layout.omitted().contains(i) || !coordinates.isEmpty()
                  ? new byte[0]
                  : StoredValues.write(
                      layout.columns().get(i).type(), Lists.transform(rows, row -> row[column])),
              coordinates));
    }
    List<@Nullable Object> steps = new ArrayList<>();
    Arrays.stream(unseen)
        .forEach(weight -> steps.add(Math.round(WEIGHT_STEPS_PER_E * Math.log1p(weight))));
    return new RowSample(
        layout.columns(),
        layout.fingerprint(),
        rows.size(),
        uniformRows,
        coded,
        steps.isEmpty() ? new byte[0] : StoredValues.write(ColumnType.INTEGER, steps),
        links);
  }

  /** The number of rows. */
  public int size() {
    return size;
  }

  /** How many of the first rows are a uniform sample. */
  public int uniformRows() {
    return uniformRows;
  }

  /** A hash of all the table's rows, by which links know it. */
  public long fingerprint() {
    return fingerprint;
  }

  /** The links. */
  public List<Link> links() {
    return links;
  }

  /** Whether there are rows, and they hold all these columns. */
  public boolean holds(Collection<Integer> ordinals) {
    return size > 0
        && ordinals.stream()
            .map(coded::get)
            .allMatch(column -> column.bytes.length > 0 || !column.coordinates.isEmpty());
  }

  /** One column. */
  public SampleColumn column(int ordinal) {
    return cached(
        ordinal,
        () -> {
          CodedColumn column = coded.get(ordinal);
          if (column.coordinates.isEmpty()) {
            return StoredValues.read(columns.get(ordinal).type(), column.bytes, size);
          }
          Place place = Place.of(column.coordinates.get(0), column.coordinates.get(1));
          return SampleColumn.unsorted(
              IntStream.range(0, size)
                  .mapToObj(reader(place.columns()))
                  .map(place::geometryOf)
                  .toList());
        });
  }

  /**
   * Returns a reader of rows that fills only some columns of one reused array. It is for one
   * thread.
   */
  public IntFunction<@Nullable Object[]> reader(Collection<Integer> ordinals) {
    int[] read = Ints.toArray(ordinals);
    SampleColumn[] values = Arrays.stream(read).mapToObj(this::column).toArray(SampleColumn[]::new);
    @Nullable Object[] row = new Object[columns.size()];
    return index -> {
      for (int i = 0; i < read.length; i++) {
        row[read[i]] = values[i].get(index);
      }
      return row;
    };
  }

  /** For each row, in proportion to how many rows that are not stored it stands for. */
  public double[] unseenWeights() {
    return cached(
        "weights",
        () -> {
          double[] unseen = new double[size];
          if (weights.length == 0) {
            Arrays.fill(unseen, 1);
          } else {
            SampleColumn steps = StoredValues.read(ColumnType.INTEGER, weights, size);
            Arrays.setAll(
                unseen,
                row ->
                    Math.expm1(
                        Doubles.constrainToRange(
                            steps.whole(row) / WEIGHT_STEPS_PER_E, 0, Long.SIZE)));
          }
          return unseen;
        });
  }

  /** Each row's hash of some columns. */
  public long[] keys(List<Integer> ordinals) {
    return cached(
        ordinals,
        () ->
            IntStream.range(0, size)
                .mapToObj(reader(ordinals))
                .mapToLong(row -> KeyHashes.of(row, ordinals))
                .toArray());
  }

  /** Each row's partners by a key, or the first rows' partners in each ring round their place. */
  public long[] counts(Link link) {
    return cached(
        link,
        () ->
            link.isByPlace() ? link.ringCounts(uniformRows) : link.keyCounts(keys(link.columns())));
  }

  /** Returns what was worked out from these rows under a key, or works it out. */
  @SuppressWarnings("unchecked") // Each class of key has one class of value.
  public <T> T cached(Object key, Supplier<T> maker) {
    SoftReference<Object> known = unpacked.get(key);
    Object value = known == null ? null : known.get();
    if (value == null) {
      value = maker.get();
      unpacked.put(key, new SoftReference<>(value));
    }
    return (T) value;
  }

  /** Appends the stored form. */
  public void write(ByteWriter out) {
    out.writeUnsigned(size);
    if (size > 0) {
      out.writeUnsigned(uniformRows).writeLong(fingerprint).writeBytes(weights);
      coded.forEach(column -> writeOrdinals(out.writeBytes(column.bytes), column.coordinates));
      out.writeUnsigned(links.size());
      for (Link link : links) {
        writeOrdinals(
            out.writeLong(link.partner()).writeString(link.partnerName()), link.columns());
        writeOrdinals(out, link.partnerColumns());
        out.writeDecimal(link.reach()).writeDecimal(link.countedShare()).writeBytes(link.coded());
      }
    }
  }

  private static void writeOrdinals(ByteWriter out, List<Integer> ordinals) {
    out.writeUnsigned(ordinals.size());
    ordinals.forEach(out::writeUnsigned);
  }

  /** The length of the stored form. */
  public int storedBytes() {
    ByteWriter out = new ByteWriter();
    write(out);
    return out.size();
  }

  /** Reads what {@link #write} wrote for a table. */
  public static RowSample read(ByteReader in, List<Column> columns, long tableRows) {
    int size = (int) in.readAtMost(Math.min(MAX_ROWS, tableRows));
    if (size == 0) {
      return NONE;
    }
    int uniformRows = (int) in.readAtMost(size);
    long fingerprint = in.readLong();
    byte[] weights = in.readBytes();
    List<CodedColumn> coded = new ArrayList<>();
    for (Column column : columns) {
      byte[] bytes = in.readBytes();
      List<Integer> coordinates = readOrdinals(in, columns.size());
      checkArgument(
          coordinates.isEmpty()
              || (column.type() == ColumnType.GEOMETRY
                  && coordinates.size() == 2
                  && coordinates.stream().allMatch(c -> columns.get(c).type().isNumeric())),
          "a sampled point has no coordinates");
      coded.add(new CodedColumn(bytes, coordinates));
    }
    List<Link> links = new ArrayList<>();
    for (int count = in.readLength(); count > 0; count--) {
      Link link =
          new Link(
              in.readLong(),
              in.readString(),
              readOrdinals(in, columns.size()),
              readOrdinals(in, Integer.MAX_VALUE),
              in.readDecimal(),
              in.readDecimal(),
              in.readBytes());
      checkArgument(
          !link.columns().isEmpty() && Double.isFinite(link.reach()) && link.countedShare() > 0,
          "a link is damaged");
      links.add(link);
    }
    checkArgument(
        coded.stream()
            .flatMap(column -> column.coordinates.stream())
            .allMatch(c -> coded.get(c).bytes.length > 0),
        "a sampled point has no coordinates");
    checkArgument(uniformRows > 0, "a sample has no uniform rows");
    return new RowSample(
        List.copyOf(columns), fingerprint, size, uniformRows, coded, weights, List.copyOf(links));
  }

  private static List<Integer> readOrdinals(ByteReader in, int columns) {
    return IntStream.range(0, in.readLength()).mapToObj(i -> in.readIndex(columns)).toList();
  }
}

package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.rows.NameMap;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.rows.StoredRows;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The stored form of a table's statistics. Numbers are variable-length, and a list follows its
 * length.
 *
 * <pre>
 * version | rows | counted rows | budget | columns | aliases | synopses | rows | corrections, if any
 * rows:     sample | names; version 1 has none
 * name:     column | place | the map's own bytes
 * alias:    x | y | column of points
 * synopsis: kind | places | columns | the kind's own bytes
 * place:    a list of one or two columns
 * </pre>
 */
public final class SummaryCodec {
  /** The most bytes that the length of a synopsis adds to it. */
  public static final int LENGTH_BYTES = 4;

  /** The most columns that a table may have. */
  public static final int MAX_COLUMNS = 1000;

  /** The largest budget. */
  public static final int MAX_BUDGET = 64 << 20;

  private static final int VERSION = 2;

  private SummaryCodec() {}

  /** Returns the stored form. */
  public static byte[] write(BaseStatistics base, List<GroupSynopsis> groupSynopses) {
    ByteWriter out = new ByteWriter().writeUnsigned(VERSION);
    out.writeUnsigned(base.rowCount())
        .writeUnsigned(base.countedRows())
        .writeUnsigned(base.budget());
    out.writeUnsigned(base.columns().size());
    base.columns().forEach(column -> column.write(out));
    out.writeUnsigned(base.aliases().size());
    for (PointAlias alias : base.aliases()) {
      out.writeUnsigned(alias.coordinates().x())
          .writeUnsigned(alias.coordinates().y())
          .writeUnsigned(alias.points().column());
    }
    out.writeUnsigned(groupSynopses.size());
    for (GroupSynopsis covering : groupSynopses) {
      writeHead(out, covering.kind(), covering.group());
      out.writeBytes(covering.synopsis().toBytes());
    }
    base.rows().sample().write(out);
    writeNames(out, base.rows().names());
    return out.toBytes();
  }

  private static void writeNames(ByteWriter out, List<NameMap> names) {
    out.writeUnsigned(names.size());
    for (NameMap map : names) {
      writeOrdinals(out.writeUnsigned(map.column()), map.place().columns());
      map.write(out);
    }
  }

  /** The bytes that some maps of names take. */
  public static int storedBytes(List<NameMap> names) {
    ByteWriter out = new ByteWriter();
    writeNames(out, names);
    return out.size();
  }

  /** The most bytes that are stored with a synopsis, besides its own. */
  public static int overhead(String kind, ColumnGroup group) {
    ByteWriter out = new ByteWriter();
    writeHead(out, kind, group);
    return out.size() + LENGTH_BYTES;
  }

  private static void writeHead(ByteWriter out, String kind, ColumnGroup group) {
    out.writeString(kind).writeUnsigned(group.places().size());
    group.places().forEach(place -> writeOrdinals(out, place.columns()));
    writeOrdinals(out, group.columns());
  }

  private static void writeOrdinals(ByteWriter out, List<Integer> ordinals) {
    out.writeUnsigned(ordinals.size());
    ordinals.forEach(out::writeUnsigned);
  }

  static TableSummary read(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    long version = in.readUnsigned();
    checkArgument(
        version >= 1 && version <= VERSION,
        "version %s of the statistics is not known to this release",
        version);
    long rowCount = in.readAtMost(Long.MAX_VALUE);
    long countedRows = in.readAtMost(rowCount);
    int budget = (int) in.readAtMost(MAX_BUDGET);
    List<ColumnSummary> columns = readList(in, () -> ColumnSummary.read(in, countedRows));
    List<PointAlias> aliases =
        readList(
            in,
            () ->
                new PointAlias(
                    new Place.Coordinates(
                        readColumn(in, columns, ColumnType::isNumeric),
                        readColumn(in, columns, ColumnType::isNumeric)),
                    new Place.Shape(readColumn(in, columns, ColumnType.GEOMETRY::equals))));
    BaseStatistics base = new BaseStatistics(rowCount, countedRows, budget, columns, aliases);
    List<GroupSynopsis> groupSynopses = readList(in, () -> readSynopsis(in, base));
    TableSummary summary =
        new TableSummary(version == 1 ? base : base.with(readRows(in, base)), groupSynopses);
    Corrections corrections = Corrections.read(in, summary.columns(), rowCount);
    checkArgument(in.remaining() == 0, "bytes follow the end of the statistics");
    return summary.with(groupSynopses, corrections);
  }

  private static StoredRows readRows(ByteReader in, BaseStatistics base) {
    List<ColumnSummary> columns = base.columns();
    return new StoredRows(
        RowSample.read(in, Lists.transform(columns, ColumnSummary::column), base.rowCount()),
        readList(
            in,
            () ->
                NameMap.read(
                    readColumn(in, columns, ColumnType::isOrdered), readPlace(in, columns), in)));
  }

  private static GroupSynopsis readSynopsis(ByteReader in, BaseStatistics base) {
    SynopsisKind kind = Kinds.named(in.readString());
    ColumnGroup group =
        new ColumnGroup(
            readList(in, () -> readPlace(in, base.columns())),
            readList(in, () -> readColumn(in, base.columns(), ColumnType::isOrdered)));
    return new GroupSynopsis(kind.name(), group, kind.read(in.readBytes(), base.contextOf(group)));
  }

  private static Place readPlace(ByteReader in, List<ColumnSummary> columns) {
    long size = in.readUnsigned();
    checkArgument(size == 1 || size == 2, "a place has %s columns", size);
    return size == 1
        ? Place.of(readColumn(in, columns, ColumnType.GEOMETRY::equals))
        : Place.of(
            readColumn(in, columns, ColumnType::isNumeric),
            readColumn(in, columns, ColumnType::isNumeric));
  }

  private static int readColumn(
      ByteReader in, List<ColumnSummary> columns, Predicate<ColumnType> isFit) {
    int ordinal = in.readIndex(columns.size());
    checkArgument(
        isFit.test(columns.get(ordinal).column().type()), "column %s has the wrong type", ordinal);
    return ordinal;
  }

  private static <T> List<T> readList(ByteReader in, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (long count = in.readAtMost(MAX_COLUMNS); count > 0; count--) {
      items.add(item.get());
    }
    return List.copyOf(items);
  }
}

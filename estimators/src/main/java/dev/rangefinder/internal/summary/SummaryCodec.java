package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.io.ByteReader;
import dev.rangefinder.internal.io.ByteWriter;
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
 * version | rows | counted rows | budget | columns | aliases | synopses | corrections, if any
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

  private static final int VERSION = 1;

  private SummaryCodec() {}

  /** Returns the stored form. */
  public static byte[] write(Frame frame, List<Member> members) {
    ByteWriter out = new ByteWriter().writeUnsigned(VERSION);
    out.writeUnsigned(frame.rowCount())
        .writeUnsigned(frame.countedRows())
        .writeUnsigned(frame.budget());
    out.writeUnsigned(frame.columns().size());
    frame.columns().forEach(column -> column.write(out));
    out.writeUnsigned(frame.aliases().size());
    for (Alias alias : frame.aliases()) {
      out.writeUnsigned(alias.coordinates().x())
          .writeUnsigned(alias.coordinates().y())
          .writeUnsigned(alias.points().column());
    }
    out.writeUnsigned(members.size());
    for (Member member : members) {
      writeHead(out, member.kind(), member.group());
      out.writeBytes(member.synopsis().toBytes());
    }
    return out.toBytes();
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
        version == VERSION, "version %s of the statistics is not known to this release", version);
    long rowCount = in.readAtMost(Long.MAX_VALUE);
    long countedRows = in.readAtMost(rowCount);
    int budget = (int) in.readAtMost(MAX_BUDGET);
    List<ColumnSummary> columns = readList(in, () -> ColumnSummary.read(in, countedRows));
    List<Alias> aliases =
        readList(
            in,
            () ->
                new Alias(
                    new Place.Coordinates(
                        readColumn(in, columns, ColumnType::isNumeric),
                        readColumn(in, columns, ColumnType::isNumeric)),
                    new Place.Shape(readColumn(in, columns, ColumnType.GEOMETRY::equals))));
    Frame frame = new Frame(rowCount, countedRows, budget, columns, aliases);
    List<Member> members = readList(in, () -> readMember(in, frame));
    TableSummary summary = new TableSummary(frame, members);
    Corrections corrections = Corrections.read(in, summary.columns(), rowCount);
    checkArgument(in.remaining() == 0, "bytes follow the end of the statistics");
    return summary.with(members, corrections);
  }

  private static Member readMember(ByteReader in, Frame frame) {
    SynopsisKind kind = Kinds.named(in.readString());
    ColumnGroup group =
        new ColumnGroup(
            readList(in, () -> readPlace(in, frame.columns())),
            readList(in, () -> readColumn(in, frame.columns(), ColumnType::isOrdered)));
    return new Member(kind.name(), group, kind.read(in.readBytes(), frame.contextOf(group)));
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

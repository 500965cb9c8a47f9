package dev.rangefinder.spark.internal;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import dev.rangefinder.table.ColumnType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/** The plain ways to write each type in a string or binary column. */
final class Spellings {
  static final List<ColumnType> NARROWEST_FIRST =
      List.of(
          ColumnType.BOOLEAN,
          ColumnType.INTEGER,
          ColumnType.REAL,
          ColumnType.DATE,
          ColumnType.TIME,
          ColumnType.TIMESTAMP,
          ColumnType.GEOMETRY,
          ColumnType.TEXT);

  /** With a leading zero or more digits, a number is a code, such as {@code 00501}. */
  private static final String WHOLE = "-?(?:0|[1-9]\\d{0,18})";

  private static final String DAY = "\\d{4}-\\d\\d-\\d\\d";
  private static final String CLOCK = "\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?";
  private static final String ZONE = "(?:Z|[-+]\\d\\d:\\d\\d)";
  private static final int DAY_LENGTH = "1970-01-01".length();
  private static final int WKB_HEAD_BYTES = 9;
  private static final Pattern ZONED = Pattern.compile(".*" + CLOCK + ZONE);
  private static final Pattern SRID = Pattern.compile("(?i)^SRID=-?\\d+;");
  private static final Pattern WKB =
      Pattern.compile(
          "(?i)(?:01(?:0[1-7]00|[EDB].0[37B])00.0|00.000(?:000[1-7]|0[37B][EDB].)).{8}");
  private static final Pattern WKT =
      Pattern.compile(
          "(?i)(?:SRID=-?\\d+;\\s*)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)"
              + "\\s*Z?M?\\s*(?:\\(|EMPTY)");
  private static final Map<ColumnType, Pattern> PATTERNS =
      Map.of(
          ColumnType.BOOLEAN, Pattern.compile("(?i)true|false"),
          ColumnType.INTEGER, Pattern.compile(WHOLE),
          ColumnType.REAL,
              Pattern.compile(
                  "(?:"
                      + WHOLE
                      + "|(?:"
                      + WHOLE
                      + "|-?)\\.\\d+)(?:[eE][-+]?\\d{1,3})?|NaN|-?Infinity"),
          ColumnType.DATE, Pattern.compile(DAY),
          ColumnType.TIME, Pattern.compile(CLOCK),
          ColumnType.TIMESTAMP, Pattern.compile(DAY + "(?:[T ]" + CLOCK + ZONE + "?)?"));

  private Spellings() {}

  /** Whether a value looks like one of a type. The rest is checked when it is read. */
  static boolean fits(Object value, ColumnType type) {
    if (type == ColumnType.GEOMETRY && value instanceof byte[] bytes) {
      return WKB.matcher(HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, WKB_HEAD_BYTES)))
          .matches();
    }
    if (!(value instanceof String padded) || type == ColumnType.TEXT) {
      return type == ColumnType.TEXT;
    }
    String text = padded.strip();
    if (type == ColumnType.GEOMETRY) {
      return WKT.matcher(text).lookingAt() || WKB.matcher(text).lookingAt();
    }
    return requireNonNull(PATTERNS.get(type)).matcher(text).matches()
        && (type != ColumnType.INTEGER || Longs.tryParse(text) != null);
  }

  /**
   * Reads text as a type other than text, in the class that the type names; blank text is NULL.
   *
   * @throws IllegalArgumentException if it is no such value
   */
  static @Nullable Object read(String padded, ColumnType type) {
    String text = padded.strip();
    if (text.isEmpty()) {
      return null;
    }
    try {
      return switch (type) {
        case INTEGER -> Long.valueOf(text);
        case REAL -> Double.valueOf(text);
        case DATE -> Long.valueOf(LocalDate.parse(text).toEpochDay());
        case TIME -> Long.valueOf(LocalTime.parse(text).getLong(ChronoField.MILLI_OF_DAY));
        case TIMESTAMP -> Long.valueOf(instant(text).toEpochMilli());
        case BOOLEAN -> {
          checkArgument(fits(text, type), "it is neither true nor false");
          yield Boolean.valueOf(text);
        }
        case GEOMETRY ->
            text.startsWith("0")
                ? readWkb(HexFormat.of().parseHex(text))
                : new WKTReader().read(SRID.matcher(text).replaceFirst(""));
        case TEXT, OTHER -> padded;
      };
    } catch (DateTimeException | ParseException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  static Geometry readWkb(byte[] bytes) {
    try {
      return new WKBReader().read(bytes);
    } catch (ParseException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private static Instant instant(String text) {
    String iso = text.length() == DAY_LENGTH ? text + "T00:00" : text.replace(' ', 'T');
    return ZONED.matcher(iso).matches()
        ? OffsetDateTime.parse(iso).toInstant()
        : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
  }
}

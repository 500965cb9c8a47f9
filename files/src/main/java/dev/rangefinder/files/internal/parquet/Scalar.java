package dev.rangefinder.files.internal.parquet;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.internal.value.Wkb;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.locationtech.jts.geom.Geometry;

/**
 * How the values of a leaf are read.
 *
 * @param value reads a value of the class that {@code type} names
 * @param exact reads it with nothing lost, as a number, a boolean or a string
 */
record Scalar(
    ColumnType type, Function<ColumnReader, Object> value, Function<ColumnReader, Object> exact) {
  private static final long MILLIS_IN_DAY = 86_400_000;
  private static final long MICROS_IN_MILLI = 1_000;
  private static final long NANOS_IN_MILLI = 1_000_000;
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int FIRST_DAY = (int) LocalDate.of(1, 1, 1).toEpochDay();
  private static final int LAST_DAY = (int) LocalDate.of(9999, 12, 31).toEpochDay();

  /** The widest decimal of any engine has 76 digits. */
  private static final int LARGEST_SCALE = 100;

  static Scalar of(SchemaNode node) {
    SchemaElement leaf = node.element();
    Type stored = leaf.getType();
    return switch (node.meaning()) {
      case "STRING", "UTF8", "ENUM", "JSON" ->
          plain(ColumnType.TEXT, in -> UserText.composed(in.getBinary().toStringUsingUTF8()));
      case "GEOMETRY", "GEOGRAPHY" -> geometry();
      case "DECIMAL" -> decimal(leaf);
      case "DATE" -> date();
      case "TIME", "TIME_MILLIS", "TIME_MICROS" -> time(stored, ticksInMilli(leaf));
      case "TIMESTAMP", "TIMESTAMP_MILLIS", "TIMESTAMP_MICROS" -> timestamp(ticksInMilli(leaf));
      case "UINT_8", "UINT_16", "UINT_32", "UINT_64" -> unsigned(stored);
      case "UUID" -> plain(ColumnType.TEXT, Scalar::uuid);
      case "FLOAT16" -> plain(ColumnType.REAL, Scalar::halfFloat);
      default -> unannotated(stored);
    };
  }

  static Scalar geometry() {
    Function<ColumnReader, Geometry> read = in -> Wkb.read(in.getBinary().getBytesUnsafe());
    return new Scalar(ColumnType.GEOMETRY, read::apply, read.andThen(Geometry::toText));
  }

  private static Scalar plain(ColumnType type, Function<ColumnReader, Object> value) {
    return new Scalar(type, value, value);
  }

  private static Scalar unannotated(Type stored) {
    return switch (stored) {
      case BOOLEAN -> plain(ColumnType.BOOLEAN, ColumnReader::getBoolean);
      case INT32 -> plain(ColumnType.INTEGER, in -> (long) in.getInteger());
      case INT64 -> plain(ColumnType.INTEGER, ColumnReader::getLong);
      case FLOAT ->
          new Scalar(ColumnType.REAL, in -> (double) in.getFloat(), ColumnReader::getFloat);
      case DOUBLE -> plain(ColumnType.REAL, ColumnReader::getDouble);
      case INT96 -> timestamp(Scalar::julianMillis);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          plain(ColumnType.OTHER, in -> HexFormat.of().formatHex(in.getBinary().getBytesUnsafe()));
    };
  }

  private static Scalar unsigned(Type stored) {
    if (stored == Type.INT32) {
      return plain(ColumnType.INTEGER, in -> Integer.toUnsignedLong(in.getInteger()));
    }
    return new Scalar(
        ColumnType.INTEGER,
        in -> {
          checkArgument(
              in.getLong() >= 0, "the number is too large for BIGINT. Say --type COLUMN=text");
          return in.getLong();
        },
        in -> new BigInteger(Long.toUnsignedString(in.getLong())));
  }

  private static Scalar decimal(SchemaElement leaf) {
    boolean isLogical = leaf.isSetLogicalType() && leaf.getLogicalType().isSetDECIMAL();
    int scale = isLogical ? leaf.getLogicalType().getDECIMAL().getScale() : leaf.getScale();
    checkArgument(
        scale >= -LARGEST_SCALE && scale <= LARGEST_SCALE, "a decimal has the scale %s", scale);
    Function<ColumnReader, BigDecimal> read =
        switch (leaf.getType()) {
          case INT32 -> in -> BigDecimal.valueOf(in.getInteger(), scale);
          case INT64 -> in -> BigDecimal.valueOf(in.getLong(), scale);
          default -> in -> new BigDecimal(new BigInteger(in.getBinary().getBytesUnsafe()), scale);
        };
    return new Scalar(ColumnType.REAL, read.andThen(BigDecimal::doubleValue), read::apply);
  }

  private static long ticksInMilli(SchemaElement leaf) {
    LogicalType logical = leaf.getLogicalType();
    if (logical == null || logical.getSetField() == null) {
      return leaf.getConverted_type().name().endsWith("MILLIS") ? 1 : MICROS_IN_MILLI;
    }
    TimeUnit unit =
        logical.isSetTIME() ? logical.getTIME().getUnit() : logical.getTIMESTAMP().getUnit();
    return unit.isSetMILLIS() ? 1 : unit.isSetMICROS() ? MICROS_IN_MILLI : NANOS_IN_MILLI;
  }

  private static Scalar time(Type stored, long ticks) {
    Function<ColumnReader, Integer> millis =
        stored == Type.INT32 ? ColumnReader::getInteger : in -> (int) (in.getLong() / ticks);
    return new Scalar(
        ColumnType.TIME,
        millis::apply,
        millis.andThen(at -> LocalTime.ofNanoOfDay(at * NANOS_IN_MILLI).toString()));
  }

  /** DuckDB writes infinity as the largest number. SQL has none, so the ends of its range serve. */
  private static Scalar date() {
    Function<ColumnReader, Integer> days =
        in ->
            switch (in.getInteger()) {
              case Integer.MAX_VALUE -> LAST_DAY;
              case -Integer.MAX_VALUE, Integer.MIN_VALUE -> FIRST_DAY;
              default -> in.getInteger();
            };
    return new Scalar(
        ColumnType.DATE, days::apply, days.andThen(day -> LocalDate.ofEpochDay(day).toString()));
  }

  private static Scalar timestamp(long ticks) {
    return timestamp(
        in -> {
          long at = in.getLong();
          if (at == Long.MAX_VALUE) {
            return (LAST_DAY + 1) * MILLIS_IN_DAY - 1;
          }
          return at <= -Long.MAX_VALUE ? FIRST_DAY * MILLIS_IN_DAY : Math.floorDiv(at, ticks);
        });
  }

  private static Scalar timestamp(Function<ColumnReader, Long> millis) {
    return new Scalar(
        ColumnType.TIMESTAMP,
        millis::apply,
        millis.andThen(at -> Instant.ofEpochMilli(at).toString()));
  }

  /** Impala's and Spark's timestamp: the nanoseconds of a day, then the Julian day. */
  private static long julianMillis(ColumnReader in) {
    ByteBuffer bytes = littleEndian(in);
    long nanos = bytes.getLong();
    return ((long) bytes.getInt() - JULIAN_DAY_OF_1970) * MILLIS_IN_DAY
        + Math.floorDiv(nanos, NANOS_IN_MILLI);
  }

  private static String uuid(ColumnReader in) {
    ByteBuffer bytes = ByteBuffer.wrap(in.getBinary().getBytesUnsafe());
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  /** A sign, five bits of exponent and ten of fraction. */
  private static double halfFloat(ColumnReader in) {
    short bits = littleEndian(in).getShort();
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        Math.scalb((double) (exponent == 0 ? 2 * fraction : 0x400 + fraction), exponent - 25);
    if (exponent == 0x1f) {
      size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    return bits < 0 ? -size : size;
  }

  private static ByteBuffer littleEndian(ColumnReader in) {
    return ByteBuffer.wrap(in.getBinary().getBytesUnsafe()).order(ByteOrder.LITTLE_ENDIAN);
  }
}

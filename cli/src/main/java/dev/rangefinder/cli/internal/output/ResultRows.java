package dev.rangefinder.cli.internal.output;

import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.avatica.AvaticaResultSet;
import org.apache.calcite.avatica.util.Cursor.Accessor;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.io.WKTWriter;

/** A result's rows as text, in the spellings that the file readers take back. */
public final class ResultRows {
  private static final Set<Integer> TIMES = Set.of(Types.DATE, Types.TIME, Types.TIMESTAMP);
  private static final Set<Integer> NUMBERS =
      Set.of(
          Types.TINYINT,
          Types.SMALLINT,
          Types.INTEGER,
          Types.BIGINT,
          Types.DECIMAL,
          Types.NUMERIC,
          Types.REAL,
          Types.FLOAT,
          Types.DOUBLE);

  private static final int LAST_SQL_YEAR = 9999;

  private final ResultSet result;
  private final List<Accessor> accessors;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> types = new ArrayList<>();
  private final WKTWriter wkt = new WKTWriter(3);

  /** Wraps a result, which the caller closes. */
  public ResultRows(ResultSet result) throws SQLException {
    this.result = result;
    this.accessors = accessorsOf(result);
    // The writer takes its digits from this, and would otherwise round to 16 decimals.
    wkt.setPrecisionModel(new PrecisionModel(1e300));
    ResultSetMetaData columns = result.getMetaData();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      names.add(columns.getColumnLabel(i));
      types.add(columns.getColumnType(i));
    }
  }

  /** JDBC gives a geometry only as text, rounded and without its Z. Avatica has the object. */
  @SuppressWarnings("unchecked") // The field is declared so.
  private static List<Accessor> accessorsOf(ResultSet result) throws SQLException {
    try {
      Field field = AvaticaResultSet.class.getDeclaredField("accessorList");
      field.setAccessible(true);
      return (List<Accessor>) field.get(result.unwrap(AvaticaResultSet.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version of Avatica is not supported", e);
    }
  }

  /** The names of the columns. */
  public List<String> names() {
    return names;
  }

  boolean isNumeric(int column) {
    return NUMBERS.contains(types.get(column));
  }

  /** Returns the next row, with an empty text for NULL, or null after the last. */
  public @Nullable List<String> next() throws SQLException {
    if (!result.next()) {
      return null;
    }
    List<String> row = new ArrayList<>(names.size());
    for (int i = 0; i < names.size(); i++) {
      row.add(textOf(i));
    }
    return row;
  }

  private String textOf(int column) throws SQLException {
    if (TIMES.contains(types.get(column))) {
      String text = result.getString(column + 1);
      return text == null
          ? ""
          : withWholeYear(column, text).replaceFirst("(\\.\\d*[1-9])0+$|\\.0+$", "$1");
    }
    if (accessors.get(column).getObject() instanceof Geometry geometry) {
      return wkt.write(geometry);
    }
    Object value = result.getObject(column + 1);
    if (value instanceof Double real && (real == 0 || isOrdinary(Math.abs(real)))) {
      return BigDecimal.valueOf(real).stripTrailingZeros().toPlainString();
    }
    return value instanceof byte[] ? result.getString(column + 1) : Objects.toString(value, "");
  }

  /** Avatica writes only four digits of a year, and no sign. */
  private String withWholeYear(int column, String text) throws SQLException {
    int type = types.get(column);
    if (type != Types.DATE && type != Types.TIMESTAMP) {
      return text;
    }
    long stored = accessors.get(column).getLong();
    LocalDateTime at =
        type == Types.DATE
            ? LocalDate.ofEpochDay(stored).atStartOfDay()
            : LocalDateTime.ofInstant(Instant.ofEpochMilli(stored), ZoneOffset.UTC);
    if (at.getYear() >= 1 && at.getYear() <= LAST_SQL_YEAR) {
      return text;
    }
    // ISO's plus would make a spreadsheet take the date for a formula.
    return at.toLocalDate().toString().replace("+", "")
        + (type == Types.DATE ? "" : " " + DateTimeFormatter.ISO_LOCAL_TIME.format(at));
  }

  /** Whether a number reads well without an exponent. */
  private static boolean isOrdinary(double magnitude) {
    return magnitude >= 1e-6 && magnitude < 1e15;
  }
}

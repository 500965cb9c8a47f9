package dev.rangefinder.calcite.internal.postgis;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;

/** Stands before a result of PostgreSQL's driver. It sizes the batches and converts the values. */
final class FetchedRows implements InvocationHandler {
  private final ResultSet rows;
  private final Statement statement;
  private final PostgresType[] types;
  private final int[] unboundedColumns;
  private final BatchSizes batches;
  private final WKBReader shapes = new WKBReader();

  FetchedRows(ResultSet rows, Statement statement) throws SQLException {
    this.rows = rows;
    this.statement = statement;
    ResultSetMetaData columns = rows.getMetaData();
    this.types = new PostgresType[columns.getColumnCount()];
    for (int i = 0; i < types.length; i++) {
      // The driver writes "schema"."type" if the schema is not on the search path.
      String name = columns.getColumnTypeName(i + 1).replaceFirst("(?s)^\".*\"\\.\"(.*)\"$", "$1");
      types[i] = PostgresType.named(name, columns.getColumnType(i + 1) == Types.ARRAY);
    }
    this.unboundedColumns =
        IntStream.rangeClosed(1, types.length).filter(i -> isUnbounded(types[i - 1])).toArray();
    this.batches = new BatchSizes(unboundedColumns.length > 0);
  }

  private static boolean isUnbounded(PostgresType type) {
    return switch (type) {
      case BIT, CHAR, VARCHAR, BYTES, ARRAY, GEOMETRY, GEOGRAPHY, PRINTED -> true;
      default -> false;
    };
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (arguments == null) {
      return switch (method.getName()) {
        case "next" -> next();
        case "wasNull" -> rows.wasNull();
        case "getStatement" -> statement;
        default -> Fetching.forward(rows, method, null);
      };
    } else if (arguments.length == 1
        && arguments[0] instanceof Integer column
        && method.getName().equals("getObject")) {
      return value(column);
    }
    return Fetching.forward(rows, method, arguments);
  }

  private boolean next() throws SQLException {
    if (!rows.next()) {
      return false;
    }
    long bytes = 0;
    for (int column : unboundedColumns) {
      // The driver hands over the bytes that it holds, without a copy.
      byte[] value = rows.getBytes(column);
      bytes += value == null ? 0 : value.length;
    }
    if (batches.endsBatch(bytes)) {
      rows.setFetchSize(batches.next());
    }
    return true;
  }

  private @Nullable Object value(int column) throws SQLException {
    return switch (types[column - 1]) {
      case BIT, PRINTED -> rows.getString(column);
      case BYTES -> rows.getObject(column) instanceof byte[] bytes ? new ByteString(bytes) : null;
      case GEOMETRY, GEOGRAPHY -> shape(column);
      default -> rows.getObject(column);
    };
  }

  private @Nullable Geometry shape(int column) throws SQLException {
    String hex = rows.getString(column);
    try {
      return hex == null ? null : shapes.read(WKBReader.hexToBytes(hex));
    } catch (ParseException | IllegalArgumentException e) {
      throw new SQLException(
          "cannot read a geometry in column %s (%s)"
              .formatted(rows.getMetaData().getColumnName(column), e.getMessage()),
          e);
    }
  }
}

package dev.rangefinder.calcite.internal.postgis;

import static java.util.Objects.requireNonNullElse;

import com.google.common.reflect.Reflection;
import dev.rangefinder.calcite.internal.decimal.PrintedDecimal;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Stands before a result of PostgreSQL's driver. It sizes the batches and converts the values. */
final class FetchedRows implements InvocationHandler {
  private final ResultSet rows;
  private final Statement statement;
  private final PostgresType[] types;
  private final int[] unboundedColumns;
  private final BatchSizes batches;
  private final ShapeReader shapes;
  private final MoneyReader amounts;

  FetchedRows(ResultSet rows, Statement statement) throws SQLException {
    this.rows = rows;
    this.statement = statement;
    this.shapes = new ShapeReader(rows);
    this.amounts = new MoneyReader(rows);
    ResultSetMetaData columns = rows.getMetaData();
    this.types = new PostgresType[columns.getColumnCount()];
    for (int i = 0; i < types.length; i++) {
      // The driver writes "schema"."type" if the schema is not on the search path.
      String name = columns.getColumnTypeName(i + 1).replaceFirst("(?s)^\".*\"\\.\"(.*)\"$", "$1");
      types[i] = PostgresType.named(name, columns.getColumnType(i + 1));
    }
    this.unboundedColumns =
        IntStream.rangeClosed(1, types.length).filter(i -> isUnbounded(types[i - 1])).toArray();
    this.batches = new BatchSizes(unboundedColumns.length > 0);
  }

  private static boolean isUnbounded(PostgresType type) {
    return switch (type) {
      case BIT, CHAR, VARCHAR, BYTES, ARRAY, GEOMETRY, GEOGRAPHY, PRINTED, OBJECT -> true;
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
    } else if (method.getName().equals("getDouble")
        && arguments[0] instanceof Integer column
        && types[column - 1] == PostgresType.MONEY) {
      return requireNonNullElse(amounts.read(column), 0.0);
    }
    return InfiniteTimes.read(Fetching.forward(rows, method, arguments));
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
      case MONEY -> amounts.read(column);
      case BYTES -> rows.getObject(column) instanceof byte[] bytes ? new ByteString(bytes) : null;
      case GEOMETRY, GEOGRAPHY -> shapes.read(column);
      case ARRAY -> rows.getObject(column) instanceof Array array ? readable(array) : null;
      case NUMERIC -> decimal(rows.getObject(column));
      default -> rows.getObject(column);
    };
  }

  private static Array readable(Array array) throws SQLException {
    Object elements = elements(array);
    return Reflection.newProxy(
        Array.class,
        (proxy, method, arguments) ->
            method.getName().equals("getArray") && arguments == null
                ? elements
                : Fetching.forward(array, method, arguments));
  }

  /** The driver fails on such elements as money, bits and NaN, which are then read as text. */
  private static Object elements(Array array) throws SQLException {
    try {
      return array.getArray();
    } catch (SQLException unreadable) {
      List<@Nullable String> texts = new ArrayList<>();
      try (ResultSet elements = array.getResultSet()) {
        while (elements.next()) {
          texts.add(elements.getString(2));
        }
      }
      return texts.toArray();
    }
  }

  private static @Nullable Object decimal(@Nullable Object value) {
    return value instanceof Double nonFinite ? PrintedDecimal.nonFinite(nonFinite) : value;
  }
}

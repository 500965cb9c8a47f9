package dev.rangefinder.calcite.internal.postgis;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;

/**
 * Wraps a data source, and what it leads to, so that {@code ResultSet.getObject} gives a JTS
 * geometry where the driver gives hexadecimal EWKB. Calcite's generated code makes that call. It
 * also has queries fetched in batches.
 */
final class GeometryDecoding implements InvocationHandler {
  private static final Set<Class<?>> WRAPPED =
      Set.of(Connection.class, Statement.class, PreparedStatement.class, ResultSet.class);

  private final Object target;
  private final Batching batching;

  private GeometryDecoding(Object target, Batching batching) {
    this.target = target;
    this.batching = batching;
  }

  static DataSource wrap(DataSource source) {
    return Reflection.newProxy(DataSource.class, new GeometryDecoding(source, new Batching()));
  }

  /** The driver qualifies a type's name if its schema is not on the search path. */
  static boolean isGeometry(@Nullable String typeName) {
    return typeName != null && (typeName.equals("geometry") || typeName.endsWith(".\"geometry\""));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (target instanceof Statement statement
        && method.getName().equals("execute")
        && arguments != null
        && arguments[0] instanceof String sql
        && sql.startsWith("SELECT")) {
      batching.start(statement);
    } else if (target instanceof Connection connection && method.getName().equals("close")) {
      try (connection) {
        batching.finish();
      }
      return null;
    }
    Object result;
    try {
      result = method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
    if (result != null && WRAPPED.contains(method.getReturnType())) {
      Batching ofConnection = target instanceof DataSource ? new Batching() : batching;
      return Reflection.newProxy(
          method.getReturnType(), new GeometryDecoding(result, ofConnection));
    }
    if (result != null
        && target instanceof ResultSet rows
        && method.getName().equals("getObject")
        && arguments != null
        && arguments[0] instanceof Integer column
        && isGeometry(rows.getMetaData().getColumnTypeName(column))) {
      return decode(rows, column);
    }
    return result;
  }

  private static Geometry decode(ResultSet rows, int column) throws SQLException {
    try {
      return new WKBReader().read(WKBReader.hexToBytes(rows.getString(column)));
    } catch (ParseException | IllegalArgumentException e) {
      throw new SQLException(
          "cannot read a geometry in column %s (%s); curves and surfaces need a view that converts them"
              .formatted(rows.getMetaData().getColumnName(column), e.getMessage()),
          e);
    }
  }
}

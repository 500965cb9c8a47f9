package dev.rangefinder.calcite.internal.postgis;

import com.google.common.base.CharMatcher;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a connection and its statements, so that queries are fetched in batches and their values
 * come in the forms that Calcite's generated code expects.
 */
final class Fetching {
  private final Connection connection;
  private final Connection wrapped;
  private boolean isInOwnTransaction;

  private Fetching(Connection connection) {
    this.connection = connection;
    this.wrapped = Reflection.newProxy(Connection.class, this::onConnection);
  }

  static DataSource wrap(DataSource source) {
    return Reflection.newProxy(
        DataSource.class,
        (proxy, method, arguments) -> {
          Object result = forward(source, method, arguments);
          return method.getName().equals("getConnection") && result instanceof Connection opened
              ? new Fetching(opened).wrapped
              : result;
        });
  }

  static @Nullable Object forward(Object target, Method method, Object @Nullable [] arguments)
      throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private @Nullable Object onConnection(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getName().equals("close")) {
      close();
      return null;
    }
    Object result = forward(connection, method, arguments);
    return result instanceof Statement statement
        ? Reflection.newProxy(method.getReturnType(), onStatement(statement, sqlAmong(arguments)))
        : result;
  }

  private InvocationHandler onStatement(Statement statement, String preparedSql) {
    return (proxy, method, arguments) -> {
      String name = method.getName();
      if (name.equals("getConnection")) {
        return wrapped;
      } else if (name.equals("execute") || name.equals("executeQuery")) {
        String sql = statement instanceof PreparedStatement ? preparedSql : sqlAmong(arguments);
        if (isQuery(sql)) {
          startBatches(statement);
        }
      }
      Object result = forward(statement, method, arguments);
      return result instanceof ResultSet rows
          ? Reflection.newProxy(ResultSet.class, new FetchedRows(rows, (Statement) proxy))
          : result;
    };
  }

  private static String sqlAmong(Object @Nullable [] arguments) {
    return arguments != null && arguments[0] instanceof String sql ? sql : "";
  }

  /** The operands of a set operation may be in brackets. */
  private static boolean isQuery(String sql) {
    return CharMatcher.is('(').trimLeadingFrom(sql).startsWith("SELECT");
  }

  /** PostgreSQL's driver reads a whole result into memory unless it is inside a transaction. */
  private void startBatches(Statement statement) throws SQLException {
    statement.setFetchSize(BatchSizes.FIRST);
    if (connection.getAutoCommit()) {
      connection.setAutoCommit(false);
      isInOwnTransaction = true;
    }
  }

  /** Leaves the connection as it was found, since a pool may hand it out again. */
  private void close() throws SQLException {
    try (connection) {
      if (isInOwnTransaction && !connection.isClosed()) {
        connection.rollback();
        connection.setAutoCommit(true);
      }
    }
  }
}

package dev.rangefinder.calcite.internal.postgis;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Fetches one connection's results in batches, so that a table of any size can be analysed.
 * PostgreSQL's driver reads a whole result into memory unless it is inside a transaction.
 */
final class Batching {
  private static final int BATCH_ROWS = 2_000;

  private @Nullable Connection inOwnTransaction;

  /** Call it before a statement runs a query. */
  void start(Statement statement) throws SQLException {
    statement.setFetchSize(BATCH_ROWS);
    Connection connection = statement.getConnection();
    if (connection.getAutoCommit()) {
      connection.setAutoCommit(false);
      inOwnTransaction = connection;
    }
  }

  /** Leaves the connection as it was found, since a pool may hand it out again. */
  void finish() throws SQLException {
    Connection connection = inOwnTransaction;
    inOwnTransaction = null;
    if (connection != null && !connection.isClosed()) {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }
}

package dev.rangefinder.calcite.internal.write;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Objects;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.jdbc.JdbcTable;

/**
 * Runs one statement on a database, so that all its work is done or none.
 *
 * @param table the table that it changes
 */
record Transaction(JdbcTable table, String sql) {
  /** What is done with the prepared statement. It returns the number of rows changed. */
  @FunctionalInterface
  interface Work {
    long run(PreparedStatement statement) throws SQLException;
  }

  /** Does the work, and returns its count as the one row of a write. */
  RowSource run(DataContext context, Work work) {
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      Long timeoutMillis = DataContext.Variable.TIMEOUT.get(context);
      if (timeoutMillis != null) {
        statement.setQueryTimeout((int) Math.ceil(timeoutMillis / 1000.0));
      }
      return RowSource.of(atomically(connection, statement, work));
    } catch (SQLException e) {
      SQLException cause = Objects.requireNonNullElse(e.getNextException(), e);
      throw new IllegalStateException(
          "the database did not run [%s]: %s".formatted(sql, cause.getMessage()), e);
    }
  }

  /** A connection that is in a transaction already leaves the commit to whoever began that. */
  private static long atomically(Connection connection, PreparedStatement statement, Work work)
      throws SQLException {
    Savepoint start = connection.getAutoCommit() ? null : connection.setSavepoint();
    connection.setAutoCommit(false);
    boolean isDone = false;
    try {
      long rows = work.run(statement);
      if (start == null) {
        connection.commit();
      }
      isDone = true;
      return rows;
    } finally {
      if (start == null) {
        if (!isDone) {
          connection.rollback();
        }
        connection.setAutoCommit(true);
      } else if (!isDone) {
        connection.rollback(start);
      }
    }
  }
}

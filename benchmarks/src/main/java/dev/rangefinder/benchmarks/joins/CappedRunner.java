package dev.rangefinder.benchmarks.joins;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Times queries from their text to their result, and cancels those that pass a cap. */
final class CappedRunner implements AutoCloseable {
  /** One run of a query. A capped run counts as the cap, and has no result to be wrong. */
  record Run(Query query, double millis, boolean isCapped, boolean isWrong) {}

  private final Leg leg;
  private final Connection connection;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  CappedRunner(Leg leg, JoinWorkload workload) throws SQLException {
    this.leg = leg;
    this.connection = leg.connect(workload);
  }

  Run run(Query query, Duration cap) throws SQLException {
    String sql = leg.adapt(query.countingSql());
    Run capped = new Run(query, (double) cap.toMillis(), true, false);
    try (Statement statement = connection.createStatement()) {
      long start = System.nanoTime();
      // Calcite forgets a cancellation that comes while it is planning, so this one repeats.
      Future<?> alarm =
          timer.scheduleWithFixedDelay(
              () -> cancel(statement), cap.toMillis(), 20, TimeUnit.MILLISECONDS);
      try (ResultSet result = statement.executeQuery(sql)) {
        boolean isWrong = !result.next() || result.getLong(1) != query.rows();
        double millis = (System.nanoTime() - start) / 1e6;
        return millis > capped.millis && !isWrong ? capped : new Run(query, millis, false, isWrong);
      } catch (SQLException | RuntimeException e) {
        if (System.nanoTime() - start < cap.toNanos()) {
          throw new SQLException(query.name() + " failed under " + leg.title(), e);
        }
        return capped;
      } finally {
        alarm.cancel(false);
      }
    }
  }

  private static void cancel(Statement statement) {
    try {
      statement.cancel();
    } catch (SQLException e) {
      throw new IllegalStateException("cannot cancel a query", e);
    }
  }

  @Override
  public void close() throws SQLException {
    timer.shutdownNow();
    connection.close();
  }
}

package dev.rangefinder.calcite.comparison;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * What became of a statement.
 *
 * @param rows a query's rows, sorted unless their order counts; for a write, its count
 * @param table the sorted rows of the target after a write
 * @param error null if the statement ran
 * @param planning the processor time of preparing the statement
 */
record Outcome(List<String> rows, List<String> table, Throwable error, Duration planning) {
  private static final String COUNT = "count ";
  private static final int ROWS_SHOWN = 4;

  static Outcome of(Connection connection, Sql sql) {
    Duration start = Watchdog.processorTime(Thread.currentThread());
    Duration planning = Duration.ZERO;
    try (PreparedStatement statement = connection.prepareStatement(sql.plain())) {
      planning = Watchdog.processorTime(Thread.currentThread()).minus(start);
      List<Object> parameters = sql.parameters();
      for (int i = 0; i < parameters.size(); i++) {
        statement.setObject(i + 1, parameters.get(i));
      }
      List<String> rows =
          sql.isWrite()
              ? List.of(COUNT + statement.executeUpdate())
              : read(statement.executeQuery());
      return new Outcome(
          sql.isOrdered() ? rows : rows.stream().sorted().toList(), List.of(), null, planning);
    } catch (Exception | AssertionError | LinkageError | VirtualMachineError e) {
      return new Outcome(List.of(), List.of(), e, planning);
    }
  }

  static Outcome timedOut(Duration limit) {
    return new Outcome(
        List.of(), List.of(), new TimeoutException("over " + limit.toSeconds() + " s"), limit);
  }

  private static List<String> read(ResultSet results) throws SQLException {
    List<String> rows = new ArrayList<>();
    Object[] row = new Object[results.getMetaData().getColumnCount()];
    while (results.next()) {
      for (int i = 0; i < row.length; i++) {
        row[i] = results.getObject(i + 1);
      }
      rows.add(Cells.text(row));
    }
    return rows;
  }

  Outcome leaving(List<String> written) {
    return new Outcome(rows, written, error, planning);
  }

  /** Whether a query gave a row, or a write changed one. */
  boolean hasResult() {
    return !rows.isEmpty() && !rows.equals(List.of(COUNT + 0));
  }

  private boolean isWrite() {
    return rows.size() == 1 && rows.get(0).startsWith(COUNT);
  }

  boolean ran() {
    return error == null;
  }

  boolean isTimedOut() {
    return error instanceof TimeoutException;
  }

  boolean isSameAs(Outcome other) {
    return ran() && other.ran() && rows.equals(other.rows) && table.equals(other.table);
  }

  boolean isPartOf(Outcome other) {
    return ran()
        && other.ran()
        && Multisets.containsOccurrences(
            HashMultiset.create(other.rows), HashMultiset.create(rows));
  }

  /** Whether the error tells a user nothing. */
  boolean hasNoNamedCause() {
    Throwable root = root();
    boolean isInternal =
        root instanceof NullPointerException
            || root instanceof ClassCastException
            || root instanceof AssertionError;
    return (isInternal || root.getMessage() == null)
        && !Throwables.getStackTraceAsString(error).contains("nothing was changed: ");
  }

  /** Calcite attaches some causes as suppressed exceptions. */
  Throwable root() {
    Throwable root = Throwables.getRootCause(error);
    return root.getSuppressed().length == 0
        ? root
        : Throwables.getRootCause(root.getSuppressed()[0]);
  }

  /** Describes this in a line, with some of the rows that another outcome lacks. */
  String summary(Outcome other) {
    if (!ran()) {
      String message = root().toString().lines().findFirst().orElse("");
      return Ascii.truncate(message, 300, "...")
          + " at "
          + Stream.of(root().getStackTrace()).limit(1).toList();
    }
    Multiset<String> own = LinkedHashMultiset.create(Iterables.concat(rows, table));
    Multisets.removeOccurrences(own, Iterables.concat(other.rows, other.table));
    String size = isWrite() ? rows + ", leaving " + table.size() + " rows" : rows.size() + " rows";
    List<String> shown =
        (own.isEmpty() ? rows : own)
            .stream().limit(ROWS_SHOWN).map(row -> Ascii.truncate(row, 60, "...")).toList();
    return size + (own.isEmpty() ? ", first " : ", " + own.size() + " unmatched, as ") + shown;
  }
}

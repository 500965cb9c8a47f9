package dev.rangefinder.calcite.internal.sql;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.table.TableRows;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.util.Util;

/**
 * Collects and drops statistics for one connection.
 *
 * @param catalog where they are kept
 * @param properties Calcite's properties of the connection, under which views are read
 */
public record Collector(StatisticsCatalog catalog, Properties properties) {
  private static final long POLL_MILLIS = 20;

  /**
   * Analyses a table and returns its rows. If this is cancelled or fails, the old statistics stay.
   */
  public long analyze(Command.Analyze command, CalcitePrepare.Context context, DataContext run) {
    return analyzeExactly(
        TableNames.inSchema(command.table(), context), command.analyzer(), context, run);
  }

  /** Analyses the table of a qualified name. */
  long analyzeExactly(
      List<String> name, Analyzer analyzer, CalcitePrepare.Context context, DataContext run) {
    CalciteSchema schema =
        requireNonNull(TableNames.schema(context.getRootSchema(), Util.skipLast(name)));
    Rows rows = TableRows.of(schema.plus(), Util.last(name), properties);
    TableStatistics statistics = await(() -> analyzer.analyze(rows), run);
    catalog.put(name, statistics);
    return statistics.rowCount();
  }

  /** Drops a table's statistics, and returns of how many tables. */
  public long drop(Command.DropStatistics command, CalcitePrepare.Context context) {
    boolean isDropped =
        TableNames.inCatalog(command.table(), context, catalog).map(catalog::remove).orElse(false);
    checkArgument(
        isDropped || command.mayBeAbsent(),
        "%s has no statistics",
        String.join(".", command.table()));
    return isDropped ? 1 : 0;
  }

  /** JDBC cancels by a flag and an analyzer by an interrupt, so it runs on a thread of its own. */
  private static TableStatistics await(Callable<TableStatistics> analysis, DataContext run) {
    AtomicBoolean isCancelled = DataContext.Variable.CANCEL_FLAG.get(run);
    Long timeoutMillis = DataContext.Variable.TIMEOUT.get(run);
    Stopwatch clock = Stopwatch.createStarted();
    FutureTask<TableStatistics> task = new FutureTask<>(analysis);
    Thread worker = new Thread(task, "rangefinder-analyze");
    worker.setDaemon(true);
    worker.start();
    try {
      do {
        worker.join(POLL_MILLIS);
        if (isCancelled != null && isCancelled.get()) {
          throw new CancellationException("the analysis was cancelled");
        } else if (timeoutMillis != null && clock.elapsed().toMillis() > timeoutMillis) {
          throw new CancellationException("the analysis ran past the statement's timeout");
        }
      } while (!task.isDone());
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the analysis was cancelled");
    } catch (ExecutionException e) {
      throw Util.throwAsRuntime(Util.causeOrSelf(e));
    } finally {
      task.cancel(true);
    }
  }
}

package dev.rangefinder.calcite.internal.sql;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.table.TableRows;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.util.Util;

/**
 * Collects and drops statistics for one connection.
 *
 * @param catalog where they are kept
 * @param properties Calcite's properties of the connection, under which views are read
 */
public record StatisticsCollector(StatisticsCatalog catalog, Properties properties) {
  /** How often JDBC's flag for cancelling is read, which is too soon for a user to notice. */
  private static final long POLL_MILLIS = 20;

  /**
   * Analyses tables and returns their rows. If this is cancelled or fails, the old statistics stay.
   */
  public long analyze(Command.Analyze command, CalcitePrepare.Context context, DataContext run) {
    return analyzeQualified(
        Lists.transform(command.tables(), table -> TableNames.inSchema(table, context)),
        command.analyzer(),
        context,
        run);
  }

  /** Analyses the tables of some qualified names together. */
  long analyzeQualified(
      Collection<List<String>> names,
      Analyzer analyzer,
      CalcitePrepare.Context context,
      DataContext run) {
    Map<List<String>, Rows> tables =
        Maps.toMap(
            names,
            name ->
                TableRows.of(
                    requireNonNull(TableNames.schema(context.getRootSchema(), Util.skipLast(name)))
                        .plus(),
                    Util.last(name),
                    properties));
    Map<List<String>, TableStatistics> built = await(() -> analyzer.analyzeTogether(tables), run);
    built.forEach(catalog::put);
    return built.values().stream().mapToLong(TableStatistics::rowCount).sum();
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
  private static <T> T await(Callable<T> analysis, DataContext run) {
    AtomicBoolean isCancelled = DataContext.Variable.CANCEL_FLAG.get(run);
    Long timeoutMillis = DataContext.Variable.TIMEOUT.get(run);
    Stopwatch clock = Stopwatch.createStarted();
    FutureTask<T> task = new FutureTask<>(analysis);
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

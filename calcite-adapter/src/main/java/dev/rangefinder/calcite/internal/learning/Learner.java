package dev.rangefinder.calcite.internal.learning;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.rangefinder.calcite.internal.lineage.JoinSizes;
import dev.rangefinder.calcite.internal.lineage.Selection;
import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Feedback;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies feedback to a catalog, in batches, on a daemon thread that ends when idle. What waits is
 * bounded, and more is dropped, so a query never waits for it.
 */
public final class Learner {
  /** The most rows of a result that are kept. */
  static final int SAMPLE_ROWS = 256;

  private static final Logger LOG = LoggerFactory.getLogger(Learner.class);

  /** The most that waits, counted in values and vertices of a few dozen bytes each. */
  private static final long MAX_WEIGHT = 500_000;

  private static final long RESULT_WEIGHT = 100;

  /** Each new version of a table's statistics is written whole, so results are gathered first. */
  private static final Duration GATHERING = Duration.ofMillis(50);

  private record Result(Subject subject, long rows, List<@Nullable Object[]> sample, Instant at) {}

  private final StatisticsCatalog catalog;
  private final ScheduledThreadPoolExecutor thread;
  private final Object applying = new Object();
  private List<Result> waiting = new ArrayList<>();
  private long weight;

  /** Teaches the statistics in a catalog. */
  public Learner(StatisticsCatalog catalog) {
    this.catalog = catalog;
    this.thread =
        new ScheduledThreadPoolExecutor(
            1,
            new ThreadFactoryBuilder()
                .setDaemon(true)
                .setNameFormat("rangefinder-feedback")
                .build());
    thread.setKeepAliveTime(5, TimeUnit.SECONDS);
    thread.allowCoreThreadTimeOut(true);
  }

  /** Takes note that a node ran to its end; the sample holds rows in the node's own fields. */
  public void report(Subject subject, long rows, List<@Nullable Object[]> sample) {
    checkArgument(
        rows >= sample.size(), "a sample of %s rows cannot come from %s", sample.size(), rows);
    List<@Nullable Object[]> kept = new ArrayList<>();
    long added = RESULT_WEIGHT;
    int size = subject.isFilter() ? Math.min(sample.size(), SAMPLE_ROWS) : 0;
    for (int i = 0; i < size; i++) {
      @Nullable Object[] row =
          subject.tableRow(sample.get((int) ((long) i * sample.size() / size)));
      kept.add(row);
      added += weightOf(row);
    }
    enqueue(new Result(subject, rows, kept, Instant.now()), added);
  }

  private static long weightOf(@Nullable Object[] row) {
    long weight = row.length;
    for (Object value : row) {
      if (value instanceof Geometry shape) {
        weight += shape.getNumPoints();
      } else if (value instanceof String text) {
        weight += text.length() / 32;
      }
    }
    return weight;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own faults.
  private synchronized void enqueue(Result result, long added) {
    if (waiting.isEmpty()) {
      thread.schedule(this::flush, GATHERING.toMillis(), TimeUnit.MILLISECONDS);
    } else if (weight + added > MAX_WEIGHT) {
      return;
    }
    waiting.add(result);
    weight += added;
  }

  private synchronized List<Result> takeAll() {
    List<Result> taken = waiting;
    waiting = new ArrayList<>();
    weight = 0;
    return taken;
  }

  /** Applies all that has been reported, and returns when it is in the catalog. */
  public void flush() {
    synchronized (applying) {
      Map<List<String>, List<Result>> byTable =
          takeAll().stream()
              .collect(Collectors.groupingBy(r -> JoinSizes.keeper(r.subject.selection()).name()));
      byTable.forEach(
          (table, results) -> {
            try {
              teach(table, results);
            } catch (RuntimeException e) {
              LOG.warn("Feedback for {} was not stored: {}", table, e.toString());
            }
          });
    }
  }

  private void teach(List<String> table, List<Result> results) {
    CatalogEntry entry = catalog.get(table).orElse(null);
    if (entry == null) {
      return;
    }
    List<Feedback> filters = new ArrayList<>();
    Map<Long, Long> joins = new LinkedHashMap<>();
    for (Result result : results) {
      Selection selection = current(result).orElse(null);
      if (selection != null && selection.tables().size() == 1) {
        filters.add(new Feedback(selection.filters().get(0), (double) result.rows, result.sample));
      } else if (selection != null
          && Corrections.isWrong(result.subject.estimate(), (double) result.rows)) {
        joins.put(JoinSizes.fingerprint(selection), result.rows);
      }
      // A table that tells its size is scaled by the planner, so what is learnt must be too.
      JoinSizes.keeper(result.subject.selection())
          .presentRows()
          .ifPresent(rows -> filters.add(new Feedback(Region.all(), rows, List.of())));
    }
    TableStatistics wiser = TableSummary.of(entry.statistics().refine(filters)).withSizes(joins);
    if (!wiser.equals(entry.statistics())) {
      catalog.replace(entry, new CatalogEntry(table, wiser, entry.analyzedAt(), entry.sourceTag()));
    }
  }

  /** A result's selection over the present statistics, unless they are newer than the result. */
  private Optional<Selection> current(Result result) {
    Selection seen = result.subject.selection();
    List<AnalyzedTable> tables = new ArrayList<>();
    for (AnalyzedTable table : seen.tables()) {
      catalog
          .get(table.name())
          .filter(entry -> !entry.analyzedAt().isAfter(result.at))
          .filter(entry -> entry.statistics().columns().equals(table.statistics().columns()))
          .ifPresent(entry -> tables.add(new AnalyzedTable(entry, table.presentRows())));
    }
    return tables.size() == seen.tables().size()
        ? Optional.of(new Selection(tables, seen.filters(), seen.edges(), seen.rest()))
        : Optional.empty();
  }
}

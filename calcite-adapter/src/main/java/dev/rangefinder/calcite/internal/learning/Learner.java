package dev.rangefinder.calcite.internal.learning;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.rangefinder.calcite.internal.lineage.ObservedJoinSizes;
import dev.rangefinder.calcite.internal.lineage.Selection;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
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
  /** The most rows of a result that are kept. They are copied on the query's thread. */
  static final int SAMPLE_ROWS = 256;

  private static final Logger LOG = LoggerFactory.getLogger(Learner.class);

  /** The most that waits, counted in values and vertices of a few dozen bytes each. */
  private static final long MAX_WEIGHT = 500_000;

  /** What an observation weighs without its sample, so that their number is bounded too. */
  private static final long RESULT_WEIGHT = 100;

  /** A text weighs as much as one value for each so many characters. */
  private static final int CHARACTERS_PER_WEIGHT = 32;

  /** The thread ends after this long without work, so that the plugin needs no closing. */
  private static final Duration IDLE_TIME = Duration.ofSeconds(5);

  /** Each new version of a table's statistics is written whole, so results are gathered first. */
  private static final Duration BATCH_DELAY = Duration.ofMillis(50);

  private record Observation(
      ObservedNode observed, long rows, List<@Nullable Object[]> sample, Instant at) {}

  private final StatisticsCatalog catalog;
  private final ScheduledThreadPoolExecutor thread;
  private final Object applying = new Object();
  private List<Observation> waiting = new ArrayList<>();
  private long weight;

  /** Refines the statistics in a catalog. */
  public Learner(StatisticsCatalog catalog) {
    this.catalog = catalog;
    this.thread =
        new ScheduledThreadPoolExecutor(
            1,
            new ThreadFactoryBuilder()
                .setDaemon(true)
                .setNameFormat("rangefinder-feedback")
                .build());
    thread.setKeepAliveTime(IDLE_TIME.toSeconds(), TimeUnit.SECONDS);
    thread.allowCoreThreadTimeOut(true);
  }

  /** Takes note that a node ran to its end; the sample holds rows in the node's own fields. */
  public void report(ObservedNode observed, long rows, List<@Nullable Object[]> sample) {
    checkArgument(
        rows >= sample.size(), "a sample of %s rows cannot come from %s", sample.size(), rows);
    List<@Nullable Object[]> kept = new ArrayList<>();
    long added = RESULT_WEIGHT;
    int size = observed.isFilter() ? Math.min(sample.size(), SAMPLE_ROWS) : 0;
    for (int i = 0; i < size; i++) {
      @Nullable Object[] row =
          observed.tableRow(sample.get((int) ((long) i * sample.size() / size)));
      kept.add(row);
      added += weightOf(row);
    }
    enqueue(new Observation(observed, rows, kept, Instant.now()), added);
  }

  private static long weightOf(@Nullable Object[] row) {
    long weight = row.length;
    for (Object value : row) {
      if (value instanceof Geometry shape) {
        weight += shape.getNumPoints();
      } else if (value instanceof String text) {
        weight += text.length() / CHARACTERS_PER_WEIGHT;
      }
    }
    return weight;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own faults.
  private synchronized void enqueue(Observation result, long added) {
    if (waiting.isEmpty()) {
      thread.schedule(this::flush, BATCH_DELAY.toMillis(), TimeUnit.MILLISECONDS);
    } else if (weight + added > MAX_WEIGHT) {
      return;
    }
    waiting.add(result);
    weight += added;
  }

  private synchronized List<Observation> drainQueue() {
    List<Observation> taken = waiting;
    waiting = new ArrayList<>();
    weight = 0;
    return taken;
  }

  /** Applies all that has been reported, and returns when it is in the catalog. */
  public void flush() {
    synchronized (applying) {
      Map<List<String>, List<Observation>> byTable =
          drainQueue().stream()
              .collect(
                  Collectors.groupingBy(
                      r -> ObservedJoinSizes.owner(r.observed.selection()).name()));
      byTable.forEach(
          (table, results) -> {
            try {
              refine(table, results);
            } catch (RuntimeException e) {
              LOG.warn("Feedback for {} was not stored: {}", table, e.toString());
            }
          });
    }
  }

  private void refine(List<String> table, List<Observation> results) {
    CatalogEntry entry = catalog.get(table).orElse(null);
    if (entry == null) {
      return;
    }
    List<Feedback> filters = new ArrayList<>();
    Map<Long, Long> joins = new LinkedHashMap<>();
    for (Observation result : results) {
      Selection selection = current(result).orElse(null);
      if (selection != null && selection.tables().size() == 1) {
        filters.add(new Feedback(selection.filters().get(0), (double) result.rows, result.sample));
      } else if (selection != null
          && Corrections.isWrong(result.observed.estimate(), (double) result.rows)) {
        joins.put(ObservedJoinSizes.fingerprint(selection), result.rows);
      }
      // The planner scales by a table's present size over that of its statistics. Storing the
      // present size with the counts keeps them from being scaled a second time.
      ObservedJoinSizes.owner(result.observed.selection())
          .presentRows()
          .ifPresent(rows -> filters.add(new Feedback(Region.all(), rows, List.of())));
    }
    TableStatistics refined = TableSummary.of(entry.statistics().refine(filters)).withSizes(joins);
    if (!refined.equals(entry.statistics())) {
      catalog.replace(
          entry, new CatalogEntry(table, refined, entry.analyzedAt(), entry.sourceTag()));
    }
  }

  /** A result's selection over the present statistics, unless they are newer than the result. */
  private Optional<Selection> current(Observation result) {
    Selection seen = result.observed.selection();
    List<AnalyzedTable> tables = new ArrayList<>();
    for (AnalyzedTable table : seen.tables()) {
      catalog
          .get(table.name())
          .filter(entry -> !entry.analyzedAt().isAfter(result.at))
          .filter(entry -> entry.statistics().columns().equals(table.statistics().columns()))
          .ifPresent(entry -> tables.add(new AnalyzedTable(entry, table.presentRows())));
    }
    return tables.size() == seen.tables().size()
        ? Optional.of(new Selection(tables, seen.filters(), seen.edges(), seen.residual()))
        : Optional.empty();
  }
}

package dev.rangefinder.analysis;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Longs;
import dev.rangefinder.internal.build.Analysis;
import dev.rangefinder.internal.build.Options;
import dev.rangefinder.internal.build.Passes;
import dev.rangefinder.internal.build.ThreadedPasses;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.SummaryCodec;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Builds the statistics of tables. It is immutable: each option returns a changed copy.
 *
 * <pre>{@code
 * TableStatistics statistics = Analyzer.create().budget(64 * 1024).analyze(rows);
 * }</pre>
 */
public final class Analyzer {
  private static final int DEFAULT_BUDGET = 256 << 10;
  private static final int LEAST_BUDGET = 256;
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,6})?) *([km]?)(?:i?b)?", Pattern.CASE_INSENSITIVE);

  private int budget = DEFAULT_BUDGET;
  private String kind = Kinds.AUTO;
  private Map<String, String> settings = Map.of();
  private List<List<String>> groups = List.of();
  private List<List<String>> places = List.of();
  private long seed;
  private int sampleRows;
  private int threads = Math.min(4, Runtime.getRuntime().availableProcessors());
  private LongConsumer progress = rows -> {};

  private Analyzer() {}

  /** Returns an analyzer with the kind {@code auto} and a budget of 256k. */
  public static Analyzer create() {
    return new Analyzer();
  }

  /** The names of the installed kinds of synopsis, {@code auto} first. */
  public static List<String> kindNames() {
    return Kinds.names();
  }

  /**
   * Reads a budget such as {@code 4096}, {@code 64k} or {@code 1.5m}, where k is 1,024.
   *
   * @throws IllegalArgumentException if it is no size, or is past the limits
   */
  public static int parseBudget(String text) {
    Matcher size = SIZE.matcher(text.strip());
    checkArgument(
        size.matches(), "'%s' is not a budget; write a size such as 4096, 64k or 1m", text);
    int shift = size.group(2).isEmpty() ? 0 : size.group(2).equalsIgnoreCase("k") ? 10 : 20;
    return checkBudget((long) Math.scalb(Double.parseDouble(size.group(1)), shift));
  }

  private static int checkBudget(long bytes) {
    checkArgument(
        bytes >= LEAST_BUDGET && bytes <= SummaryCodec.MAX_BUDGET,
        "the budget must be from %s bytes to %sm, not %s bytes",
        LEAST_BUDGET,
        SummaryCodec.MAX_BUDGET >> 20,
        bytes);
    return (int) bytes;
  }

  /** Sets the most bytes that all of a table's statistics may store, from 256 to 64m. */
  public Analyzer budget(int bytes) {
    return with(copy -> copy.budget = checkBudget(bytes));
  }

  /**
   * Sets the kind of synopsis, one of {@link #kindNames}. Columns that it cannot cover get a
   * histogram each.
   */
  public Analyzer kind(String name) {
    Kinds.named(name);
    return with(copy -> copy.kind = name);
  }

  /**
   * Gives one of the kind's own settings a value. The setting {@code seed} is the same as {@link
   * #seed}.
   */
  public Analyzer setting(String name, String value) {
    String key = name.toLowerCase(Locale.ROOT).replace('-', '_');
    if (key.equals("seed")) {
      Long number = Longs.tryParse(value.strip());
      if (number == null) {
        throw new IllegalArgumentException(
            "setting seed must be a whole number, not '" + value + "'");
      }
      return seed(number);
    }
    return with(
        copy ->
            copy.settings =
                ImmutableMap.<String, String>builder()
                    .putAll(settings)
                    .put(key, value)
                    .buildKeepingLast());
  }

  /**
   * Adds a group of columns that share a synopsis. Once there is one, other columns get histograms
   * alone.
   */
  public Analyzer group(List<String> columnNames) {
    checkArgument(!columnNames.isEmpty(), "a group needs at least one column");
    return with(copy -> copy.groups = appended(groups, List.copyOf(columnNames)));
  }

  /**
   * Declares two numeric columns to be the coordinates of a place. Without any, they are told from
   * the data.
   */
  public Analyzer place(String xColumnName, String yColumnName) {
    return with(copy -> copy.places = appended(places, List.of(xColumnName, yColumnName)));
  }

  /** Sets the seed. The same rows, in the same parts, with the same seed give the same bytes. */
  public Analyzer seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * Reads a table only once, and analyses a uniform sample of up to so many rows, at most 300,000.
   */
  public Analyzer sampleRows(int rows) {
    checkArgument(
        rows >= 1 && rows <= Survey.MAX_SAMPLE_ROWS,
        "the sample must have 1 to %s rows, not %s",
        Survey.MAX_SAMPLE_ROWS,
        rows);
    return with(copy -> copy.sampleRows = rows);
  }

  /** Sets how many of a table's parts are read at once. It does not change the result. */
  public Analyzer threads(int count) {
    checkArgument(count >= 1, "there must be at least one thread, not %s", count);
    return with(copy -> copy.threads = count);
  }

  /** Sets a listener that is often told how many rows have been read, in both passes together. */
  public Analyzer progress(LongConsumer listener) {
    return with(copy -> copy.progress = listener);
  }

  /**
   * Reads a table, at most twice, and returns its statistics.
   *
   * @throws IllegalArgumentException if an option does not suit the table; the message says what
   *     would
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public TableStatistics analyze(Rows rows) {
    Options options = new Options(budget, kind, settings, groups, places, seed, sampleRows);
    return new Analysis(rows.columns(), options)
        .run(rows instanceof Passes own ? own : new ThreadedPasses(rows, threads, progress));
  }

  private static <T> List<T> appended(List<T> list, T item) {
    return ImmutableList.<T>builder().addAll(list).add(item).build();
  }

  private Analyzer with(Consumer<Analyzer> change) {
    Analyzer copy = new Analyzer();
    copy.budget = budget;
    copy.kind = kind;
    copy.settings = settings;
    copy.groups = groups;
    copy.places = places;
    copy.seed = seed;
    copy.sampleRows = sampleRows;
    copy.threads = threads;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }
}

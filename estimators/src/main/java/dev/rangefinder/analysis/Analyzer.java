package dev.rangefinder.analysis;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Longs;
import dev.rangefinder.internal.build.Analysis;
import dev.rangefinder.internal.build.AnalysisOptions;
import dev.rangefinder.internal.build.LinkedAnalysis;
import dev.rangefinder.internal.build.ThreadedPasses;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.SummaryCodec;
import dev.rangefinder.internal.survey.Passes;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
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
  /** The most columns that a table may have. */
  public static final int MAX_COLUMNS = SummaryCodec.MAX_COLUMNS;

  private static final int DEFAULT_BUDGET = 256 << 10;
  private static final int LEAST_BUDGET = 256;
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,6})?) *([km]?)(?:i?b)?", Pattern.CASE_INSENSITIVE);

  private int budget = DEFAULT_BUDGET;
  private String kind = Kinds.AUTO;
  private Map<String, String> settings = Map.of();
  private List<List<String>> groups = List.of();
  private List<List<String>> places = List.of();
  private boolean keepsRows = true;
  private List<String> omitted = List.of();
  private List<String> possiblyOmitted = List.of();
  private List<TableLink> links = List.of();
  private List<TableLink> possibleLinks = List.of();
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

  /** The name of the kind that {@code auto} stands for in this release. */
  public static String autoKindName() {
    return Kinds.named(Kinds.AUTO).name();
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

  /**
   * Sets whether the statistics hold a sample of whole rows, as they do by default. Without one,
   * expressions are guessed and tables have no links.
   */
  public Analyzer rowSample(boolean isKept) {
    return with(copy -> copy.keepsRows = isKept);
  }

  /**
   * Leaves a column out of the row sample, in each table that has it. Its histogram is still kept.
   */
  public Analyzer omit(String columnName) {
    return with(copy -> copy.omitted = appended(omitted, columnName));
  }

  /** As {@link #omit}, but it is no error if none of the analysed tables has the column. */
  public Analyzer omitIfPresent(String columnName) {
    return with(copy -> copy.possiblyOmitted = appended(possiblyOmitted, columnName));
  }

  /** Adds a join to those that {@link #analyzeTogether} finds by itself. */
  public Analyzer link(TableLink key) {
    return with(copy -> copy.links = appended(links, key));
  }

  /**
   * Adds joins as {@link #link} does, but passes over those whose tables or columns are not
   * analysed.
   */
  public Analyzer linkIfPossible(List<TableLink> keys) {
    return with(
        copy ->
            copy.possibleLinks =
                ImmutableList.<TableLink>builder().addAll(possibleLinks).addAll(keys).build());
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

  /** Sets a listener that is often told how many rows have been read, in all passes together. */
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
    checkArgument(links.isEmpty(), "a link needs its tables to be analysed together");
    return new Analysis(rows.columns(), options(List.of(rows))).run(passes(rows, new AtomicLong()));
  }

  /**
   * Reads several tables, each at most five times, and returns statistics that also know how the
   * tables join: by their declared keys, by the joins given to {@link #link}, and by any that their
   * values and places show.
   *
   * @param tables the tables, by their qualified names
   * @throws IllegalArgumentException if an option does not suit a table; the message names it
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Map<List<String>, TableStatistics> analyzeTogether(
      Map<List<String>, ? extends Rows> tables) {
    AtomicLong rowsRead = new AtomicLong();
    return ImmutableMap.copyOf(
        new LinkedAnalysis(tables, options(tables.values())).run(rows -> passes(rows, rowsRead)));
  }

  private AnalysisOptions options(Collection<? extends Rows> tables) {
    List<String> leftOut = new ArrayList<>(omitted);
    possiblyOmitted.stream()
        .filter(name -> AnalysisOptions.anyHasColumn(tables, name))
        .forEach(leftOut::add);
    return new AnalysisOptions(
        budget,
        kind,
        settings,
        groups,
        places,
        seed,
        sampleRows,
        keepsRows,
        leftOut,
        links,
        possibleLinks);
  }

  private Passes passes(Rows rows, AtomicLong rowsRead) {
    return rows instanceof DistributedRows distributed
        ? new DistributedPasses(distributed)
        : new ThreadedPasses(rows, threads, progress, rowsRead);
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
    copy.keepsRows = keepsRows;
    copy.omitted = omitted;
    copy.possiblyOmitted = possiblyOmitted;
    copy.links = links;
    copy.possibleLinks = possibleLinks;
    copy.sampleRows = sampleRows;
    copy.threads = threads;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }

  private record DistributedPasses(DistributedRows rows) implements Passes {
    @Override
    public <T extends Tally<T>> void run(T tally) {
      rows.run(tally);
    }
  }
}

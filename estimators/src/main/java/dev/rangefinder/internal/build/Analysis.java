package dev.rangefinder.internal.build;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.column.ColumnSummaries;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.summary.Frame;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.Member;
import dev.rangefinder.internal.summary.SummaryCodec;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One analysis of one table: survey it, divide the budget, count it, and put the parts together.
 */
public final class Analysis {
  private static final Logger LOG = LoggerFactory.getLogger(Analysis.class);

  /**
   * The columns' histograms get these shares of the budget, beside synopses with and without a
   * place.
   */
  private static final double COLUMN_SHARE_WITH_PLACE = 0.08;

  private static final double COLUMN_SHARE = 0.15;

  /** Without a place, synopses rest on the histograms, so many columns may take up to half. */
  private static final int LEAST_COLUMN_BYTES = 100;

  /** What a catalog's file adds to the statistics is kept free too, up to this many bytes. */
  private static final int FILE_RESERVE = 256;

  /** Room for the counts and aliases that precede and follow the columns. */
  private static final int FRAME_RESERVE = 48;

  /** With fewer bytes than this for each, columns keep their histograms alone. */
  private static final int LEAST_SYNOPSIS_BYTES = 128;

  private final List<Column> columns;
  private final Options options;
  private final SynopsisKind kind;
  private final Grouping grouping;
  private final int budget;

  /**
   * Checks the options against a table's columns, so that a wrong one is refused before any row is
   * read.
   */
  public Analysis(List<Column> columns, Options options) {
    checkArgument(
        columns.size() <= SummaryCodec.MAX_COLUMNS,
        "the table has %s columns, and the limit is %s; analyse a view of fewer",
        columns.size(),
        SummaryCodec.MAX_COLUMNS);
    this.columns = List.copyOf(columns);
    this.options = options;
    kind = Kinds.named(options.kind());
    options.settings().forEach(this::checkSetting);
    grouping = new Grouping(this.columns, kind, options);
    budget = options.budget() - Math.min(FILE_RESERVE, options.budget() / 16);
    checkFits(columns.stream().mapToInt(column -> column.name().length() + 9).sum());
  }

  private void checkSetting(String name, String value) {
    List<String> names = Lists.transform(kind.settings(), Setting::name);
    checkArgument(
        names.contains(name),
        "%s has no setting named '%s'; %s",
        options.kind(),
        name,
        names.isEmpty() ? "it has none" : "its settings are " + String.join(", ", names));
    kind.settings().get(names.indexOf(name)).parse(value);
  }

  private void checkFits(int bytes) {
    checkArgument(
        bytes <= budget,
        "a budget of %s bytes is too small for these %s columns; give at least %sk",
        options.budget(),
        columns.size(),
        Math.max(2 * bytes, 64 * columns.size()) / 1024 + 1);
  }

  /** Reads the table, at most twice, and returns its statistics. */
  public TableSummary run(Passes passes) {
    int sampleRows = options.sampleRows() > 0 ? options.sampleRows() : Survey.MAX_SAMPLE_ROWS;
    Survey whole =
        new Survey(columns, options.seed(), sampleRows, passes instanceof ThreadedPasses);
    passes.run(whole);
    if (options.sampleRows() == 0) {
      return summarise(whole, whole, passes);
    }
    Passes overSample = new ThreadedPasses(Rows.of(columns, whole.sample()), 1, rows -> {});
    Survey part = new Survey(columns, options.seed(), sampleRows, true);
    overSample.run(part);
    return summarise(whole, part, overSample);
  }

  private TableSummary summarise(Survey whole, Survey counted, Passes passes) {
    Grouping.Layout layout = grouping.layOut(counted);
    List<ColumnGroup> groups = layout.groups();
    int overhead =
        groups.stream().mapToInt(group -> SummaryCodec.overhead(kind.name(), group)).sum();
    List<ColumnSummary> summaries = ColumnSummaries.build(counted, whole, columnBudget(groups));
    Frame frame =
        new Frame(whole.rowCount(), counted.rowCount(), budget, summaries, layout.aliases());
    int frameBytes = SummaryCodec.write(frame, List.of()).length;
    // Loaded statistics may take eight times the budget, so heavy columns count for more.
    int frameCost = (int) Math.max(frameBytes, ColumnSummaries.heapSize(summaries) / 8);
    checkFits(frameCost);
    int spare = budget - Corrections.reserve(budget) - overhead - frameCost;
    if (spare < LEAST_SYNOPSIS_BYTES * groups.size()) {
      LOG.warn(
          "A budget of {} bytes leaves no room for a synopsis beside the columns' histograms",
          options.budget());
      return new TableSummary(frame, List.of());
    }
    List<GroupContext> contexts = new ArrayList<>();
    double weights = groups.stream().mapToDouble(Analysis::weight).sum();
    for (ColumnGroup group : groups) {
      int share = (int) (spare * weight(group) / weights);
      contexts.add(
          new GroupContext(
              frame.contextOf(group), counted, share, options.seed(), options.settings()));
    }
    return new TableSummary(frame, build(contexts, passes));
  }

  private int columnBudget(List<ColumnGroup> groups) {
    int room = budget - FRAME_RESERVE;
    if (groups.isEmpty()) {
      return room;
    } else if (groups.stream().anyMatch(group -> !group.places().isEmpty())) {
      return (int) (COLUMN_SHARE_WITH_PLACE * room);
    }
    return (int)
        Math.max(COLUMN_SHARE * room, Math.min(room / 2, LEAST_COLUMN_BYTES * columns.size()));
  }

  /** A synopsis of more columns gets more, but not in proportion. */
  private static double weight(ColumnGroup group) {
    return Math.sqrt(4 * group.places().size() + group.columns().size());
  }

  private List<Member> build(List<GroupContext> contexts, Passes passes) {
    ThreadedPasses.checkCancelled();
    List<SynopsisBuilder> builders = contexts.stream().map(kind::builder).toList();
    Tally<?>[] tallies =
        builders.stream().flatMap(builder -> builder.tally().stream()).toArray(Tally<?>[]::new);
    if (tallies.length > 0) {
      passes.run(new Tallies(tallies));
    }
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < builders.size(); i++) {
      ThreadedPasses.checkCancelled();
      GroupContext context = contexts.get(i);
      byte[] bytes = builders.get(i).build().toBytes();
      checkState(
          bytes.length <= context.budget(),
          "%s stored %s bytes, past its budget of %s",
          kind.name(),
          bytes.length,
          context.budget());
      // Reading it back makes fresh and stored statistics answer alike, and drops the builder's
      // memory.
      members.add(new Member(kind.name(), context.group(), kind.read(bytes, context.stored())));
    }
    ThreadedPasses.checkCancelled();
    return members;
  }
}

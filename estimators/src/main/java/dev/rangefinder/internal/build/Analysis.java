package dev.rangefinder.internal.build;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.column.ColumnSummaries;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.feedback.Corrections;
import dev.rangefinder.internal.link.LinkedTable;
import dev.rangefinder.internal.link.SampleDraft;
import dev.rangefinder.internal.rows.NameMap;
import dev.rangefinder.internal.summary.BaseStatistics;
import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.SummaryCodec;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.survey.CombinedTally;
import dev.rangefinder.internal.survey.Passes;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.internal.toolkit.Cancellation;
import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Setting;
import dev.rangefinder.synopsis.SynopsisBuilder;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private static final int BASE_RESERVE = 48;

  /** With fewer bytes than this for each, columns keep their histograms alone. */
  private static final int LEAST_SYNOPSIS_BYTES = 128;

  /**
   * Stored rows get this share of what the histograms leave, or half of what is left past {@link
   * #SYNOPSIS_FIRST} if that is more. They also get all that the synopses do not use.
   */
  private static final double LEAST_ROWS_SHARE = 1.0 / 8;

  /** Synopses gain most from their first bytes, while a sample needs a thousand rows to help. */
  private static final int SYNOPSIS_FIRST = 48 << 10;

  /** A synopsis of many columns goes on gaining for longer. */
  private static final int SYNOPSIS_FIRST_PER_COLUMN = 3 << 10;

  /**
   * Joins on keys are estimated from stored rows alone, so a table with such links gives them more.
   */
  private static final double LINKED_ROWS_SHARE = 0.6;

  /** Of the bytes for stored rows, maps of names may take this share. */
  private static final double NAMES_SHARE = 0.5;

  private final List<Column> columns;
  private final AnalysisOptions options;
  private final SynopsisKind kind;
  private final ColumnGrouper grouper;
  private final int budget;
  private final Set<Integer> omitted;

  /**
   * Checks the options against a table's columns, so that a wrong one is refused before any row is
   * read.
   */
  public Analysis(List<Column> columns, AnalysisOptions options) {
    checkArgument(
        columns.size() <= SummaryCodec.MAX_COLUMNS,
        "the table has %s columns, and the limit is %s; analyse a view of fewer",
        columns.size(),
        SummaryCodec.MAX_COLUMNS);
    this.columns = List.copyOf(columns);
    this.options = options;
    kind = Kinds.named(options.kind());
    options.settings().forEach(this::checkSetting);
    grouper = new ColumnGrouper(this.columns, kind, options);
    omitted =
        options.keepsRows()
            ? options.omitted().stream()
                .map(name -> ColumnGrouper.ordinal(columns, name))
                .collect(toSet())
            : IntStream.range(0, columns.size()).boxed().collect(toSet());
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
    Survey whole = survey(passes, sampleRows, List.of());
    SampleDraft sample = new SampleDraft(List.of(), whole, omitted, budget);
    if (options.sampleRows() == 0) {
      return summarise(whole, whole, passes, sample).finish();
    }
    Passes overSample = new ThreadedPasses(Rows.of(columns, whole.sample()), 1, rows -> {});
    return summarise(whole, survey(overSample, sampleRows, List.of()), overSample, sample).finish();
  }

  /** Reads the table once, for the rows that links start from. */
  LinkedTable glance(List<String> name, Passes passes) {
    Survey survey =
        survey(passes, Math.max(1, SampleDraft.mostRows(budget, columns.size())), List.of());
    return new LinkedTable(
        new SampleDraft(name, survey, omitted, budget), survey, grouper.firstPlace(survey), passes);
  }

  /** Reads a linked table at most twice, and counts its rows for all the links to it. */
  SummaryDraft draft(Passes passes, LinkedTable table) {
    Survey whole = survey(passes, Survey.MAX_SAMPLE_ROWS, table.counting());
    return summarise(whole, whole, passes, table.draft());
  }

  private Survey survey(Passes passes, int sampleRows, List<Tally<?>> others) {
    Survey survey =
        new Survey(columns, options.seed(), sampleRows, passes instanceof ThreadedPasses);
    passes.run(
        new CombinedTally(
            Stream.concat(Stream.of(survey), others.stream()).toArray(Tally<?>[]::new)));
    return survey;
  }

  private SummaryDraft summarise(Survey whole, Survey counted, Passes passes, SampleDraft sample) {
    TableSummary summary = synopses(whole, counted, passes, sample);
    int room = budget - Corrections.reserve(budget) - summary.toBytes().length;
    List<NameMap> names = NameMaps.of(summary, whole, omitted, (int) (NAMES_SHARE * room));
    return new SummaryDraft(summary, names, sample, room - SummaryCodec.storedBytes(names));
  }

  /** The bytes that synopses must leave to stored rows. */
  private int rowsBudget(int spare, SampleDraft sample) {
    int first = Math.max(SYNOPSIS_FIRST, SYNOPSIS_FIRST_PER_COLUMN * columns.size());
    double share = sample.hasKeyLinks() ? LINKED_ROWS_SHARE : LEAST_ROWS_SHARE;
    return (int)
        Math.min(sample.wantedBytes(), (long) Math.max(share * spare, (spare - first) / 2.0));
  }

  private TableSummary synopses(Survey whole, Survey counted, Passes passes, SampleDraft sample) {
    ColumnGrouper.Layout layout = grouper.layOut(counted);
    List<ColumnGroup> groups = layout.groups();
    int overhead =
        groups.stream().mapToInt(group -> SummaryCodec.overhead(kind.name(), group)).sum();
    BuildThreads threads =
        passes instanceof ThreadedPasses local
            ? new BuildThreads(local.threads())
            : BuildThreads.ONE;
    List<ColumnSummary> summaries =
        ColumnSummaries.build(counted, whole, columnBudget(groups), threads);
    BaseStatistics base =
        new BaseStatistics(
            whole.rowCount(), counted.rowCount(), budget, summaries, layout.aliases());
    int baseBytes = SummaryCodec.write(base, List.of()).length;
    // Loaded statistics may take eight times the budget, so heavy columns count for more.
    int baseCost =
        (int) Math.max(baseBytes, ColumnSummaries.heapSize(summaries) / HeapLimit.PER_BUDGET_BYTE);
    checkFits(baseCost);
    int spare = budget - Corrections.reserve(budget) - overhead - baseCost;
    if (spare < LEAST_SYNOPSIS_BYTES * groups.size()) {
      LOG.warn(
          "A budget of {} bytes leaves no room for a synopsis beside the columns' histograms",
          options.budget());
      return new TableSummary(base, List.of());
    }
    spare -= Math.min(rowsBudget(spare, sample), spare - LEAST_SYNOPSIS_BYTES * groups.size());
    List<GroupContext> contexts = new ArrayList<>();
    double weights = groups.stream().mapToDouble(Analysis::weight).sum();
    for (ColumnGroup group : groups) {
      int share = (int) (spare * weight(group) / weights);
      contexts.add(
          new GroupContext(
              base.contextOf(group), counted, share, options.seed(), options.settings(), threads));
    }
    return new TableSummary(base, build(contexts, passes));
  }

  private int columnBudget(List<ColumnGroup> groups) {
    int room = budget - BASE_RESERVE;
    if (groups.isEmpty()) {
      return room;
    } else if (groups.stream().anyMatch(group -> !group.places().isEmpty())) {
      return (int) (COLUMN_SHARE_WITH_PLACE * room);
    }
    return (int)
        Math.max(COLUMN_SHARE * room, Math.min(room / 2, LEAST_COLUMN_BYTES * columns.size()));
  }

  /**
   * A synopsis of more columns gets more, but not in proportion. A place counts as four columns.
   */
  private static double weight(ColumnGroup group) {
    return Math.sqrt(4 * group.places().size() + group.columns().size());
  }

  private List<GroupSynopsis> build(List<GroupContext> contexts, Passes passes) {
    Cancellation.check();
    List<SynopsisBuilder> builders = contexts.stream().map(kind::builder).toList();
    Tally<?>[] tallies =
        builders.stream().flatMap(builder -> builder.tally().stream()).toArray(Tally<?>[]::new);
    if (tallies.length > 0) {
      passes.run(new CombinedTally(tallies));
    }
    List<GroupSynopsis> groupSynopses = new ArrayList<>();
    for (int i = 0; i < builders.size(); i++) {
      Cancellation.check();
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
      groupSynopses.add(
          new GroupSynopsis(kind.name(), context.group(), kind.read(bytes, context.stored())));
    }
    Cancellation.check();
    return groupSynopses;
  }
}

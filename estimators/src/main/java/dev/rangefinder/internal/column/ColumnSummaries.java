package dev.rangefinder.internal.column;

import com.google.common.primitives.Ints;
import dev.rangefinder.internal.survey.ColumnSurvey;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.internal.toolkit.cell.TypicalShape;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.table.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;

/**
 * Builds every column's statistics within one budget. Each starts as one bin, and the bin that
 * misses by most, in whichever column, is cut next. An evenly spread key therefore costs a few
 * bytes.
 */
public final class ColumnSummaries {
  static final int MAX_BINS = 1024;

  /** Keys are seldom asked for by range, and equality on them needs no bins. */
  private static final double KEY_WEIGHT = 0.1;

  /** A typical shape is the mean over this many sampled rows. */
  private static final int SHAPE_ROWS = 500;

  private final long rows;
  private final List<SampledColumn> columns;
  private final List<TypicalShape> shapes;
  private final List<BinSplit> splits = new ArrayList<>();

  /**
   * Returns the finest statistics that fit, or those of one bin each if none do.
   *
   * @param wholeTable the survey from which to take distinct counts, which differs from {@code
   *     survey} when only a sample is analysed
   */
  public static List<ColumnSummary> build(
      Survey survey, Survey wholeTable, int budget, BuildThreads threads) {
    return new ColumnSummaries(survey, budget, threads).largestWithin(budget, wholeTable);
  }

  private ColumnSummaries(Survey survey, int budget, BuildThreads threads) {
    rows = survey.rowCount();
    columns = SampledColumn.allOf(survey, threads);
    shapes = IntStream.range(0, columns.size()).mapToObj(i -> shapeOf(survey, i)).toList();
    PriorityQueue<BinSplit> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(this::priority)
                .reversed()
                .thenComparingInt(BinSplit::column)
                .thenComparingInt(BinSplit::from));
    for (int i = 0; i < columns.size(); i++) {
      BinSplit.of(i, columns.get(i), 0, columns.get(i).distinct()).ifPresent(queue::add);
    }
    int[] bins = new int[columns.size()];
    // No bin is stored in under two bytes.
    while (!queue.isEmpty() && splits.size() < budget / 2) {
      BinSplit split = queue.remove();
      if (++bins[split.column()] < MAX_BINS) {
        splits.add(split);
        SampledColumn values = columns.get(split.column());
        BinSplit.of(split.column(), values, split.from(), split.at()).ifPresent(queue::add);
        BinSplit.of(split.column(), values, split.at(), split.to()).ifPresent(queue::add);
      }
    }
  }

  private static TypicalShape shapeOf(Survey survey, int ordinal) {
    if (survey.column(ordinal).allPoints()) {
      return TypicalShape.BOX;
    }
    return TypicalShape.of(
        survey.sample().stream()
            .map(row -> (Geometry) row[ordinal])
            .filter(Objects::nonNull)
            .limit(SHAPE_ROWS)
            .toList());
  }

  /** A cut's gain for each byte that it adds, roughly. */
  private double priority(BinSplit split) {
    SampledColumn values = columns.get(split.column());
    ColumnType type = values.survey.column().type();
    boolean isKey =
        values.distinct() == values.rows() && (values.isText() || type == ColumnType.INTEGER);
    int bytes =
        values.isText() ? 6 + values.texts[split.at()].length() : type == ColumnType.REAL ? 10 : 6;
    return split.gain() / bytes * (isKey ? KEY_WEIGHT : 1);
  }

  private List<ColumnSummary> largestWithin(int budget, Survey wholeTable) {
    List<Assembler> assemblers =
        IntStream.range(0, columns.size())
            .mapToObj(i -> new Assembler(columns.get(i), shapes.get(i), wholeTable.column(i)))
            .toList();
    int low = 0;
    int high = splits.size();
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (fits(after(middle, assemblers), budget)) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return after(low, assemblers);
  }

  private static boolean fits(List<ColumnSummary> summaries, int budget) {
    return storedSize(summaries) <= budget
        && heapSize(summaries) <= HeapLimit.PER_BUDGET_BYTE * budget;
  }

  /** The bytes that the columns' statistics take when stored. */
  public static int storedSize(List<ColumnSummary> summaries) {
    ByteWriter out = new ByteWriter();
    summaries.forEach(summary -> summary.write(out));
    return out.size();
  }

  /** About the heap that the columns' statistics take. */
  public static long heapSize(List<ColumnSummary> summaries) {
    return summaries.stream().mapToLong(ColumnSummary::heapSize).sum();
  }

  private List<ColumnSummary> after(int splitCount, List<Assembler> assemblers) {
    List<Set<Integer>> edges = new ArrayList<>();
    columns.forEach(values -> edges.add(new TreeSet<>(List.of(0, values.distinct()))));
    splits.subList(0, splitCount).forEach(split -> edges.get(split.column()).add(split.at()));
    return IntStream.range(0, columns.size())
        .mapToObj(i -> assemblers.get(i).summary(Ints.toArray(edges.get(i))))
        .toList();
  }

  /** Turns one column's edges into its statistics. */
  private final class Assembler {
    private final SampledColumn values;
    private final TypicalShape shape;

    /** {@code singles[i]} of the values below the i-th were sampled once. */
    private final int[] singles;

    private final double distinct;

    Assembler(SampledColumn values, TypicalShape shape, ColumnSurvey wholeColumn) {
      this.values = values;
      this.shape = shape;
      singles = new int[values.distinct() + 1];
      for (int i = 0; i < values.distinct(); i++) {
        singles[i + 1] = singles[i] + (values.frequency(i) == 1 ? 1 : 0);
      }
      boolean sawAll =
          values.rows() > 0
              && (wholeColumn.values() == values.rows() || singles[values.distinct()] == 0)
              && Arrays.stream(values.texts)
                  .allMatch(text -> text.length() < Dictionary.MAX_LENGTH);
      distinct =
          sawAll ? values.distinct() : Math.max(values.distinct(), wholeColumn.distinctCount());
    }

    ColumnSummary summary(int[] edges) {
      int size = edges.length - 1;
      Histogram bins =
          new Histogram(new double[size], new double[size], new int[size], new float[size]);
      List<String> texts = new ArrayList<>();
      for (int bin = 0; bin < size; bin++) {
        int from = edges[bin];
        int to = edges[bin + 1];
        bins.lows()[bin] = position(from, texts);
        bins.highs()[bin] = to - from == 1 ? bins.lows()[bin] : position(to - 1, texts);
        bins.counts()[bin] = values.ranks[to] - values.ranks[from];
        bins.distinct()[bin] = (float) Math.rint(distinctIn(from, to));
      }
      ColumnSurvey survey = values.survey;
      ColumnType type = survey.column().type();
      return new ColumnSummary(
          survey.column(),
          new ColumnSummary.Counts(
              rows,
              survey.values(),
              survey.setAside(),
              Math.round(distinct),
              type == ColumnType.GEOMETRY && survey.allPoints()),
          shape,
          new PositionScale(
              type, values.origin, texts.isEmpty() ? Dictionary.EMPTY : new Dictionary(texts)),
          size == 0 ? Histogram.EMPTY : bins);
    }

    private double position(int index, List<String> texts) {
      if (!values.isText()) {
        return values.numbers[index];
      }
      texts.add(values.texts[index]);
      return 2.0 * texts.size() - 1;
    }

    /** Values that the sample missed are shared out where it saw values only once. */
    private double distinctIn(int from, int to) {
      int allSingles = singles[values.distinct()];
      double unseen = distinct - values.distinct();
      if (to - from == 1) {
        boolean isCutShort =
            values.isText() && values.texts[from].length() == Dictionary.MAX_LENGTH;
        return isCutShort ? 1 + unseen * values.frequency(from) / values.rows() : 1;
      }
      double share =
          allSingles == 0
              ? (double) (to - from) / values.distinct()
              : (double) (singles[to] - singles[from]) / allSingles;
      return to - from + unseen * share;
    }
  }
}

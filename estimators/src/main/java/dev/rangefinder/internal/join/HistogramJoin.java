package dev.rangefinder.internal.join;

import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.util.stream.IntStream;

/**
 * How the values of two filtered columns meet, from their histograms. Where two bins overlap, the
 * values of the one with fewer are taken to be among those of the other.
 *
 * @param selectivity the share of pairs of rows that are equal
 * @param matchable the share of the first side's rows whose value the second side may hold
 */
record HistogramJoin(double selectivity, double matchable) {
  static HistogramJoin of(
      JoinGraph.Input left, int leftColumn, JoinGraph.Input right, int rightColumn) {
    Side a = Side.of(left, leftColumn);
    Side b = Side.of(right, rightColumn);
    double passingA = a.column.shareOfSimplified(a.filter);
    double passingB = b.column.shareOfSimplified(b.filter);
    if (passingA * passingB == 0 && a.isComparableTo(b)) {
      return new HistogramJoin(0, 0);
    } else if (!a.isComparableTo(b)) {
      double distinct = Math.max(1, Math.max(a.column.distinctCount(), b.column.distinctCount()));
      double present = (1 - a.column.nullShare()) * (1 - b.column.nullShare());
      return new HistogramJoin(
          present / distinct, (1 - a.column.nullShare()) * b.column.distinctCount() / distinct);
    }
    double[][] inA = a.coverageBy(b);
    double[][] inB = b.coverageBy(a);
    double equal = 0;
    double matchable = 0;
    for (int i = 0; i < inB.length; i++) {
      ColumnStatistics.Bin binA = a.column.bins().get(i);
      for (int j = 0; j < inA.length; j++) {
        if (inA[j][i] > 0 && inB[i][j] > 0) {
          ColumnStatistics.Bin binB = b.column.bins().get(j);
          double shared =
              Math.min(inA[j][i] * binA.distinctCount(), inB[i][j] * binB.distinctCount());
          double matched = shared * binA.share() / binA.distinctCount();
          matchable += matched;
          equal += matched * binB.share() / binB.distinctCount();
        }
      }
    }
    return new HistogramJoin(
        Math.min(1, equal / (passingA * passingB)), Math.min(1, matchable / passingA));
  }

  /**
   * A column, and the conditions on it alone, restated on column 0 so that both sides can use them.
   */
  private record Side(ColumnSummary column, Region filter) {
    static Side of(JoinGraph.Input input, int ordinal) {
      ColumnSummary column = TableSummary.of(input.statistics()).column(ordinal);
      Region own =
          column.column().type().isOrdered()
              ? Regions.onValuesOf(ordinal, Regions.simplify(input.filter()))
              : Region.all();
      return new Side(column, Regions.mapAtoms(own, Side::onFirstColumn));
    }

    private static Region onFirstColumn(Region atom) {
      if (atom instanceof Region.Numbers numbers) {
        return new Region.Numbers(0, numbers.ranges());
      }
      return atom instanceof Region.Texts texts
          ? new Region.Texts(0, texts.ranges())
          : new Region.IsNull(0);
    }

    boolean isComparableTo(Side other) {
      ColumnType type = column.column().type();
      ColumnType otherType = other.column.column().type();
      return type.isOrdered() && (type == otherType || (type.isNumeric() && otherType.isNumeric()));
    }

    /**
     * For each of the other side's bins, the share of each of this side's that is in its range and
     * passes both filters.
     */
    double[][] coverageBy(Side other) {
      Region both = Regions.simplify(Region.and(filter, other.filter));
      return IntStream.range(0, other.column.bins().size())
          .mapToObj(
              bin ->
                  column.coverage(
                      Regions.simplify(Region.and(both, other.column.valuesOf(bin, 0)))))
          .toArray(double[][]::new);
    }
  }
}

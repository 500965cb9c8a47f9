package dev.rangefinder.internal.join;

import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How the values of two filtered columns meet, from their histograms. Where two bins overlap, the
 * values of the one with fewer are taken to be among those of the other.
 *
 * @param selectivity the share of pairs of rows that are equal
 * @param matchable the share of the first side's rows whose value is in the second column at all
 */
record EqualValues(double selectivity, double matchable) {
  static EqualValues of(
      JoinGraph.Input left, int leftColumn, JoinGraph.Input right, int rightColumn) {
    Side a = Side.of(left, leftColumn);
    Side b = Side.of(right, rightColumn);
    if (!a.isComparableTo(b)) {
      double distinct = Math.max(1, Math.max(a.column.distinctCount(), b.column.distinctCount()));
      double present = (1 - a.column.nullShare()) * (1 - b.column.nullShare());
      return new EqualValues(
          present / distinct, (1 - a.column.nullShare()) * b.column.distinctCount() / distinct);
    }
    double selectivity = 0;
    double matchable = 0;
    double[][] inB = b.coverageBy(a);
    double[][] inA = a.coverageBy(b);
    for (int i = 0; i < a.shares.length; i++) {
      double present = 0;
      for (int j = 0; j < b.shares.length; j++) {
        if (inA[j][i] > 0 && inB[i][j] > 0) {
          double valuesA = Math.max(1, inA[j][i] * a.distinct(i));
          double valuesB = Math.max(1, inB[i][j] * b.distinct(j));
          double shared = Math.min(valuesA, valuesB);
          selectivity +=
              shared
                  * a.shares[i]
                  * b.shares[j]
                  / (a.distinct(i) * b.distinct(j))
                  / a.overlapOf(b, i, j);
          present += b.shares[j] > 0 ? shared / a.distinct(i) : 0;
        }
      }
      matchable += a.shares[i] * Math.min(1, present);
    }
    return new EqualValues(Math.min(1, selectivity), Math.min(1, matchable));
  }

  /**
   * One column under its input's filter.
   *
   * @param shares the share of the filtered rows in each bin
   * @param coverage the share of each bin that passes the filter's conditions on this column
   */
  private record Side(ColumnSummary column, int ordinal, double[] shares, double[] coverage) {
    static Side of(JoinGraph.Input input, int ordinal) {
      ColumnSummary column = TableSummary.of(input.statistics()).column(ordinal);
      Region own =
          Regions.allOf(
              Regions.conjuncts(Regions.simplify(input.filter())).stream()
                  .filter(
                      part ->
                          Regions.columns(part).equals(Set.of(ordinal))
                              && column.column().type().isOrdered())
                  .toList());
      double[] coverage = column.coverage(own);
      double passing = column.share(own);
      double[] shares = new double[column.bins().size()];
      Arrays.setAll(
          shares,
          bin -> passing == 0 ? 0 : column.bins().get(bin).share() * coverage[bin] / passing);
      return new Side(column, ordinal, shares, coverage);
    }

    boolean isComparableTo(Side other) {
      ColumnType type = column.column().type();
      ColumnType otherType = other.column.column().type();
      return type.isOrdered() && (type == otherType || (type.isNumeric() && otherType.isNumeric()));
    }

    double distinct(int bin) {
      return column.bins().get(bin).distinctCount();
    }

    /**
     * For each of the other side's bins, the share of each of this side's that its range covers.
     */
    double[][] coverageBy(Side other) {
      return IntStream.range(0, other.shares.length)
          .mapToObj(bin -> column.coverage(other.column.valuesOf(bin, ordinal)))
          .toArray(double[][]::new);
    }

    /** Two filters that both narrow a join column are taken to keep the same values. */
    double overlapOf(Side other, int bin, int otherBin) {
      return Math.max(Double.MIN_NORMAL, Math.max(coverage[bin], other.coverage[otherBin]));
    }
  }
}

package dev.rangefinder.internal.join;

import com.google.common.collect.Range;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.rows.SampleColumn;
import dev.rangefinder.internal.summary.CoordinateColumn;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** The range in which each bounded column of input 0 must lie, to join a sampled row of input 1. */
final class ProbeRanges {
  private final JoinGraph pair;
  private final List<JoinGraph.Bound> bounds;
  private final List<Integer> columns;
  private final int closedColumns;
  private final Map<TableColumn, double[]> numbers = new HashMap<>();

  ProbeRanges(JoinGraph pair) {
    this.pair = pair;
    this.bounds = pair.tests().stream().flatMap(test -> test.bounds().stream()).toList();
    // A column that is bounded on both sides narrows the search most.
    this.columns =
        bounds.stream()
            .map(bound -> (bound.low().table() == 0 ? bound.low() : bound.high()).column())
            .distinct()
            .sorted(
                Comparator.<Integer, Boolean>comparing(
                        column -> !isClosed(new TableColumn(0, column)))
                    .thenComparing(column -> column))
            .toList();
    this.closedColumns =
        (int) columns.stream().filter(column -> isClosed(new TableColumn(0, column))).count();
  }

  private boolean isClosed(TableColumn column) {
    return bounds.stream().anyMatch(bound -> bound.low().equals(column))
        && bounds.stream().anyMatch(bound -> bound.high().equals(column));
  }

  /** The bounded columns of input 0. */
  List<Integer> columns() {
    return columns;
  }

  /** A column's value in each sampled row, NULL being NaN. */
  double[] numbers(TableColumn column) {
    return numbers.computeIfAbsent(
        column,
        any -> {
          SampleColumn values = pair.table(column.table()).sample().column(column.column());
          return IntStream.range(0, values.codes().length)
              .mapToDouble(
                  row ->
                      values.get(row) instanceof Number number ? number.doubleValue() : Double.NaN)
              .toArray();
        });
  }

  /** The least and the greatest value of each bounded column in turn, for one probe. */
  double[] of(int probe) {
    double[] ends = everything();
    for (JoinGraph.Bound bound : bounds) {
      if (bound.low().table() == 0) {
        int at = 2 * columns.indexOf(bound.low().column()) + 1;
        double most = numbers(bound.high())[probe] + bound.slack();
        ends[at] = Math.min(ends[at], bound.isStrict() ? Math.nextDown(most) : most);
      } else {
        int at = 2 * columns.indexOf(bound.high().column());
        double least = numbers(bound.low())[probe] - bound.slack();
        ends[at] = Math.max(ends[at], bound.isStrict() ? Math.nextUp(least) : least);
      }
    }
    return ends;
  }

  /** Likewise, with each range that has two ends so many times as wide. */
  double[] of(int probe, double widening) {
    double[] ends = of(probe);
    for (int i = 0; i < 2 * closedColumns && widening != 1; i += 2) {
      double margin = (widening - 1) * (ends[i + 1] - ends[i]) / 2;
      ends[i] -= margin;
      ends[i + 1] += margin;
    }
    return ends;
  }

  /** How many of the first columns are bounded on both sides. */
  int closedColumns() {
    return closedColumns;
  }

  /** Likewise for the rows of input 0 that lie in a region. */
  double[] of(Region region) {
    TableSummary table = pair.table(0);
    double[] ends = everything();
    for (Region part : region.conjuncts()) {
      for (int i = 0; i < columns.size(); i++) {
        double least = ends[2 * i];
        double most = ends[2 * i + 1];
        if (part instanceof Region.Numbers values
            && values.column() == columns.get(i)
            && !values.ranges().isEmpty()) {
          Range<BigDecimal> span = values.ranges().span();
          least = span.hasLowerBound() ? span.lowerEndpoint().doubleValue() : least;
          most = span.hasUpperBound() ? span.upperEndpoint().doubleValue() : most;
        } else if (part instanceof Region.Located located
            && table.base().holdsPoints(located.place())) {
          CoordinateColumn axis =
              table.coordinateColumn(located.place(), columns.get(i)).orElse(null);
          Envelope box = located.envelope();
          least = axis == null ? least : axis.isX() ? box.getMinX() : box.getMinY();
          most = axis == null ? most : axis.isX() ? box.getMaxX() : box.getMaxY();
        }
        ends[2 * i] = Math.max(ends[2 * i], least);
        ends[2 * i + 1] = Math.min(ends[2 * i + 1], most);
      }
    }
    return ends;
  }

  /** The rows of input 1 whose own ranges meet some given ones. */
  List<Region> reaching(double[] ends) {
    List<Region> parts = new ArrayList<>();
    for (JoinGraph.Bound bound : bounds) {
      if (bound.low().table() == 0) {
        double least = ends[2 * columns.indexOf(bound.low().column())] - bound.slack();
        parts.add(Region.between(bound.high().column(), least, Double.POSITIVE_INFINITY));
      } else {
        double most = ends[2 * columns.indexOf(bound.high().column()) + 1] + bound.slack();
        parts.add(Region.between(bound.low().column(), Double.NEGATIVE_INFINITY, most));
      }
    }
    return parts;
  }

  private double[] everything() {
    return IntStream.range(0, 2 * columns.size())
        .mapToDouble(i -> i % 2 == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY)
        .toArray();
  }

  /** Whether two lists of ranges share a value in every column. */
  static boolean meet(double[] a, double[] b) {
    return IntStream.range(0, a.length / 2)
        .allMatch(i -> Math.max(a[2 * i], b[2 * i]) <= Math.min(a[2 * i + 1], b[2 * i + 1]));
  }

  List<Region> asRegions(double[] ends) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> Region.between(columns.get(i), ends[2 * i], ends[2 * i + 1]))
        .toList();
  }
}

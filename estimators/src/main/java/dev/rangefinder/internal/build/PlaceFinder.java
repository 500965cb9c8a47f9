package dev.rangefinder.internal.build;

import dev.rangefinder.internal.summary.PointAlias;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Point;

/** Tells from a sample which numeric columns are coordinates. Names play no part. */
final class PlaceFinder {
  private static final int ROWS = 4096;

  /** Coordinates may be stored with fewer digits in one column than in the other. */
  private static final double TOLERANCE = 1e-6;

  /** With fewer values than this, any two columns may look like a map by chance. */
  private static final int LEAST_ROWS = 100;

  /** A column repeats a coordinate if it does in this share of rows; a few may have been edited. */
  private static final double REPEATED_SHARE = 0.99;

  /** A map fills less than this share of the squares that independent columns would. */
  private static final double CLUMPED_SHARE = 0.8;

  private final List<Column> columns;
  private final List<@Nullable Object[]> rows;

  PlaceFinder(Survey survey) {
    columns = survey.columns();
    List<@Nullable Object[]> sample = survey.sample();
    rows = new ArrayList<>(sample.subList(0, Math.min(ROWS, sample.size())));
  }

  /** Finds the two columns that repeat a column of points, if there are such. */
  Optional<PointAlias> aliasOf(int points) {
    int[] x = numericColumns().filter(c -> repeats(c, points, Point::getX)).toArray();
    int[] y =
        numericColumns()
            .filter(c -> repeats(c, points, Point::getY) && (x.length == 0 || c != x[0]))
            .toArray();
    return x.length == 0 || y.length == 0
        ? Optional.empty()
        : Optional.of(new PointAlias(new Place.Coordinates(x[0], y[0]), new Place.Shape(points)));
  }

  private IntStream numericColumns() {
    return IntStream.range(0, columns.size()).filter(c -> columns.get(c).type().isNumeric());
  }

  private boolean repeats(int column, int points, ToDoubleFunction<Point> coordinate) {
    int compared = 0;
    int equal = 0;
    for (@Nullable Object[] row : rows) {
      if (row[points] instanceof Point point && !point.isEmpty()) {
        double value = coordinate.applyAsDouble(point);
        compared++;
        equal +=
            row[column] instanceof Number number
                    && Math.abs(number.doubleValue() - value) <= TOLERANCE * Math.abs(value)
                ? 1
                : 0;
      } else if (row[column] != null) {
        compared++;
      }
    }
    return equal > 0 && equal >= REPEATED_SHARE * compared;
  }

  /**
   * Finds neighbouring columns, none of them taken, that look like longitude and latitude in either
   * order.
   */
  List<Place> coordinatePairs(Set<Integer> taken) {
    List<Place> places = new ArrayList<>();
    for (int first = 0; first + 1 < columns.size(); ) {
      boolean isFree = !taken.contains(first) && !taken.contains(first + 1);
      double[][] pair = isFree ? realPairs(first) : new double[2][0];
      if (isDegrees(pair[0], 180) && isDegrees(pair[1], 90) && isMap(pair)) {
        places.add(Place.of(first, first + 1));
        first += 2;
      } else if (isDegrees(pair[0], 90) && isDegrees(pair[1], 180) && isMap(pair)) {
        places.add(Place.of(first + 1, first));
        first += 2;
      } else {
        first++;
      }
    }
    return places;
  }

  private double[][] realPairs(int first) {
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    for (@Nullable Object[] row : rows) {
      if (row[first] instanceof Double x
          && row[first + 1] instanceof Double y
          && Double.isFinite(x + y)) {
        xs.add(x);
        ys.add(y);
      }
    }
    return new double[][] {xs.build().toArray(), ys.build().toArray()};
  }

  /**
   * Degrees stay in range, are not all fractions of one, seldom repeat, and have three decimals or
   * more.
   */
  private static boolean isDegrees(double[] values, double limit) {
    return values.length >= LEAST_ROWS
        && Arrays.stream(values).filter(v -> Math.abs(v) > limit).count() <= values.length / 100
        && Arrays.stream(values).anyMatch(v -> Math.abs(v) > 1)
        && Arrays.stream(values).distinct().count() > values.length / 4
        && Arrays.stream(values).filter(v -> Math.abs(v * 100 - Math.rint(v * 100)) > 1e-6).count()
            > values.length / 2;
  }

  /**
   * Things on a map clump: they leave many squares empty that independent columns would fill, and
   * yet one coordinate does not simply follow the other.
   */
  private static boolean isMap(double[][] pair) {
    int size = pair[0].length;
    int side = (int) Math.sqrt(size);
    int[] x = ranks(pair[0]);
    int[] y = ranks(pair[1]);
    double filled =
        (double)
            IntStream.range(0, size)
                .map(i -> x[i] * side / size * side + y[i] * side / size)
                .distinct()
                .count();
    double byChance = side * side * -Math.expm1(-(double) size / (side * side));
    double squares = IntStream.range(0, size).mapToDouble(i -> Math.pow(x[i] - y[i], 2)).sum();
    double spearman = 1 - 6 * squares / (size * (Math.pow(size, 2) - 1));
    // Correlation alone empties squares too; a map leaves more empty than that accounts for.
    return filled < CLUMPED_SHARE * byChance * Math.pow(1 - spearman * spearman, 0.25);
  }

  private static int[] ranks(double[] values) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .mapToInt(i -> i)
            .toArray();
    int[] ranks = new int[values.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = rank;
    }
    return ranks;
  }
}

package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.space.Box;
import dev.rangefinder.internal.space.Dimension;
import dev.rangefinder.internal.space.Space;
import dev.rangefinder.synopsis.BuildContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for feedback that has not come yet: queries round rows of the sample, on random subsets
 * of the columns. They start wide and end narrow, so that few buckets have to change their parent.
 */
final class Training {
  private static final int MAX_ROWS = 60_000;
  private static final int MAX_VALUES = 1 << 20;

  /** The narrowest window, as halvings of the side of a place. */
  private static final double PLACE_HALVINGS = 9;

  /** The narrowest range, as halvings of the rows of a column. */
  private static final double COLUMN_HALVINGS = 5;

  private final Space space;
  private final Random random;
  private final List<double[]> positions = new ArrayList<>();
  private final List<double[]> points = new ArrayList<>();
  private final double[][] sortedPositions;
  private final double weight;

  Training(Space space, BuildContext context) {
    this.space = space;
    random = new Random(context.seed());
    int size =
        Math.min(context.sample().size(), Math.min(MAX_ROWS, MAX_VALUES / space.dimensions()));
    for (@Nullable Object[] row : context.sample().subList(0, size)) {
      double[] values = new double[space.dimensions()];
      space.readPositions(row, values);
      double[] point = values.clone();
      if (space.toPoint(point, random)) {
        positions.add(values);
        points.add(point);
      }
    }
    weight = (double) context.rowCount() / Math.max(1, size);
    sortedPositions = new double[space.dimensions()][];
    Arrays.setAll(
        sortedPositions,
        d -> positions.stream().mapToDouble(p -> p[d]).filter(Double::isFinite).sorted().toArray());
  }

  /** The rows that have a point, as far as the sample tells. */
  double rows() {
    return weight * points.size();
  }

  void train(BucketTree tree, int queries, int capacity) {
    for (int i = 0; i < queries && !points.isEmpty(); i++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the analysis was cancelled");
      }
      Box query = i == 0 ? cores() : query((double) i / queries);
      if (query.volume() > 0) {
        tree.learn(query, resultOf(query), weight, capacity);
      }
    }
  }

  /** Fences off NULL and far values, so that ordinary rows are not spread over their room. */
  private Box cores() {
    return Box.of(
        space.dimensions(), d -> space.dimension(d).coreStart(), d -> space.dimension(d).coreEnd());
  }

  private Box query(double progress) {
    double[] centre = positions.get(random.nextInt(positions.size()));
    int places = space.placeDimensions() / 2;
    int columns = space.dimensions() - space.placeDimensions();
    Box query = Box.unit(space.dimensions());
    // A place gets more queries than a column, since joins and shapes rest on it.
    boolean onPlace = places > 0 && (columns == 0 || random.nextInt(4) > 0);
    if (onPlace) {
      query = window(query, 2 * random.nextInt(places), centre, progress);
    }
    for (boolean needed = !onPlace;
        columns > 0 && (needed || random.nextInt(onPlace ? 4 : 3) < (onPlace ? 1 : 2));
        needed = false) {
      int d = space.placeDimensions() + random.nextInt(columns);
      query = range(query, d, centre[d], progress);
    }
    return query.intersection(Box.unit(space.dimensions()));
  }

  private Box window(Box query, int x, double[] centre, double progress) {
    if (Double.isNaN(centre[x])) {
      return query.with(x, 0, space.dimension(x).nullEnd());
    }
    double side = size(PLACE_HALVINGS, progress);
    Box window = query;
    for (int d = x; d <= x + 1; d++) {
      Dimension dimension = space.dimension(d);
      double half = side * random.nextDouble(0.25, 0.75);
      double low = Math.max(dimension.nullEnd(), dimension.start(centre[d]) - half);
      window = window.with(d, low, dimension.end(centre[d]) + half);
    }
    return window;
  }

  /** A range that holds a share of the column's rows, and so follows its skew. */
  private Box range(Box query, int d, double centre, double progress) {
    Dimension dimension = space.dimension(d);
    if (Double.isNaN(centre)) {
      return query.with(d, 0, dimension.nullEnd());
    }
    double[] sorted = sortedPositions[d];
    int rank = Arrays.binarySearch(sorted, centre);
    int length = (int) (sorted.length * size(COLUMN_HALVINGS, progress));
    int first = rank - random.nextInt(length + 1);
    return query.with(
        d,
        dimension.start(sorted[Math.max(0, first)]),
        dimension.end(sorted[Math.min(sorted.length - 1, first + length)]));
  }

  private double size(double halvings, double progress) {
    return StrictMath.pow(
        0.5, 1 + (halvings - 1) * Math.sqrt(progress) * random.nextDouble(0.6, 1));
  }

  private List<double[]> resultOf(Box query) {
    List<double[]> result = new ArrayList<>();
    for (double[] point : points) {
      if (query.contains(point)) {
        result.add(point);
      }
    }
    return result;
  }
}

package dev.rangefinder.benchmarks.experiments;

import dev.rangefinder.internal.toolkit.space.Box;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the boxes that meet a query, exactly, by a sweep along the first axis. */
final class BoxIndex {
  private final int dimensions;

  /** The boxes' numbers, by their low end on the first axis. */
  private final int[] order;

  /** In that order, each box's low and high end on each axis. */
  private final double[] ends;

  BoxIndex(List<Box> boxes) {
    dimensions = boxes.get(0).dimensions();
    order =
        IntStream.range(0, boxes.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> boxes.get(i).low(0)))
            .mapToInt(i -> i)
            .toArray();
    ends =
        Arrays.stream(order)
            .mapToObj(i -> endsOf(boxes.get(i)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
  }

  /** Returns the numbers of the boxes that meet a query. */
  IntStream meeting(Box query) {
    double[] limits = endsOf(query);
    IntStream.Builder found = IntStream.builder();
    for (int rank = 0; rank < order.length && ends[rank * limits.length] <= limits[1]; rank++) {
      if (meets(rank * limits.length, limits)) {
        found.add(order[rank]);
      }
    }
    return found.build();
  }

  private boolean meets(int start, double[] limits) {
    for (int low = 0; low < limits.length; low += 2) {
      if (ends[start + low + 1] < limits[low] || ends[start + low] > limits[low + 1]) {
        return false;
      }
    }
    return true;
  }

  private double[] endsOf(Box box) {
    double[] result = new double[2 * dimensions];
    Arrays.setAll(result, i -> i % 2 == 0 ? box.low(i / 2) : box.high(i / 2));
    return result;
  }
}

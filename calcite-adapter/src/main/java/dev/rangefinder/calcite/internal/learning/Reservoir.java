package dev.rangefinder.calcite.internal.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A uniform sample of a stream, by Li's Algorithm L. It says which item it wants next, so those in
 * between cost nothing.
 */
final class Reservoir {
  private final int capacity;
  private final List<@Nullable Object> items = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private long nextWanted;
  private double threshold = 1;

  Reservoir(int capacity) {
    this.capacity = capacity;
    this.nextWanted = capacity == 0 ? -1 : 0;
  }

  /** The index in the stream of the item to {@link #add} next. */
  long nextWanted() {
    return nextWanted;
  }

  void add(@Nullable Object item) {
    if (items.size() < capacity) {
      items.add(item);
    } else {
      items.set(random.nextInt(capacity), item);
    }
    nextWanted++;
    if (items.size() == capacity) {
      threshold *= Math.pow(1 - random.nextDouble(), 1.0 / capacity);
      nextWanted += (long) (Math.log(1 - random.nextDouble()) / Math.log1p(-threshold));
    }
  }

  List<@Nullable Object> items() {
    return items;
  }
}

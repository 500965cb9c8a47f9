package dev.rangefinder.internal.filter;

import java.util.concurrent.TimeUnit;

/** Ends a loop that runs a query's expressions, whose cost is not known beforehand. */
public final class TimeLimit {
  /**
   * Ordinary expressions take a hundredth of this, so their estimates do not depend on the clock.
   */
  private static final long NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** The clock is read once in so many steps. */
  private static final int STRIDE = 8;

  private long steps;
  private long end;
  private boolean isOver;

  /** Counts a step, and returns whether to stop. The first steps may load classes, and are free. */
  public boolean isOver() {
    if (++steps == STRIDE) {
      end = System.nanoTime() + NANOS;
    } else if (steps % STRIDE == 0) {
      isOver = System.nanoTime() - end > 0;
    }
    return isOver;
  }
}

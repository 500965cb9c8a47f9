package dev.rangefinder.calcite.comparison;

import com.google.common.util.concurrent.Uninterruptibles;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Bounds a statement by its processor time, so that a busy machine changes no verdict. */
final class Watchdog {
  /** A statement that waits uses no processor, and is given this many times the limit. */
  private static final int PATIENCE = 8;

  private static final long POLL_MILLIS = 100;

  private Watchdog() {}

  static Outcome run(Duration limit, Callable<Outcome> statement) {
    FutureTask<Outcome> task = new FutureTask<>(statement);
    Thread thread = new Thread(task, "statement");
    thread.setDaemon(true);
    thread.start();
    for (long waited = 0; waited < limit.toMillis() * PATIENCE; waited += POLL_MILLIS) {
      try {
        return Uninterruptibles.getUninterruptibly(task, POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (ExecutionException e) {
        throw new IllegalStateException("The comparison itself failed", e.getCause());
      } catch (TimeoutException e) {
        if (processorTime(thread).compareTo(limit) > 0) {
          break;
        }
      }
    }
    stop(thread);
    return Outcome.timedOut(limit);
  }

  static Duration processorTime(Thread thread) {
    return Duration.ofNanos(ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()));
  }

  /** Calcite's planner heeds no interrupt. From Java 20 on, the thread can only be abandoned. */
  @SuppressWarnings({"deprecation", "removal"})
  private static void stop(Thread thread) {
    try {
      thread.stop();
    } catch (UnsupportedOperationException e) {
      thread.interrupt();
    }
    Uninterruptibles.joinUninterruptibly(thread, 1, TimeUnit.SECONDS);
  }
}

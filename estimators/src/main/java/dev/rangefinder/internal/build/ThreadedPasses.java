package dev.rangefinder.internal.build;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Rows;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs passes on threads of this process. Forks are merged in the order of their parts, so the
 * number of threads never changes a result.
 *
 * @param progress is told how many rows have been read in all passes so far
 */
public record ThreadedPasses(Rows rows, int threads, LongConsumer progress, AtomicLong rowsRead)
    implements Passes {
  /** Rows between looks at the interrupt flag and reports of progress. */
  private static final int STRIDE = 1024;

  /** Starts with no rows read. */
  public ThreadedPasses(Rows rows, int threads, LongConsumer progress) {
    this(rows, threads, progress, new AtomicLong());
  }

  /** Ends the analysis if its thread has been interrupted. */
  public static void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the analysis was cancelled");
    }
  }

  @Override
  public <T extends Tally<T>> void run(T tally) {
    int parts = rows.parts();
    if (Math.min(threads, parts) <= 1) {
      for (int part = 0; part < parts; part++) {
        tally.merge(scan(tally, part));
      }
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, parts));
    try {
      // One more part than threads is under way, which bounds the forks held in memory.
      Deque<Future<T>> running = new ArrayDeque<>();
      for (int next = 0; next < parts || !running.isEmpty(); ) {
        if (next < parts && running.size() <= threads) {
          int part = next++;
          running.add(pool.submit(() -> scan(tally, part)));
        } else {
          tally.merge(await(running.remove()));
        }
      }
    } finally {
      pool.shutdownNow();
    }
  }

  /** Returns another thread's result, or throws what that thread threw. */
  static <T> T await(Future<T> result) {
    try {
      return result.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      checkCancelled();
      throw new IllegalStateException(e);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }

  private <T extends Tally<T>> T scan(T tally, int part) {
    T fork = tally.fork(part);
    if (threads > 1 && rows.parts() == 1) {
      try (Relay relay = new Relay(fork::add)) {
        scan(part, relay);
        relay.finish();
      }
    } else {
      scan(part, fork::add);
    }
    return fork;
  }

  private void scan(int part, Consumer<@Nullable Object[]> sink) {
    int[] unreported = {0};
    rows.scan(
        part,
        row -> {
          sink.accept(row);
          if (++unreported[0] == STRIDE) {
            report(STRIDE);
            unreported[0] = 0;
          }
        });
    report(unreported[0]);
  }

  private void report(int moreRows) {
    checkCancelled();
    synchronized (rowsRead) {
      progress.accept(rowsRead.addAndGet(moreRows));
    }
  }
}

package dev.rangefinder.internal.build;

import dev.rangefinder.internal.survey.Passes;
import dev.rangefinder.internal.toolkit.BuildThreads;
import dev.rangefinder.internal.toolkit.Cancellation;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Rows;
import java.util.ArrayDeque;
import java.util.Deque;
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
          tally.merge(BuildThreads.await(running.remove()));
        }
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private <T extends Tally<T>> T scan(T tally, int part) {
    T fork = tally.fork(part);
    if (threads > 1 && rows.parts() == 1) {
      try (RowPipeline pipeline = new RowPipeline(fork::add)) {
        scan(part, pipeline);
        pipeline.finish();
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
    Cancellation.check();
    synchronized (rowsRead) {
      progress.accept(rowsRead.addAndGet(moreRows));
    }
  }
}

package dev.rangefinder.internal.build;

import dev.rangefinder.internal.toolkit.BuildThreads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Hands rows, in order, to a sink on a second thread, so that a table of one part is read and
 * tallied at the same time. The rows in transit are bounded by their size.
 */
final class RowPipeline implements Consumer<@Nullable Object[]>, AutoCloseable {
  /** In values, vertices and characters. */
  private static final int BATCH_WEIGHT = 1 << 15;

  private static final int BATCHES_IN_TRANSIT = 4;

  private final Consumer<@Nullable Object[]> sink;
  private final ExecutorService worker = Executors.newSingleThreadExecutor();
  private final Deque<Future<?>> inTransit = new ArrayDeque<>();
  private List<@Nullable Object[]> batch = new ArrayList<>();
  private int weight;

  RowPipeline(Consumer<@Nullable Object[]> sink) {
    this.sink = sink;
  }

  @Override
  public void accept(@Nullable Object[] row) {
    batch.add(row.clone());
    for (Object value : row) {
      weight +=
          value instanceof Geometry geometry
              ? 1 + geometry.getNumPoints()
              : value instanceof String text ? 1 + text.length() : 1;
    }
    if (weight >= BATCH_WEIGHT) {
      List<@Nullable Object[]> full = batch;
      inTransit.add(worker.submit(() -> full.forEach(sink)));
      batch = new ArrayList<>(full.size());
      weight = 0;
      awaitAllBut(BATCHES_IN_TRANSIT);
    }
  }

  /** Returns when the sink has had every row. A small table never starts the second thread. */
  void finish() {
    awaitAllBut(0);
    batch.forEach(sink);
  }

  private void awaitAllBut(int batches) {
    while (inTransit.size() > batches) {
      BuildThreads.await(inTransit.remove());
    }
  }

  @Override
  public void close() {
    worker.shutdownNow();
  }
}

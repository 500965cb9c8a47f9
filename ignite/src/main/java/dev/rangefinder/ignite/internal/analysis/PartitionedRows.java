package dev.rangefinder.ignite.internal.analysis;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import dev.rangefinder.analysis.DistributedRows;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteInterruptedException;
import org.apache.ignite.cache.affinity.Affinity;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.internal.processors.cache.GridCacheContext;
import org.apache.ignite.lang.IgniteFuture;
import org.jspecify.annotations.Nullable;

/** A table whose passes run on the nodes that hold it. Only their tallies travel. */
final class PartitionedRows implements DistributedRows {
  /** A fork may hold a sample of 40 MB, so only so many nodes count at once. */
  private static final int MOST_FORKS_AT_ONCE = 8;

  private final Ignite ignite;
  private final List<Column> columns;
  private final String select;

  /** Fixed for all the passes. A node fetches the partitions that have since left it. */
  private final List<Part> parts = new ArrayList<>();

  /** No partitions stand for a whole replicated table. */
  private record Part(ClusterNode node, int @Nullable [] partitions) {}

  PartitionedRows(
      Ignite ignite, GridCacheContext<?, ?> cache, List<String> table, List<Column> columns) {
    this.ignite = ignite;
    this.columns = columns;
    this.select =
        columns.stream().map(column -> quoted(column.name())).collect(joining(", ", "SELECT ", ""))
            + table.stream().map(PartitionedRows::quoted).collect(joining(".", " FROM ", ""));
    Affinity<?> affinity = ignite.affinity(cache.name());
    for (ClusterNode node : ignite.cluster().forDataNodes(cache.name()).nodes()) {
      int[] partitions = affinity.primaryPartitions(node);
      if (partitions.length > 0 && (parts.isEmpty() || !cache.isReplicated())) {
        Arrays.sort(partitions);
        parts.add(new Part(node, cache.isReplicated() ? null : partitions));
      }
    }
    checkState(!parts.isEmpty(), "no node holds %s", String.join(".", table));
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    throw new UnsupportedOperationException("an Ignite table is read only where it lies");
  }

  @Override
  public <T extends Tally<T>> void run(T tally) {
    byte[] layout = SerializationUtils.serialize(tally);
    Deque<IgniteFuture<byte[]>> running = new ArrayDeque<>();
    try {
      for (int next = 0; next < parts.size() || !running.isEmpty(); ) {
        if (next < parts.size() && running.size() < MOST_FORKS_AT_ONCE) {
          Part part = parts.get(next);
          running.add(
              ignite
                  .compute(ignite.cluster().forNode(part.node))
                  .callAsync(new ForkJob(layout, next++, select, part.partitions)));
        } else {
          tally.merge(SerializationUtils.<T>deserialize(running.element().get()));
          running.remove();
        }
      }
    } catch (IgniteInterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the analysis was cancelled");
    } finally {
      running.forEach(IgniteFuture::cancel);
    }
  }
}

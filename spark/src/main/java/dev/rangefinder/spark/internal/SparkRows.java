package dev.rangefinder.spark.internal;

import dev.rangefinder.analysis.DistributedRows;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.StoredFile;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A table whose passes run on the executors, one fork of the tally for each partition. */
public final class SparkRows implements DistributedRows {
  /** Levels of merging, so that no task takes in the samples of very many partitions. */
  private static final int TREE_DEPTH = 3;

  private final List<Column> columns;
  private final Partitions<?> partitions;

  /**
   * Spark drops the settings that these broadcast once they are garbage, whatever copies remain.
   */
  @SuppressWarnings("unused")
  private final List<StoredFile> originals;

  /** Passes on the rows that the elements of a partition stand for. */
  private interface PartitionScan<E> extends Serializable {
    void scan(Iterator<E> elements, Consumer<@Nullable Object[]> sink);
  }

  private record Partitions<E>(JavaRDD<E> elements, PartitionScan<E> reader) {
    void scanOnDriver(Consumer<@Nullable Object[]> sink) {
      reader.scan(elements.toLocalIterator(), sink);
    }
  }

  /** Reads a Spark table's rows with a converter of its schema. */
  public SparkRows(Dataset<Row> table, RowConverter converter) {
    this.columns = converter.columns();
    this.originals = List.of();
    this.partitions = new Partitions<>(table.javaRDD(), converter::scan);
  }

  /** Reads in a task of its own each part of a table that was opened from some files. */
  SparkRows(SparkSession spark, DataFile file, List<StoredFile> originals) {
    this.originals = originals;
    Broadcast<JavaSerialized<DataFile>> shared =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new JavaSerialized<>(file));
    this.columns = file.columns();
    this.partitions =
        new Partitions<>(
            SparkWorkers.spread(spark, IntStream.range(0, file.parts()).boxed().toList()),
            (parts, sink) ->
                parts.forEachRemaining(
                    part -> shared.value().content().scan(part.content(), sink)));
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  /** Streams the rows through the driver. An analysis never does; it calls {@link #run}. */
  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    partitions.scanOnDriver(sink);
  }

  @Override
  public <T extends Tally<T>> void run(T tally) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(partitions.elements.context());
    String tag = "rangefinder-" + UUID.randomUUID();
    spark.addJobTag(tag);
    try {
      JavaSerialized<T> total =
          forks(partitions, spark.broadcast(new JavaSerialized<>(tally)))
              .treeAggregate(
                  new JavaSerialized<T>(null), SparkRows::sum, SparkRows::sum, TREE_DEPTH, true);
      if (!total.isEmpty()) {
        tally.merge(total.content());
      }
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      spark.cancelJobsWithTag(tag);
      throwIfOurs(e);
      throw e;
    } finally {
      spark.removeJobTag(tag);
    }
  }

  /** Returns the sum of two tallies, which may be either of them, changed. */
  private static <T extends Tally<T>> JavaSerialized<T> sum(
      JavaSerialized<T> one, JavaSerialized<T> other) {
    if (!one.isEmpty() && !other.isEmpty()) {
      one.content().merge(other.content());
    }
    return one.isEmpty() ? other : one;
  }

  private static <E, T extends Tally<T>> JavaRDD<JavaSerialized<T>> forks(
      Partitions<E> partitions, Broadcast<JavaSerialized<T>> layout) {
    PartitionScan<E> reader = partitions.reader;
    return partitions.elements.mapPartitionsWithIndex(
        (part, partition) -> {
          T fork = layout.value().content().fork(part);
          TaskContext task = TaskContext.get();
          reader.scan(
              partition,
              row -> {
                // Not every source of rows notices that its task was cancelled.
                if (task.isInterrupted()) {
                  throw new TaskKilledException();
                }
                fork.add(row);
              });
          return List.of(new JavaSerialized<>(fork)).iterator();
        },
        true);
  }

  /** Throws what an analysis on threads would have thrown. */
  private static void throwIfOurs(Exception failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the analysis was cancelled");
    }
    if (failure.getCause() instanceof DataFileException fault) {
      throw new DataFileException(String.valueOf(fault.getMessage()), failure);
    }
    if (failure.getCause() instanceof IllegalArgumentException badValue) {
      throw new IllegalArgumentException(badValue.getMessage(), failure);
    }
  }
}

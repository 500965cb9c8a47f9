package dev.rangefinder.spark.internal;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.build.Passes;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A Spark table whose passes run on the executors, one fork of the tally for each partition. */
public final class SparkRows implements Rows, Passes {
  /** Levels of merging, so that no task takes in the samples of very many partitions. */
  private static final int TREE_DEPTH = 3;

  private final Dataset<Row> table;
  private final RowReader reader;

  /** Reads a table's rows with a reader of its schema. */
  public SparkRows(Dataset<Row> table, RowReader reader) {
    this.table = table;
    this.reader = reader;
  }

  @Override
  public List<Column> columns() {
    return reader.columns();
  }

  /** Streams the rows through the driver. An analysis never does; it calls {@link #run}. */
  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    reader.scan(table.toLocalIterator(), sink);
  }

  @Override
  public <T extends Tally<T>> void run(T tally) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(table.sparkSession().sparkContext());
    String tag = "rangefinder-" + UUID.randomUUID();
    spark.addJobTag(tag);
    try {
      Parcel<T> total =
          forks(table.javaRDD(), reader, spark.broadcast(new Parcel<>(tally)))
              .treeAggregate(new Parcel<T>(null), Parcel::plus, Parcel::plus, TREE_DEPTH, true);
      if (total.tally != null) {
        tally.merge(total.tally);
      }
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      spark.cancelJobsWithTag(tag);
      throwIfOurs(e);
      throw e;
    } finally {
      spark.removeJobTag(tag);
    }
  }

  private static <T extends Tally<T>> JavaRDD<Parcel<T>> forks(
      JavaRDD<Row> rows, RowReader reader, Broadcast<Parcel<T>> layout) {
    return rows.mapPartitionsWithIndex(
        (part, partition) -> {
          T fork = requireNonNull(layout.value().tally).fork(part);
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
          return List.of(new Parcel<>(fork)).iterator();
        },
        true);
  }

  /** Throws what an analysis on threads would have thrown. */
  private static void throwIfOurs(Exception failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the analysis was cancelled");
    }
    if (failure.getCause() instanceof IllegalArgumentException badValue) {
      throw new IllegalArgumentException(badValue.getMessage(), failure);
    }
  }
}

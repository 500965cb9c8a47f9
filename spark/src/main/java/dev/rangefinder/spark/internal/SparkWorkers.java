package dev.rangefinder.spark.internal;

import dev.rangefinder.files.table.Workers;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Spark's executors as the readers of a table's pieces. */
record SparkWorkers(SparkSession spark) implements Workers {
  @Override
  public <I, O extends Serializable> List<O> map(List<I> inputs, Task<I, O> task) {
    if (inputs.isEmpty()) {
      return List.of();
    }
    return spread(spark, inputs)
        .map(input -> new JavaSerialized<>(task.apply(input.content())))
        .collect()
        .stream()
        .map(JavaSerialized::content)
        .toList();
  }

  @Override
  public long bytesInPiece() {
    return spark.sessionState().conf().filesMaxPartitionBytes();
  }

  /** Puts each input in a partition of its own. */
  static <I> JavaRDD<JavaSerialized<I>> spread(SparkSession spark, List<I> inputs) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(inputs.stream().map(JavaSerialized::new).toList(), inputs.size());
  }
}

package dev.rangefinder.flink.internal.job;

import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;
import org.apache.flink.util.Collector;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.InstantiationUtil;

/**
 * One pass: each task of the source counts its rows in a fork, and other tasks merge the forks.
 * Tallies travel as bytes, since the planner and the tasks may have their own copies of a class.
 */
public final class TallyJob {
  private static final TypeInformation<byte[]> BYTES =
      PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;

  /** Past so many forks they are merged in two steps, so that no task takes in all the samples. */
  private static final int MOST_FORKS_AT_ONCE = 8;

  /** Flink refuses to hand a client a record of more than 2 MB. */
  private static final int PIECE_BYTES = 256 << 10;

  private TallyJob() {}

  /** Adds all the rows to a tally. The client gets one merged fork. */
  public static <T extends Tally<T>> void run(
      DataStream<Row> rows, List<Column> columns, T tally, String jobName) {
    try {
      DataStream<byte[]> forks =
          rows.transform(
              "Count",
              BYTES,
              new ForkOperator<T>(InstantiationUtil.serializeObject(tally), columns));
      int tasks = rows.getExecutionEnvironment().getParallelism();
      if (tasks > MOST_FORKS_AT_ONCE) {
        forks = merged(forks, (int) Math.sqrt(tasks));
      }
      ByteArrayOutputStream total = new ByteArrayOutputStream();
      try (CloseableIterator<byte[]> pieces =
          merged(forks, 1)
              .flatMap(TallyJob::cut, BYTES)
              .setParallelism(1)
              .executeAndCollect(jobName)) {
        pieces.forEachRemaining(total::writeBytes);
      }
      if (total.size() > 0) {
        tally.merge(
            InstantiationUtil.<T>deserializeObject(
                total.toByteArray(), TallyJob.class.getClassLoader()));
      }
    } catch (Exception e) { // Flink declares no narrower one.
      throw explained(e, jobName);
    }
  }

  private static <T extends Tally<T>> DataStream<byte[]> merged(
      DataStream<byte[]> forks, int tasks) {
    return forks
        .rebalance()
        .transform("Merge", BYTES, new MergeOperator<T>())
        .setParallelism(tasks);
  }

  private static void cut(byte[] whole, Collector<byte[]> pieces) {
    for (int from = 0; from < whole.length; from += PIECE_BYTES) {
      pieces.collect(Arrays.copyOfRange(whole, from, Math.min(whole.length, from + PIECE_BYTES)));
    }
  }

  /** Returns what an analysis on threads would have thrown. */
  private static RuntimeException explained(Exception failure, String jobName) {
    if (ExceptionUtils.findThrowable(failure, InterruptedException.class).isPresent()) {
      Thread.currentThread().interrupt();
      return new CancellationException("the analysis was cancelled");
    }
    Optional<IllegalArgumentException> badValue =
        ExceptionUtils.findThrowable(failure, IllegalArgumentException.class);
    return badValue.isPresent()
        ? new IllegalArgumentException(badValue.get().getMessage(), failure)
        : new IllegalStateException("the job '" + jobName + "' failed", failure);
  }
}

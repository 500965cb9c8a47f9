package dev.rangefinder.flink.internal.job;

import dev.rangefinder.synopsis.Tally;
import java.io.IOException;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/** Merges forks as they arrive, so it holds two at most, and sends their sum on. */
final class MergeOperator<T extends Tally<T>> extends AbstractStreamOperator<byte[]>
    implements OneInputStreamOperator<byte[], byte[]>, BoundedOneInput {
  private static final long serialVersionUID = 1;

  private transient @Nullable T sum;

  @Override
  public void processElement(StreamRecord<byte[]> record)
      throws IOException, ClassNotFoundException {
    T fork = InstantiationUtil.deserializeObject(record.getValue(), getUserCodeClassloader());
    if (sum == null) {
      sum = fork;
    } else {
      sum.merge(fork);
    }
  }

  @Override
  public void endInput() throws IOException {
    if (sum != null) {
      output.collect(new StreamRecord<>(InstantiationUtil.serializeObject(sum)));
    }
  }
}

package dev.rangefinder.flink.internal.job;

import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Column;
import java.io.IOException;
import java.util.List;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.types.Row;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/** Counts one task's rows in a fork of a tally, and sends the fork on at their end. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class ForkOperator<T extends Tally<T>> extends AbstractStreamOperator<byte[]>
    implements OneInputStreamOperator<Row, byte[]>, BoundedOneInput {
  private static final long serialVersionUID = 1;

  private final byte[] layout;
  private final Column[] columns;
  private transient T fork;
  private transient @Nullable Object[] values;

  ForkOperator(byte[] layout, List<Column> columns) {
    this.layout = layout;
    this.columns = columns.toArray(Column[]::new);
  }

  @Override
  public void open() throws Exception {
    super.open();
    T tally = InstantiationUtil.deserializeObject(layout, getUserCodeClassloader());
    fork = tally.fork(getRuntimeContext().getTaskInfo().getIndexOfThisSubtask());
    values = new Object[columns.length];
  }

  @Override
  public void processElement(StreamRecord<Row> record) {
    for (int i = 0; i < columns.length; i++) {
      values[i] = FlinkValues.convert(record.getValue().getField(i), columns[i]);
    }
    fork.add(values);
  }

  @Override
  public void endInput() throws IOException {
    output.collect(new StreamRecord<>(InstantiationUtil.serializeObject(fork)));
  }
}

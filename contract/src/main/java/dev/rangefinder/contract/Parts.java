package dev.rangefinder.contract;

import com.google.common.collect.Lists;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table in consecutive parts. */
class Parts implements Rows {
  private final List<Column> columns;
  private final List<List<@Nullable Object[]>> parts;

  Parts(Rows table, int rowsInPart) {
    columns = table.columns();
    parts = Lists.partition(SeededTables.list(table), rowsInPart);
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public int parts() {
    return parts.size();
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    // One array for all rows shows up a tally that keeps it.
    @Nullable Object[] reused = new Object[columns.size()];
    for (@Nullable Object[] row : parts.get(part)) {
      System.arraycopy(row, 0, reused, 0, row.length);
      sink.accept(reused);
    }
  }
}

package dev.rangefinder.table;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Rows in a list, cut into parts by their number alone, so that threads never change a result. */
record ListRows(List<Column> columns, List<@Nullable Object[]> rows) implements Rows {
  private static final int ROWS_IN_PART = 250_000;

  @Override
  public int parts() {
    return Math.max(1, rows.size() / ROWS_IN_PART);
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    rows.subList(start(part), start(part + 1)).forEach(sink);
  }

  private int start(int part) {
    return (int) ((long) rows.size() * part / parts());
  }
}

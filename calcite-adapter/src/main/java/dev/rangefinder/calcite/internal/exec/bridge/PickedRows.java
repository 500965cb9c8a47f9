package dev.rangefinder.calcite.internal.exec.bridge;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Some fields of the rows that pass a test. */
record PickedRows(RowSource rows, Predicate<Object[]> test, List<Integer> fields)
    implements RowSource {
  @Override
  public Object @Nullable [] next() {
    for (Object[] row = rows.next(); row != null; row = rows.next()) {
      if (test.test(row)) {
        Object[] picked = new Object[fields.size()];
        for (int i = 0; i < picked.length; i++) {
          picked[i] = row[fields.get(i)];
        }
        return DeferredErrors.marked(picked, DeferredErrors.of(row));
      }
    }
    return null;
  }

  @Override
  public void close() {
    rows.close();
  }
}

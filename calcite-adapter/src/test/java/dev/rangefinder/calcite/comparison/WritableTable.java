package dev.rangefinder.calcite.comparison;

import dev.rangefinder.calcite.testing.ModifiableArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.Queryable;
import org.apache.calcite.schema.SchemaPlus;

/** A table in memory that is written to a copy, so that a statement never reads its own changes. */
final class WritableTable extends MemoryTable implements ModifiableArrays {
  private List<Object[]> written = copy();

  WritableTable(Dataset.Contents contents, List<Field> fields) {
    super(contents, fields);
  }

  /** Returns the rows as the last statement left them, and undoes its changes. */
  List<Object[]> takeWritten() {
    List<Object[]> taken = written;
    written = copy();
    return taken;
  }

  private List<Object[]> copy() {
    return new ArrayList<>(rows()) {
      /** Calcite deletes by value, and arrays are equal only to themselves. */
      @Override
      public boolean removeAll(Collection<?> doomed) {
        return removeIf(
            row -> doomed.stream().anyMatch(other -> Arrays.equals(row, (Object[]) other)));
      }
    };
  }

  @Override
  public Collection<Object[]> getModifiableCollection() {
    return written;
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
    return (Queryable<T>) Linq4j.asEnumerable(rows()).asQueryable();
  }
}

package dev.rangefinder.calcite.comparison;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.Queryable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalTableModify;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ModifiableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Schemas;

/** A table in memory that is written to a copy, so that a statement never reads its own changes. */
final class WritableTable extends MemoryTable implements ModifiableTable {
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
  public TableModify toModificationRel(
      RelOptCluster cluster,
      RelOptTable table,
      Prepare.CatalogReader catalog,
      RelNode input,
      TableModify.Operation operation,
      List<String> columns,
      List<RexNode> values,
      boolean isFlattened) {
    return LogicalTableModify.create(
        table, catalog, input, operation, columns, values, isFlattened);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
    return (Queryable<T>) Linq4j.asEnumerable(rows()).asQueryable();
  }

  @Override
  public Type getElementType() {
    return Object[].class;
  }

  @Override
  @SuppressWarnings("rawtypes")
  public Expression getExpression(SchemaPlus schema, String name, Class type) {
    return Schemas.tableExpression(schema, getElementType(), name, type);
  }
}

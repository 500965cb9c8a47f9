package dev.rangefinder.calcite.testing;

import java.lang.reflect.Type;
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

/** All that Calcite asks of a table over a collection of arrays, but for the collection. */
public interface ModifiableArrays extends ModifiableTable {
  @Override
  Collection<Object[]> getModifiableCollection();

  @Override
  default TableModify toModificationRel(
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
  default <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
    return (Queryable<T>) Linq4j.asEnumerable(getModifiableCollection()).asQueryable();
  }

  @Override
  default Type getElementType() {
    return Object[].class;
  }

  @Override
  @SuppressWarnings("rawtypes")
  default Expression getExpression(SchemaPlus schema, String name, Class type) {
    return Schemas.tableExpression(schema, getElementType(), name, type);
  }
}

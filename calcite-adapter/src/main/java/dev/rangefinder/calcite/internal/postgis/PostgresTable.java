package dev.rangefinder.calcite.internal.postgis;

import com.google.common.base.Suppliers;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.adapter.java.AbstractQueryableTable;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.Queryable;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ModifiableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.TranslatableTable;
import org.jspecify.annotations.Nullable;

/** A JDBC table on PostgreSQL, whose columns have the types that they can be read as. */
public final class PostgresTable extends AbstractQueryableTable
    implements TranslatableTable, ModifiableTable {
  private final JdbcTable table;
  private final Supplier<List<PostgresColumn>> columns;
  private final Supplier<Boolean> hasRowAddresses;
  private final Supplier<Double> roughRows;

  PostgresTable(JdbcTable table) {
    super(Object[].class);
    this.table = table;
    this.columns = Suppliers.memoize(() -> PostgresCatalog.columns(table));
    this.hasRowAddresses = Suppliers.memoize(() -> PostgresCatalog.hasRowAddresses(table));
    this.roughRows = Suppliers.memoize(() -> PostgresCatalog.roughRows(table));
  }

  /** Returns the columns, in the order of the row type. */
  public List<PostgresColumn> columns() {
    return columns.get();
  }

  /** Whether {@code tableoid} and {@code ctid} find a row, as in a plain or partitioned table. */
  public boolean hasRowAddresses() {
    return hasRowAddresses.get();
  }

  /**
   * Returns the number of rows as PostgreSQL's catalog had it when first asked, or NaN for a view.
   * It is too rough for an estimate.
   */
  public double roughRows() {
    return roughRows.get();
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder fields = types.builder();
    columns().forEach(column -> fields.add(column.name(), column.typeInCalcite(types)));
    return fields.build();
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable relOptTable) {
    return table.toRel(context, relOptTable);
  }

  @Override
  public <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
    return table.asQueryable(provider, schema, name);
  }

  @Override
  public @Nullable Collection<?> getModifiableCollection() {
    return table.getModifiableCollection();
  }

  @Override
  public TableModify toModificationRel(
      RelOptCluster cluster,
      RelOptTable relOptTable,
      Prepare.CatalogReader catalog,
      RelNode input,
      TableModify.Operation operation,
      @Nullable List<String> updated,
      @Nullable List<RexNode> values,
      boolean isFlattened) {
    return table.toModificationRel(
        cluster, relOptTable, catalog, input, operation, updated, values, isFlattened);
  }

  @Override
  public Schema.TableType getJdbcTableType() {
    return table.getJdbcTableType();
  }

  @Override
  public <C> @Nullable C unwrap(Class<C> type) {
    return type.isInstance(this) ? type.cast(this) : table.unwrap(type);
  }
}

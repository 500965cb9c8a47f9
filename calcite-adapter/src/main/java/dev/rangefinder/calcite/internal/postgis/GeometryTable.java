package dev.rangefinder.calcite.internal.postgis;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ModifiableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** A JDBC table whose geometry columns have the type GEOMETRY, in place of ANY. */
final class GeometryTable extends AbstractQueryableTable
    implements TranslatableTable, ModifiableTable {
  private final JdbcTable table;
  private final Set<String> geometryColumns;

  private GeometryTable(JdbcTable table, Set<String> geometryColumns) {
    super(Object[].class);
    this.table = table;
    this.geometryColumns = geometryColumns;
  }

  /** Returns the table itself if it has no geometry column. */
  static Table of(JdbcTable table) {
    Set<String> columns = new HashSet<>();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet described =
            connection
                .getMetaData()
                .getColumns(
                    table.jdbcCatalogName, table.jdbcSchemaName, table.jdbcTableName, null)) {
      while (described.next()) {
        // The name is taken as a pattern, so it may match other tables too.
        if (described.getString("TABLE_NAME").equals(table.jdbcTableName)
            && GeometryDecoding.isGeometry(described.getString("TYPE_NAME"))) {
          columns.add(described.getString("COLUMN_NAME"));
        }
      }
    } catch (SQLException e) {
      throw new IllegalStateException("cannot read the columns of " + table.jdbcTableName, e);
    }
    return columns.isEmpty() ? table : new GeometryTable(table, columns);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder fields = types.builder();
    for (RelDataTypeField field : table.getRowType(types).getFieldList()) {
      if (geometryColumns.contains(field.getName())) {
        fields.add(field.getName(), SqlTypeName.GEOMETRY).nullable(field.getType().isNullable());
      } else {
        fields.add(field);
      }
    }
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
      @Nullable List<String> columns,
      @Nullable List<RexNode> values,
      boolean isFlattened) {
    return table.toModificationRel(
        cluster, relOptTable, catalog, input, operation, columns, values, isFlattened);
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

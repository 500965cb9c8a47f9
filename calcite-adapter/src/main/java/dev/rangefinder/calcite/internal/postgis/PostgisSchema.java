package dev.rangefinder.calcite.internal.postgis;

import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.Wrapper;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.jspecify.annotations.Nullable;

/**
 * A JDBC schema on PostgreSQL, with all its columns readable. It must stand under the name that the
 * JDBC schema was created with, since generated code finds the data source by that name.
 */
@SuppressWarnings("deprecation") // The lookups that replace getTable are not in Calcite 1.36.
public final class PostgisSchema extends DataSourceSchema implements Wrapper {
  private final JdbcSchema jdbc;
  private final Supplier<Set<String>> tableNames;
  private final Map<String, Table> tables = new ConcurrentHashMap<>();

  private PostgisSchema(JdbcSchema jdbc) {
    super(Fetching.wrap(jdbc.getDataSource()));
    this.jdbc = jdbc;
    // Without the cast this would name a superclass that Calcite 1.36 lacks.
    this.tableNames = Suppliers.memoize(((Schema) jdbc)::getTableNames);
  }

  /** Puts one in place of each JDBC schema on PostgreSQL directly under a parent. */
  public static void adoptAll(SchemaPlus parent) {
    for (CalciteSchema old : List.copyOf(CalciteSchema.from(parent).getSubSchemaMap().values())) {
      if (old.schema instanceof JdbcSchema jdbc && jdbc.dialect instanceof PostgresqlSqlDialect) {
        adopt(parent, old.plus(), new PostgisSchema(jdbc));
      }
    }
  }

  /** Keeps the views, functions and tables that were added to the schema. */
  private static void adopt(SchemaPlus parent, SchemaPlus old, PostgisSchema postgis) {
    SchemaPlus adopted = parent.add(old.getName(), postgis);
    adopted.setCacheEnabled(old.isCacheEnabled());
    for (String name : old.getFunctionNames()) {
      CalciteSchema.from(old)
          .getFunctions(name, true)
          .forEach(function -> adopted.add(name, function));
    }
    for (String name : old.getTableNames()) {
      Table table = postgis.tableNames.get().contains(name) ? null : old.getTable(name);
      if (table != null) {
        adopted.add(name, table);
      }
    }
  }

  @Override
  protected Map<String, Table> getTableMap() {
    return Maps.asMap(tableNames.get(), name -> tables.computeIfAbsent(name, this::load));
  }

  private @Nullable Table load(String name) {
    Table table = jdbc.getTable(name);
    if (!(table instanceof JdbcTable found && found.jdbcTableName.equals(name))) {
      // Newer versions of Calcite take the name as a pattern, which may match another table.
      table = jdbc.getTable(name.replaceAll("[\\\\_%]", "\\\\$0"));
    }
    return table instanceof JdbcTable jdbcTable ? new PostgresTable(jdbcTable) : table;
  }

  @Override
  public boolean isMutable() {
    return false;
  }

  @Override
  public <C> @Nullable C unwrap(Class<C> type) {
    if (type.isInstance(this)) {
      return type.cast(this);
    }
    return type.isInstance(jdbc) ? type.cast(jdbc) : null;
  }
}

package dev.rangefinder.calcite.internal.table;

import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/**
 * A connection's context for running a plan, together with the objects that the plan stashed.
 *
 * @param connection the connection's context
 * @param stash the plan's objects, by name
 */
public record StashingContext(DataContext connection, Map<String, Object> stash)
    implements DataContext {
  @Override
  public @Nullable SchemaPlus getRootSchema() {
    return connection.getRootSchema();
  }

  @Override
  public JavaTypeFactory getTypeFactory() {
    return connection.getTypeFactory();
  }

  @Override
  public org.apache.calcite.linq4j.QueryProvider getQueryProvider() {
    return connection.getQueryProvider();
  }

  @Override
  public @Nullable Object get(String name) {
    return stash.containsKey(name) ? stash.get(name) : connection.get(name);
  }
}

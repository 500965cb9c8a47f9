package dev.rangefinder.ignite;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.host.HostTables;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.List;
import org.apache.ignite.Ignite;
import org.apache.ignite.plugin.IgnitePlugin;

/**
 * Builds and drops a cluster's statistics, from any of its nodes. It is thread-safe.
 *
 * <pre>{@code
 * RangefinderPlugin.of(ignite).execute("ANALYZE TABLE posts, users");
 * }</pre>
 */
public final class RangefinderPlugin implements IgnitePlugin {
  static final String NAME = "rangefinder";

  private final Rangefinder rangefinder;
  private final HostTables tables;

  RangefinderPlugin(Rangefinder rangefinder, HostTables tables) {
    this.rangefinder = rangefinder;
    this.tables = tables;
  }

  /** Returns the plugin of a node that was started with a {@link RangefinderPluginProvider}. */
  public static RangefinderPlugin of(Ignite node) {
    return node.plugin(NAME);
  }

  /**
   * Runs {@code ANALYZE TABLE} or {@code DROP STATISTICS}. A name without a schema is one of {@code
   * PUBLIC}.
   *
   * @return the entries that were stored or dropped
   * @throws IllegalArgumentException if it is another statement, or does not suit the tables
   */
  public List<CatalogEntry> execute(String statement) {
    return rangefinder.execute(statement, tables);
  }

  /** The cluster's statistics, by schema and table. */
  public StatisticsCatalog catalog() {
    return rangefinder.catalog();
  }
}

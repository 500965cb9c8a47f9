package dev.rangefinder.calcite.jdbc;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's JDBC driver with the plugin installed. URLs begin with {@code jdbc:rangefinder:} and
 * take Calcite's models and properties. A connection unwraps to {@code CalciteConnection}.
 */
public final class RangefinderDriver extends org.apache.calcite.jdbc.Driver {
  private static final String PREFIX = "jdbc:rangefinder:";

  static {
    new RangefinderDriver().register();
  }

  private final @Nullable Rangefinder shared;

  /** Creates a driver whose connections find their statistics by their properties. */
  public RangefinderDriver() {
    this.shared = null;
  }

  /** Creates a driver whose connections all use one plugin, and so one catalog. */
  public RangefinderDriver(Rangefinder rangefinder) {
    this.shared = requireNonNull(rangefinder, "rangefinder");
  }

  @Override
  protected String getConnectStringPrefix() {
    return PREFIX;
  }

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    Rangefinder rangefinder =
        shared != null ? shared : Rangefinder.of(StatisticsCatalog.inMemory());
    // Calcite asks the driver, not the connection, for a planner, so each connection gets a driver.
    return new org.apache.calcite.jdbc.Driver(() -> new RangefinderPrepare(rangefinder)) {
      @Override
      protected String getConnectStringPrefix() {
        return PREFIX;
      }
    }.connect(url, info == null ? new Properties() : info);
  }
}

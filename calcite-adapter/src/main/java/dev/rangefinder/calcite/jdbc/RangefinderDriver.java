package dev.rangefinder.calcite.jdbc;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.calcite.avatica.ConnectStringParser;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's JDBC driver with the plugin installed. URLs begin with {@code jdbc:rangefinder:} and
 * take Calcite's models and properties. A connection unwraps to {@code CalciteConnection}.
 *
 * <p>It adds the statements {@code ANALYZE TABLE}, {@code DROP STATISTICS} and {@code EXPLAIN
 * ANALYZE}, the table {@code rangefinder.statistics}, and the properties {@code statisticsFolder},
 * {@code statisticsBudget}, {@code statisticsKind}, {@code analyzeOnFirstUse}, {@code feedback},
 * {@code estimatesOnly} and {@code joinMemory}.
 */
public final class RangefinderDriver extends org.apache.calcite.jdbc.Driver {
  static final String PREFIX = "jdbc:rangefinder:";

  /** The open connections to a folder share one copy of its statistics. */
  private static final Map<Path, Rangefinder> BY_FOLDER = new MapMaker().weakValues().makeMap();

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
    Properties properties = properties(url, info);
    ConnectionState state;
    try {
      state = ConnectionState.of(rangefinder(properties), properties);
    } catch (IllegalArgumentException | UncheckedIOException e) {
      throw new SQLException(e.getMessage(), e);
    }
    return new PerConnectionDriver(state).connect(url, properties);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info)
      throws SQLException {
    Properties properties = acceptsURL(url) ? properties(url, info) : new Properties();
    return Stream.concat(
            Arrays.stream(DriverProperty.values()).map(property -> property.describe(properties)),
            Arrays.stream(super.getPropertyInfo(url, new Properties())))
        .toArray(DriverPropertyInfo[]::new);
  }

  private static Properties properties(String url, @Nullable Properties info) throws SQLException {
    return ConnectStringParser.parse(url.substring(PREFIX.length()), info);
  }

  private Rangefinder rangefinder(Properties properties) {
    String folder = DriverProperty.STATISTICS_FOLDER.in(properties).orElse(null);
    if (folder == null) {
      return shared != null ? shared : Rangefinder.of(StatisticsCatalog.inMemory());
    }
    checkArgument(shared == null, "statisticsFolder is given, but this driver has its own catalog");
    checkArgument(!folder.isBlank(), "statisticsFolder is empty; name a folder, or leave it out");
    return BY_FOLDER.computeIfAbsent(
        Path.of(folder).toAbsolutePath().normalize(),
        path -> Rangefinder.of(StatisticsCatalog.inFolder(path)));
  }
}

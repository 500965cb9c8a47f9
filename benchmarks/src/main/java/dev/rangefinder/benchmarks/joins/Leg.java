package dev.rangefinder.benchmarks.joins;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.schema.SchemaPlus;

/** The four ways to run a workload. */
enum Leg {
  STOCK("stock Calcite"),
  GUESSES("our operators, Calcite's guesses"),
  RANGEFINDER("Rangefinder"),
  POSTGIS("PostGIS with indexes");

  private final String title;

  Leg(String title) {
    this.title = title;
  }

  String title() {
    return title;
  }

  /** Opens a connection that has the workload's tables. */
  Connection connect(JoinWorkload workload) throws SQLException {
    return switch (this) {
      case STOCK -> connect(new Driver(), "jdbc:calcite:", workload);
      case GUESSES -> connect(StatisticsCatalog.inMemory(), workload);
      case RANGEFINDER -> connect(workload.analyze(), workload);
      case POSTGIS -> Postgis.load(workload);
    };
  }

  /**
   * A query as this leg needs it. Stock Calcite cannot pass a DECIMAL as a distance, and
   * PostgreSQL's intervals have no leading precision.
   */
  String adapt(String sql) {
    return switch (this) {
      case STOCK -> sql.replaceAll("(ST_DWithin\\([^()]*, )([0-9.]+)\\)", "$1CAST($2 AS DOUBLE))");
      case POSTGIS -> sql.replaceAll("(' (DAY|HOUR|MINUTE))\\(\\d+\\)", "$1");
      default -> sql;
    };
  }

  private static Connection connect(StatisticsCatalog catalog, JoinWorkload workload)
      throws SQLException {
    return connect(new RangefinderDriver(Rangefinder.of(catalog)), "jdbc:rangefinder:", workload);
  }

  private static Connection connect(Driver driver, String url, JoinWorkload workload)
      throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("fun", "spatial");
    properties.setProperty("caseSensitive", "false");
    Connection connection = Objects.requireNonNull(driver.connect(url, properties));
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    workload.tables().forEach(root::add);
    return connection;
  }
}

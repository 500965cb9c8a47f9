package dev.rangefinder.calcite.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.jdbc.PostgisSchemas;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.junit.jupiter.api.Assumptions;
import org.locationtech.jts.geom.Geometry;

/** Stock Calcite and the plugin, over the same tables. */
public final class SideBySide implements AutoCloseable {
  private static final String SETTINGS = "fun=standard,spatial;caseSensitive=false;";

  public final Connection stock;
  public final Connection ours;

  /** Takes connection properties for the plugin. */
  public SideBySide(String properties) throws SQLException {
    this(Rangefinder.of(StatisticsCatalog.inMemory()), properties);
  }

  public SideBySide(Rangefinder rangefinder, String properties) throws SQLException {
    stock = new Driver().connect("jdbc:calcite:" + SETTINGS, new Properties());
    ours =
        new RangefinderDriver(rangefinder)
            .connect("jdbc:rangefinder:" + SETTINGS + properties, new Properties());
  }

  public SideBySide table(String name, Table table) throws SQLException {
    root(stock).add(name, table);
    root(ours).add(name, table);
    return this;
  }

  /**
   * Adds a table of columns such as {@code "id INTEGER, g GEOMETRY"}, with a row for each number.
   */
  public SideBySide table(String name, String columns, int rows, IntFunction<Object[]> row)
      throws SQLException {
    return table(name, new ListTable(columns, IntStream.range(0, rows).mapToObj(row).toList()));
  }

  /** Adds a database's schema as {@code db}. */
  public SideBySide database(DataSource source, String schema) throws SQLException {
    for (Connection connection : List.of(stock, ours)) {
      SchemaPlus root = root(connection);
      root.add("db", JdbcSchema.create(root, "db", source, null, schema));
    }
    PostgisSchemas.enableGeometry(root(ours));
    return this;
  }

  public SideBySide analyze(String... tables) throws SQLException {
    for (String table : tables) {
      update(ours, "ANALYZE TABLE " + table);
    }
    return this;
  }

  /** The plugin's rows, which must be stock Calcite's. */
  public List<String> sameRows(String sql) throws SQLException {
    List<String> rows = rows(ours, sql);
    assertThat(rows).as(sql).containsExactlyInAnyOrderElementsOf(rows(stock, sql));
    return rows;
  }

  public String plan(String sql) throws SQLException {
    return rows(ours, "EXPLAIN PLAN FOR " + sql).get(0);
  }

  /** Each row as its values, with spaces between them. */
  public static List<String> rows(Connection connection, String sql) throws SQLException {
    return Database.query(connection, sql).stream().map(row -> String.join(" ", row)).toList();
  }

  public static int update(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql);
    }
  }

  /** Skips a test on the oldest Calcite, for a fault of its own. */
  public static void skipOnOldCalcite(String fault) {
    Assumptions.assumeFalse(
        RelNode.class.getPackage().getImplementationVersion().startsWith("1.36"), fault);
  }

  public static Object[] row(Object... values) {
    return values;
  }

  public static Geometry shape(String wkt, Object... numbers) {
    return SpatialTypeFunctions.ST_GeomFromText(wkt.formatted(numbers));
  }

  private static SchemaPlus root(Connection connection) throws SQLException {
    return connection.unwrap(CalciteConnection.class).getRootSchema();
  }

  @Override
  public void close() throws SQLException {
    stock.close();
    ours.close();
  }
}

package dev.rangefinder.calcite.internal.postgis;

import static org.junit.jupiter.api.Assumptions.abort;

import dev.rangefinder.calcite.jdbc.PostgisSchemas;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A database for one test class. PostGIS lies in an awkwardly named schema, which only the direct
 * connection has on its search path. Calcite sees the tables twice, as {@code pg} and {@code twin},
 * so that a join of the two runs in Java.
 */
final class ScratchPostgis implements BeforeAllCallback, AfterAllCallback {
  private static final String SERVER = System.getenv("RANGEFINDER_POSTGIS_URL");
  private static final String EXTENSION =
      """
      CREATE SCHEMA "Gis 1.?";
      CREATE EXTENSION postgis SCHEMA "Gis 1.?";
      SET search_path = public, "Gis 1.?";
      """;

  private final String tables;
  private String name;
  Connection direct;
  Connection calcite;

  ScratchPostgis(String tables) {
    this.tables = tables;
  }

  @Override
  public void beforeAll(ExtensionContext context) throws SQLException {
    if (SERVER == null) {
      String reason = "Skipping tests that need a server. Run: bin/with-postgis mvn verify";
      System.err.println(reason);
      abort(reason);
    }
    name = context.getRequiredTestClass().getSimpleName();
    try (Connection server = DriverManager.getConnection(SERVER)) {
      execute(server, "CREATE DATABASE \"%s\" TEMPLATE template0".formatted(name));
    }
    direct = DriverManager.getConnection(url());
    execute(direct, EXTENSION + tables);
    calcite = new RangefinderDriver().connect("jdbc:rangefinder:", settings());
    addSchemas(calcite);
  }

  @Override
  public void afterAll(ExtensionContext context) throws SQLException {
    if (name != null) {
      try (Connection server = DriverManager.getConnection(SERVER)) {
        execute(server, "DROP DATABASE \"%s\" WITH (FORCE)".formatted(name));
      }
    }
    if (calcite != null) {
      calcite.close();
      direct.close();
    }
  }

  static Properties settings() {
    Properties settings = new Properties();
    settings.setProperty("fun", "standard,spatial");
    settings.setProperty("unquotedCasing", "TO_LOWER");
    settings.setProperty("caseSensitive", "false");
    return settings;
  }

  String url() {
    return SERVER.replace("/postgres?", "/" + name + "?");
  }

  void addSchemas(Connection connection) throws SQLException {
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    for (String schema : List.of("pg", "twin")) {
      root.add(
          schema,
          JdbcSchema.create(
              root, schema, JdbcSchema.dataSource(url(), null, null, null), null, "public"));
    }
    PostgisSchemas.enableGeometry(root);
    connection.setSchema("pg");
  }

  SchemaPlus root() throws SQLException {
    return calcite.unwrap(CalciteConnection.class).getRootSchema();
  }

  @SuppressWarnings("deprecation") // The lookups are not in Calcite 1.36.
  PostgresTable table(String table) throws SQLException {
    return (PostgresTable) root().getSubSchema("pg").getTable(table);
  }

  PostgresColumn column(String table, String column) throws SQLException {
    return table(table).columns().stream()
        .filter(each -> each.name().equals(column))
        .findFirst()
        .orElseThrow();
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns each row as its values, with spaces between them. */
  static List<String> rows(Connection connection, String sql, Object... parameters)
      throws SQLException {
    List<String> lines = new ArrayList<>();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          StringJoiner line = new StringJoiner(" ");
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            line.add(rows.getString(i));
          }
          lines.add(line.toString());
        }
      }
    }
    return lines;
  }
}

package dev.rangefinder.examples;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;

/** For an application: {@code jdbc:rangefinder:} replaces {@code jdbc:calcite:}. */
public final class JdbcExample {
  private static final String SQL =
      "SELECT name FROM airports WHERE ST_DWithin(geom, ST_Point(-122.3, 47.6), 0.5) ORDER BY name";

  private JdbcExample() {}

  /** Analyzes a table, then prints a query's plan and its results. */
  public static void main(String[] args) throws IOException, SQLException {
    String url = "jdbc:rangefinder:fun=spatial;caseSensitive=false";
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      // A model in the URL would do this too.
      SchemaPlus schema = connection.unwrap(CalciteConnection.class).getRootSchema();
      SampleTable.addTo(schema, args, "airports");

      statement.execute("ANALYZE TABLE airports");
      print(statement.executeQuery("EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR " + SQL));
      print(statement.executeQuery(SQL));
    }
  }

  private static void print(ResultSet results) throws SQLException {
    while (results.next()) {
      System.out.println(results.getString(1));
    }
  }
}

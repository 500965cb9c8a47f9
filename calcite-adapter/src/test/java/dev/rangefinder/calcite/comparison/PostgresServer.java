package dev.rangefinder.calcite.comparison;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A scratch database with an ICU collation, on the server of {@code bin/with-postgis}. */
final class PostgresServer {
  static final String NOTICE = "Skipping PostgreSQL: no server. Run under bin/with-postgis.";

  private static final String URL = System.getenv("RANGEFINDER_POSTGIS_URL");
  private static final String NAME = "comparison_" + ProcessHandle.current().pid();
  private static boolean isCreated;

  private PostgresServer() {}

  static boolean isPresent() {
    return URL != null;
  }

  /** Returns the URL of the scratch database, which is created on first use. */
  static synchronized String url() throws SQLException {
    String url = URL.replaceFirst("(//[^/]*/)[^?]*", "$1" + NAME);
    if (!isCreated) {
      execute(
          URL,
          "CREATE DATABASE " + NAME + " TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'");
      isCreated = true;
      execute(
          url,
          """
          CREATE EXTENSION postgis;
          CREATE COLLATION caseless (provider = icu, locale = 'en-US-u-ks-level2', deterministic = false);
          CREATE FUNCTION ST_EnvelopesIntersect(a geometry, b geometry) RETURNS boolean RETURN a && b;
          ALTER DATABASE %s SET statement_timeout = '20s'
          """
              .formatted(NAME));
    }
    return url;
  }

  static synchronized void dropDatabase() throws SQLException {
    if (isCreated) {
      isCreated = false;
      execute(URL, "DROP DATABASE " + NAME + " WITH (FORCE)");
    }
  }

  private static void execute(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}

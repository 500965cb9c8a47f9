package dev.rangefinder.benchmarks.joins;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** Loads a workload into the scratch server that {@code bin/with-postgis} starts. */
final class Postgis {
  private static final String URL_VARIABLE = "RANGEFINDER_POSTGIS_URL";

  private Postgis() {}

  static void requireServer() {
    if (System.getenv(URL_VARIABLE) == null) {
      throw new IllegalStateException(
          URL_VARIABLE + " is not set; run this under bin/with-postgis, or choose other --legs");
    }
  }

  /** Creates the tables, indexes their columns, and collects statistics. */
  static Connection load(JoinWorkload workload) throws SQLException {
    Connection connection = DriverManager.getConnection(System.getenv(URL_VARIABLE));
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      for (Map.Entry<String, MemoryTable> table : workload.tables().entrySet()) {
        String name = quote(table.getKey());
        List<Column> columns = table.getValue().columns();
        StringJoiner definition = new StringJoiner(", ", "CREATE TABLE " + name + " (", ")");
        columns.forEach(column -> definition.add(quote(column.name()) + " " + type(column)));
        statement.execute(definition.toString());
        insert(connection, name, table.getValue());
        for (Column column : columns) {
          boolean isShape = column.type() == ColumnType.GEOMETRY;
          if (isShape || workload.isOfRanges()) {
            statement.execute(
                "CREATE INDEX ON %s USING %s (%s)"
                    .formatted(name, isShape ? "gist" : "btree", quote(column.name())));
          }
        }
      }
      connection.setAutoCommit(true);
      statement.execute("VACUUM ANALYZE");
    }
    return connection;
  }

  private static void insert(Connection connection, String name, MemoryTable table)
      throws SQLException {
    StringJoiner sql = new StringJoiner(", ", "INSERT INTO " + name + " VALUES (", ")");
    table.columns().forEach(column -> sql.add("CAST(? AS " + type(column) + ")"));

    try (PreparedStatement insert = connection.prepareStatement(sql.toString())) {
      for (@Nullable Object[] row : table.rows()) {
        for (int i = 0; i < row.length; i++) {
          insert.setObject(i + 1, forJdbc(row[i], table.columns().get(i).type()));
        }
        insert.addBatch();
      }
      insert.executeBatch();
    }
  }

  private static @Nullable Object forJdbc(@Nullable Object value, ColumnType type) {
    if (value instanceof Number days && type == ColumnType.DATE) {
      return LocalDate.ofEpochDay(days.longValue());
    } else if (value instanceof Number millis && type == ColumnType.TIMESTAMP) {
      return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis.longValue()), ZoneOffset.UTC);
    }
    return value instanceof Geometry shape ? new WKBWriter().write(shape) : value;
  }

  private static String type(Column column) {
    return column.type() == ColumnType.REAL
        ? "DOUBLE PRECISION"
        : MemoryTable.sqlType(column).name();
  }

  private static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}

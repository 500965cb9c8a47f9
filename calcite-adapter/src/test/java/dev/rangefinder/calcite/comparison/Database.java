package dev.rangefinder.calcite.comparison;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.SchemaVersion;
import org.apache.calcite.schema.Schemas;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlDialectFactoryImpl;

/** A dataset's tables in HSQLDB or PostgreSQL, which serve Calcite and answer for themselves. */
final class Database {
  /** How the columns are declared. */
  enum Variant {
    /** Text has an English collation. */
    COLLATED,
    /** Text compares as it does in Java. */
    BINARY,
    /** Text has an English collation, and geometries are held as WKT. */
    WITHOUT_POSTGIS
  }

  private static final AtomicInteger COUNT = new AtomicInteger();

  private final String schema = "copy" + COUNT.incrementAndGet();
  private final Dataset dataset;
  private final List<Field> fields;
  private final boolean isPostgres;
  private final Variant variant;
  private final Connection connection;
  private final Pool pool;

  Database(Dataset dataset, boolean isPostgres, Variant variant) throws SQLException {
    this.dataset = dataset;
    this.fields = Field.all(dataset.backend().hasGeometryColumns());
    this.isPostgres = isPostgres;
    this.variant = variant;
    String url =
        isPostgres
            ? PostgresServer.url()
            : "jdbc:hsqldb:mem:comparison_" + schema + ";hsqldb.tx=mvcc";
    this.connection = DriverManager.getConnection(url);
    this.pool = new Pool(isPostgres ? url + "&currentSchema=" + schema + ",public" : url);
    if (isPostgres) {
      execute("CREATE SCHEMA %1$s; SET search_path = %1$s, public".formatted(schema));
    } else {
      execute(
          "SET DATABASE COLLATION " + (isBinary() ? "SQL_TEXT NO PAD" : "\"English\" PAD SPACE"));
      for (String declaration : HsqldbFunctions.declarations()) {
        execute(declaration);
      }
    }
    for (Dataset.Contents table : dataset.tables()) {
      String columns =
          fields.stream().map(field -> field + " " + type(field)).collect(joining(", "));
      execute(
          "CREATE TABLE %s (%s%s)"
              .formatted(table.name(), columns, table.hasKey() ? ", PRIMARY KEY (id)" : ""));
      fill(table);
    }
  }

  private boolean isBinary() {
    return variant == Variant.BINARY;
  }

  private String type(Field field) {
    if (!isPostgres) {
      return field == Field.TAG && !isBinary() ? "VARCHAR_IGNORECASE(20)" : field.declaration();
    }
    return switch (field) {
      case G -> variant == Variant.WITHOUT_POSTGIS ? field.declaration() : "geometry";
      case WEIGHT -> "numeric";
      case NAME -> field.declaration() + (isBinary() ? " COLLATE \"C\"" : "");
      case TAG -> field.declaration() + (isBinary() ? " COLLATE \"C\"" : " COLLATE caseless");
      default -> field.declaration();
    };
  }

  private void fill(Dataset.Contents table) throws SQLException {
    if (!table.rows().isEmpty()) {
      String rows =
          table.rows().stream()
              .map(
                  row ->
                      Stream.of(row)
                          .limit(fields.size())
                          .map(Database::literal)
                          .collect(joining(", ")))
              .collect(joining("), (", "(", ")"));
      execute("INSERT INTO " + table.name() + " VALUES " + rows);
    }
  }

  private static String literal(Object value) {
    if (value instanceof String text && !text.equals(text.strip())) {
      // HSQLDB would pad the other rows to the length of a plain literal, or trim this one.
      return "CAST('" + text + "' AS VARCHAR(20))";
    }
    return value == null || value instanceof Number ? String.valueOf(value) : "'" + value + "'";
  }

  void addTo(SchemaPlus root, String name) {
    SqlDialect dialect = JdbcSchema.createDialect(SqlDialectFactoryImpl.INSTANCE, pool);
    JdbcConvention convention =
        JdbcConvention.of(dialect, Schemas.subSchemaExpression(root, name, JdbcSchema.class), name);
    root.add(
        name,
        new JdbcSchema(pool, dialect, convention, null, isPostgres ? schema : "PUBLIC") {
          /** A new snapshot would read the catalog again for each statement. */
          @Override
          public Schema snapshot(SchemaVersion version) {
            return this;
          }
        });
  }

  /** Runs a statement in the database itself, with all its tables there. */
  Outcome answer(Sql sql) throws SQLException {
    Sql local = sql.replace("\\b(db|mem)\\.", "");
    if (isPostgres) {
      // Calcite's ST_ContainsProperly lets the boundaries meet.
      local = local.replace("RAND\\(", "RANDOM(").replace("ST_ContainsProperly", "ST_Contains");
    }
    Outcome outcome = Outcome.of(connection, local);
    return sql.isWrite() ? outcome.leaving(takeWritten(sql.targetName())) : outcome;
  }

  /** Returns a table's rows as the last statement left them, and undoes its changes. */
  List<String> takeWritten(String table) throws SQLException {
    List<String> rows = Outcome.of(connection, Sql.query("SELECT * FROM " + table)).rows();
    execute("DELETE FROM " + table);
    fill(dataset.table(table));
    return rows;
  }

  Pool pool() {
    return pool;
  }

  void close() throws SQLException {
    pool.close();
    execute(isPostgres ? "DROP SCHEMA " + schema + " CASCADE" : "SHUTDOWN");
    connection.close();
  }

  /** Closes this without waiting, since a stopped statement may hold its locks for ever. */
  void abandon() {
    Thread closer =
        new Thread(
            new FutureTask<>(
                () -> {
                  close();
                  return null;
                }));
    closer.setDaemon(true);
    closer.start();
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public String toString() {
    return (isPostgres ? "PostgreSQL" : "HSQLDB") + (isBinary() ? ", binary" : "");
  }
}

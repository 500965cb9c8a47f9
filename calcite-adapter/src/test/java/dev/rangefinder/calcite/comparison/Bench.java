package dev.rangefinder.calcite.comparison;

import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.SpatialOperators;
import dev.rangefinder.calcite.jdbc.PostgisSchemas;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.BiFunction;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractSchema;

/** A dataset with its databases, statistics and connections, each made when it is first needed. */
final class Bench implements AutoCloseable {
  private static final String PROPERTIES = "fun=spatial;caseSensitive=false;conformance=LENIENT;";

  private record Copy(boolean isPostgres, Database.Variant variant) {}

  private final Dataset dataset;
  private final Backend backend;
  private final List<Field> fields;
  private final Duration limit;
  private final Map<String, MemoryTable> memory = new HashMap<>();
  private final Map<Copy, Database> databases = new HashMap<>();
  private final Map<Setting, Connection> ours = new HashMap<>();
  private final Map<Optional<Database>, Connection> stock = new HashMap<>();
  private Rangefinder analysed;

  Bench(Dataset dataset, Duration limit) {
    this.dataset = dataset;
    this.backend = dataset.backend();
    this.fields = Field.all(backend.hasGeometryColumns());
    this.limit = limit;
    for (Dataset.Contents table : dataset.tables()) {
      boolean isWritten = Writes.TARGETS.contains(table.name());
      memory.put(
          table.name(),
          isWritten ? new WritableTable(table, fields) : new MemoryTable(table, fields));
    }
  }

  Dataset dataset() {
    return dataset;
  }

  /** The sorted rows of a table before any write. */
  List<String> original(String table) {
    return Cells.sorted(dataset.table(table).rows(), fields.size());
  }

  Outcome runOurs(Sql sql, Setting setting) throws SQLException {
    if (!ours.containsKey(setting)) {
      ours.put(setting, connectOurs(setting));
    }
    return run(ours.get(setting), home(), sql, Outcome::of);
  }

  /**
   * Stock Calcite cannot read PostGIS's geometries. In their place it gets the copy in memory, or,
   * with {@code staysInDatabase}, tables of the database that hold WKT.
   */
  Outcome runStock(Sql sql, boolean staysInDatabase) throws SQLException {
    return runStock(sql, staysInDatabase, Outcome::of);
  }

  /** Runs stock's own plan, with a nested loop in place of each merge join. */
  Outcome runStockWithoutMerging(Sql sql, boolean staysInDatabase) throws SQLException {
    return runStock(sql, staysInDatabase, NoMerging::outcomeOf);
  }

  private Outcome runStock(
      Sql sql, boolean staysInDatabase, BiFunction<Connection, Sql, Outcome> runner)
      throws SQLException {
    Optional<Database> database = home();
    Sql readable = sql.withCasts();
    if (backend.isPostgis() && staysInDatabase) {
      database = Optional.of(copy(true, Database.Variant.WITHOUT_POSTGIS));
      readable = readable.replace("(\\w+)\\.g\\b", "ST_GeomFromText($1.wkt)");
    } else if (backend.isPostgis()) {
      database = Optional.empty();
      readable = readable.replace("\\bdb\\.", "mem.");
    }
    return run(stock(database), database, readable, runner);
  }

  /** Runs stock on the copy in memory, which spares it the faults of its JDBC adapter. */
  Outcome runStockInMemory(Sql sql) throws SQLException {
    Sql readable = sql.withCasts().replace("\\bdb\\.", "mem.");
    return run(stock(Optional.empty()), Optional.empty(), readable, Outcome::of);
  }

  private Connection stock(Optional<Database> database) throws SQLException {
    if (!stock.containsKey(database)) {
      stock.put(database, connect(new Driver(), "jdbc:calcite:" + PROPERTIES, database));
    }
    return stock.get(database);
  }

  /** The database that holds the backend's tables. */
  Optional<Database> home() throws SQLException {
    return backend == Backend.MEMORY
        ? Optional.empty()
        : Optional.of(copy(backend.needsServer(), Database.Variant.COLLATED));
  }

  /** A database with the same rows, which compares text as Java does. */
  Database binaryCopy(boolean isPostgres) throws SQLException {
    return copy(isPostgres, Database.Variant.BINARY);
  }

  Outcome runIn(Database database, Sql sql) {
    return forgettingOnTimeout(Watchdog.run(limit, () -> database.answer(sql)));
  }

  private Outcome run(
      Connection connection,
      Optional<Database> database,
      Sql sql,
      BiFunction<Connection, Sql, Outcome> runner)
      throws SQLException {
    Outcome outcome = Watchdog.run(limit, () -> runner.apply(connection, sql));
    if (outcome.isTimedOut()) {
      return forgettingOnTimeout(outcome);
    }
    if (database.isPresent()) {
      database.get().pool().takeAllBack();
    }
    if (!sql.isWrite()) {
      return outcome;
    }
    return outcome.leaving(
        sql.target().startsWith("db.")
            ? database.orElseThrow().takeWritten(sql.targetName())
            : Cells.sorted(
                ((WritableTable) memory.get(sql.targetName())).takeWritten(), fields.size()));
  }

  /** A statement that was stopped may have left anything half done, and may still hold locks. */
  private Outcome forgettingOnTimeout(Outcome outcome) {
    if (outcome.isTimedOut()) {
      databases.values().forEach(Database::abandon);
      databases.clear();
      ours.clear();
      stock.clear();
      Writes.TARGETS.forEach(name -> ((WritableTable) memory.get(name)).takeWritten());
    }
    return outcome;
  }

  private Database copy(boolean isPostgres, Database.Variant variant) throws SQLException {
    Copy copy = new Copy(isPostgres, variant);
    if (!databases.containsKey(copy)) {
      databases.put(copy, new Database(dataset, isPostgres, variant));
    }
    return databases.get(copy);
  }

  private Connection connectOurs(Setting setting) throws SQLException {
    if (setting.isAnalysed() && analysed == null) {
      analysed = Rangefinder.of(StatisticsCatalog.inMemory());
      analyse();
    }
    Driver driver =
        setting.isAnalysed() ? new RangefinderDriver(analysed) : new RangefinderDriver();
    return connect(driver, "jdbc:rangefinder:" + PROPERTIES + setting.property(), home());
  }

  private void analyse() throws SQLException {
    try (Connection connection = connectOurs(new Setting(true, ""));
        Statement statement = connection.createStatement()) {
      for (String table : dataset.tablesToAnalyse()) {
        if (backend == Backend.MEMORY || backend.isMixed()) {
          statement.execute("ANALYZE TABLE mem." + table);
        }
        if (backend != Backend.MEMORY) {
          statement.execute("ANALYZE TABLE db." + table);
        }
      }
    }
  }

  private Connection connect(Driver driver, String url, Optional<Database> database)
      throws SQLException {
    Connection connection = driver.connect(url, new Properties());
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    SpatialOperators.addTo(root);
    SchemaPlus inMemory = root.add("MEM", new AbstractSchema());
    memory.forEach(inMemory::add);
    database.ifPresent(tables -> tables.addTo(root, "DB"));
    if (driver instanceof RangefinderDriver) {
      PostgisSchemas.enableGeometry(root);
    }
    return connection;
  }

  @Override
  public void close() throws SQLException {
    for (Connection connection : Iterables.concat(ours.values(), stock.values())) {
      connection.close();
    }
    for (Database database : databases.values()) {
      database.close();
    }
  }
}

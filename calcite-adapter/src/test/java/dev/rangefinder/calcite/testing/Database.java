package dev.rangefinder.calcite.testing;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.SpatialOperators;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;

/** Tables and their statistics, with ways to plan and to run SQL on them. */
public final class Database {
  public final Rangefinder rangefinder;
  public final SchemaPlus schema = Frameworks.createRootSchema(false);

  public Database() {
    this(StatisticsCatalog.inMemory());
  }

  public Database(StatisticsCatalog catalog) {
    this.rangefinder = Rangefinder.of(catalog);
  }

  public Database with(String name, Table table) {
    schema.add(name, table);
    return this;
  }

  public Database analyzed(String name, Table table, Analyzer analyzer) {
    with(name, table).rangefinder.analyze(schema, name, analyzer);
    return this;
  }

  public Planner planner(Program... programs) {
    return Frameworks.getPlanner(
        Frameworks.newConfigBuilder()
            .defaultSchema(schema)
            .parserConfig(
                SqlParser.config()
                    .withUnquotedCasing(Casing.UNCHANGED)
                    .withCaseSensitive(false)
                    .withConformance(SqlConformanceEnum.LENIENT))
            .operatorTable(
                SqlOperatorTables.chain(
                    SqlStdOperatorTable.instance(),
                    SqlOperatorTables.spatialInstance(),
                    SpatialOperators.table()))
            .programs(programs)
            .build());
  }

  /** A logical plan, without the plugin. */
  public RelNode logical(String sql) {
    return convert(planner(), sql);
  }

  /** The Enumerable plan that a program makes. */
  public RelNode physical(String sql, Program program) {
    Planner planner = planner(program);
    RelNode plan = convert(planner, sql);
    try {
      return planner.transform(0, plan.getTraitSet().replace(EnumerableConvention.INSTANCE), plan);
    } catch (RelConversionException e) {
      throw new AssertionError(e);
    }
  }

  /** A logical plan, with the plugin installed. */
  public RelNode installed(String sql) {
    RelNode plan = logical(sql);
    rangefinder.install(plan.getCluster());
    return plan;
  }

  public double estimate(String sql) {
    return rows(installed(sql));
  }

  /** The estimate that a connection's EXPLAIN gives. */
  public static double estimate(Connection connection, String sql) throws SQLException {
    String plan = query(connection, "EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR " + sql).toString();
    return Double.parseDouble(plan.replaceFirst("(?s).*?rowcount = ([^,]+),.*", "$1"));
  }

  public static double rows(RelNode plan) {
    return plan.getCluster().getMetadataQuery().getRowCount(plan);
  }

  /** A connection with these tables and this plugin. */
  public Connection connect(String properties) throws SQLException {
    return fill(new RangefinderDriver(rangefinder).connect(url(properties), new Properties()));
  }

  /** A connection with these tables, whose statistics its properties decide. */
  public Connection connectAfresh(String properties) throws SQLException {
    return fill(DriverManager.getConnection(url(properties)));
  }

  /** The numbers in the one row of a query. */
  public List<Long> numbers(String sql) {
    try (Connection connection = connect("")) {
      return query(connection, sql).get(0).stream().map(Long::valueOf).toList();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  public long count(String sql) {
    return numbers("SELECT COUNT(*) FROM (" + sql + ")").get(0);
  }

  /** The rows of a statement, as text; none if it is no query. */
  public static List<List<String>> query(Connection connection, String sql) throws SQLException {
    List<List<String>> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {
      ResultSet results = statement.execute(sql) ? statement.getResultSet() : null;
      while (results != null && results.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= results.getMetaData().getColumnCount(); i++) {
          row.add(results.getString(i));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  /** How many times too high or too low an estimate is. */
  public static double qError(double estimate, double truth) {
    double ratio = Math.max(1, estimate) / Math.max(1, truth);
    return Math.max(ratio, 1 / ratio);
  }

  private static String url(String properties) {
    return "jdbc:rangefinder:fun=spatial;unquotedCasing=UNCHANGED;caseSensitive=false;"
        + properties;
  }

  private Connection fill(Connection connection) throws SQLException {
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    CalciteSchema own = CalciteSchema.from(schema);
    own.plus().getTableNames().forEach(name -> root.add(name, own.getTable(name, true).getTable()));
    return connection;
  }

  private static RelNode convert(Planner planner, String sql) {
    try {
      return planner.rel(planner.validate(planner.parse(sql))).project();
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw new AssertionError(e);
    }
  }
}

package dev.rangefinder.cli.internal.session;

import com.google.common.base.Stopwatch;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.schema.FileTable;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.statistics.Estimate;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** Estimates, explains and runs statements over one source of tables. */
public final class Session implements AutoCloseable {
  /**
   * The most tables that are analysed together, since each holds some megabytes until all are done.
   */
  public static final int MOST_TOGETHER = 32;

  private final Source source;
  private final Rangefinder rangefinder;
  private final Program program;
  private final CalciteConnection connection;
  private final SqlPlanner planner;
  private final JoinedTables joined = new JoinedTables();
  private final List<String> foreseen = new ArrayList<>();

  private Session(Source source, boolean stock, Function<Session, StatisticsCatalog> catalog)
      throws SQLException {
    this.source = source;
    this.rangefinder = Rangefinder.of(catalog.apply(this));
    this.program = stock ? Programs.standard() : rangefinder.program();
    this.connection =
        stock
            ? source.connect(new Driver(), "jdbc:calcite:")
            : source.connect(new RangefinderDriver(rangefinder), "jdbc:rangefinder:");
    this.planner = new SqlPlanner(connection);
  }

  /** Opens a session that adds to {@code store} the statistics of each table that it lacks. */
  public static Session open(
      Source source, StatisticsCatalog store, Analyzer analyzer, Consumer<String> warnings)
      throws SQLException {
    source
        .files()
        .forEach(
            (name, file) ->
                file.describeBy(
                    () ->
                        store
                            .get(List.of(name))
                            .filter(entry -> entry.sourceTag().equals(file.version()))
                            .map(CatalogEntry::statistics)));
    return new Session(
        source, false, session -> new OnDemandCatalog(store, session::tableAt, analyzer, warnings));
  }

  /** Opens a session with Rangefinder's planner and operators, but Calcite's guesses. */
  public static Session withoutStatistics(Source source) throws SQLException {
    return new Session(source, false, session -> StatisticsCatalog.inMemory());
  }

  /** Opens a session of Calcite alone, over the same tables. */
  public Session stockCalcite() throws SQLException {
    return new Session(source, true, session -> StatisticsCatalog.inMemory());
  }

  /** The plugin, whose catalog analyses a table when asked for it. */
  public Rangefinder rangefinder() {
    return rangefinder;
  }

  /** The connection, which closes with the session. */
  public CalciteConnection connection() {
    return connection;
  }

  /** Every table and view. */
  public List<NamedTable> tables() {
    return NamedTable.under(CalciteSchema.from(connection.getRootSchema()))
        .sorted(Comparator.comparing(NamedTable::toString))
        .toList();
  }

  /** Returns the table that a user names, in any case, with or without its schema. */
  public NamedTable table(String name) {
    List<NamedTable> all = tables();
    List<NamedTable> found =
        all.stream().filter(table -> table.toString().equalsIgnoreCase(name)).toList();
    if (found.isEmpty()) {
      found = all.stream().filter(table -> table.name().equalsIgnoreCase(name)).toList();
    }
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          found.isEmpty()
              ? "there is no table " + name + "\n" + SqlErrors.namesOf(all)
              : name + " is in several schemas\n" + SqlErrors.namesOf(found));
    }
    return found.get(0);
  }

  /** Estimates the rows of a statement, mostly without choosing its operators. */
  public Estimate estimate(String sql) throws SQLException {
    RelRoot root = convert(sql);
    // Only the whole program turns every sub-query into a join.
    RelNode plan =
        SqlPlanner.optimize(
            root, ScannedTables.hasSubQuery(root.rel) ? program : rangefinder.joinOrderProgram());
    return new Estimate(
        plan.getCluster().getMetadataQuery().getRowCount(plan), rangefinder.source(plan));
  }

  /** Returns a statement's physical plan. */
  private RelNode plan(String sql) throws SQLException {
    return SqlPlanner.optimize(convert(sql), program);
  }

  /** Describes a statement's plan. */
  public Explanation explain(String sql) throws SQLException {
    return rangefinder.explain(plan(sql));
  }

  /** Describes the plan that Calcite alone would choose, with this session's estimates of it. */
  public Explanation explainStockPlan(String sql) throws SQLException {
    RelNode plan = SqlPlanner.optimize(convert(sql), Programs.standard());
    rangefinder.install(plan.getCluster());
    return rangefinder.explain(plan);
  }

  /** Runs a statement and describes its plan. The times leave out loading and analysing tables. */
  public Explanation explainAnalyze(String sql) throws SQLException {
    tablesOf(convert(sql)).forEach(table -> table.asFile().ifPresent(FileTable::load));
    Stopwatch planning = Stopwatch.createStarted();
    RelNode plan = plan(sql);
    return rangefinder.explainAnalyze(
        plan, connection.createPrepareContext().getDataContext(), planning.elapsed());
  }

  /** Prepares any statement that the driver knows. */
  public PreparedStatement prepare(String sql) throws SQLException {
    if (SqlScript.isQuery(sql)) {
      // The query may not read the column that stops an analysis. If it does, it fails by itself.
      analyzeTables(planner.convert(sql), true);
    }
    return connection.prepareStatement(sql);
  }

  /** Also analyses the statement's tables, since the planner would hide a failure to do so. */
  private RelRoot convert(String sql) throws SQLException {
    RelRoot root = planner.convert(sql);
    analyzeTables(root, false);
    return root;
  }

  private void analyzeTables(RelRoot root, boolean mayGoWithout) {
    if (rangefinder.catalog() instanceof OnDemandCatalog catalog) {
      for (NamedTable table : tablesOf(root)) {
        try {
          if (catalog.lacks(table)) {
            joined.add(root.rel);
            analyzeWithPartners(table, catalog);
          }
        } catch (DataFileException e) {
          if (!mayGoWithout) {
            throw e;
          }
          catalog.giveUp(table, SqlErrors.describe(e));
        }
      }
    }
  }

  /** Tells of statements to come, so that the tables which they join are analysed together. */
  public void foresee(List<String> statements) {
    statements.stream().filter(SqlScript::isQuery).forEach(foreseen::add);
  }

  private void analyzeWithPartners(NamedTable table, OnDemandCatalog catalog) {
    for (String sql : foreseen) {
      try {
        joined.add(planner.convert(sql).rel);
      } catch (SQLException | RuntimeException e) {
        // It is reported in its turn, unless an earlier statement mends it.
      }
    }
    foreseen.clear();
    List<NamedTable> partners =
        joined.with(table.path()).stream()
            .flatMap(path -> tableAt(path).stream())
            .filter(catalog::lacks)
            .limit(MOST_TOGETHER)
            .toList();
    try {
      catalog.analyze(partners, joined.links());
    } catch (DataFileException | IllegalArgumentException e) {
      // Another table's fault must not fail this one's statement.
      catalog.analyze(List.of(table), joined.links());
    }
  }

  private List<NamedTable> tablesOf(RelRoot root) {
    return ScannedTables.in(root.rel).stream().flatMap(path -> tableAt(path).stream()).toList();
  }

  private Optional<NamedTable> tableAt(List<String> path) {
    return NamedTable.at(connection.getRootSchema(), path);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}

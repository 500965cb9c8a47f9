package dev.rangefinder.calcite;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.MapMaker;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.calcite.host.HostTables;
import dev.rangefinder.calcite.internal.explain.Explainer;
import dev.rangefinder.calcite.internal.learning.Learner;
import dev.rangefinder.calcite.internal.learning.ObservedNode;
import dev.rangefinder.calcite.internal.learning.Observers;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.lineage.RowCounts;
import dev.rangefinder.calcite.internal.metadata.HostedClusters;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.metadata.Provenance;
import dev.rangefinder.calcite.internal.plan.PlanSources;
import dev.rangefinder.calcite.internal.program.JoinOrderProgram;
import dev.rangefinder.calcite.internal.program.PlanOptions;
import dev.rangefinder.calcite.internal.program.StandardProgram;
import dev.rangefinder.calcite.internal.sql.AndOrBalancer;
import dev.rangefinder.calcite.internal.sql.HostStatements;
import dev.rangefinder.calcite.internal.table.TableRows;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.internal.join.JoinEstimator;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.tools.Program;
import org.jspecify.annotations.Nullable;

/**
 * Gives Calcite's optimizer the estimates of a catalog of statistics. It is thread-safe and keeps
 * what it has worked out, so one instance should serve all of an engine's planners.
 *
 * <pre>{@code
 * Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
 * rangefinder.analyze(schema, "CITIES", Analyzer.create());
 * rangefinder.install(cluster);
 * }</pre>
 *
 * <p>Statistics are found by a table's qualified name. A cluster sees one version of them, that of
 * the moment when it first asks, until the plugin is installed on it again or a statement is begun.
 */
public final class Rangefinder {
  private final StatisticsCatalog catalog;
  private final Host host;
  private final Learner learner;
  private final RowCounts counts = new RowCounts(new JoinEstimator());
  private final Map<RelOptCluster, Lineages> chained = new MapMaker().weakKeys().makeMap();
  private final Supplier<RelMetadataProvider> provider =
      Suppliers.memoize(() -> Installation.provider(this::chainedLineages));

  private Rangefinder(StatisticsCatalog catalog, Host host) {
    this.host = host;
    this.catalog = catalog;
    this.learner = new Learner(catalog);
  }

  /** Returns a plugin that estimates from a catalog. */
  public static Rangefinder of(StatisticsCatalog catalog) {
    return of(catalog, Host.CALCITE);
  }

  /** Returns a plugin for an engine that has scans, types or functions of its own. */
  public static Rangefinder of(StatisticsCatalog catalog, Host host) {
    return new Rangefinder(requireNonNull(catalog, "catalog"), requireNonNull(host, "host"));
  }

  /**
   * Returns the rows of any table or view, for an {@link Analyzer}.
   *
   * @throws IllegalArgumentException if the schema has no table of exactly that name
   */
  public static Rows rows(SchemaPlus schema, String table) {
    return TableRows.of(schema, table, new Properties());
  }

  /**
   * Regroups the long chains of AND and OR in a parsed statement, in place, keeping their meaning.
   * Call it before validating: Calcite needs quadratic time and a deep stack for such a chain.
   */
  public static void balanceConditions(SqlNode statement) {
    AndOrBalancer.balance(statement);
  }

  /** The catalog. */
  public StatisticsCatalog catalog() {
    return catalog;
  }

  /**
   * Returns the keys on which a logical plan joins its tables, for {@link Analyzer#linkIfPossible}.
   */
  public static List<TableLink> linksIn(RelNode plan) {
    return PlanSources.of(plan).links();
  }

  /**
   * Reads a table or view, and puts its statistics in the catalog. If this fails, or the thread is
   * interrupted, the old statistics stay.
   *
   * @throws IllegalArgumentException if there is no such table, or an option does not suit it
   * @throws CancellationException if the thread is interrupted
   */
  public TableStatistics analyze(SchemaPlus schema, String table, Analyzer analyzer) {
    TableStatistics statistics = analyzer.analyze(rows(schema, table));
    catalog.put(CalciteSchema.from(schema).path(table), statistics);
    return statistics;
  }

  /**
   * Runs the JDBC driver's {@code ANALYZE TABLE} or {@code DROP STATISTICS} on an engine's own
   * tables. If this fails, the old statistics stay.
   *
   * @return the entries that were stored or dropped
   * @throws IllegalArgumentException if it is another statement, or does not suit the tables
   */
  public List<CatalogEntry> execute(String statement, HostTables tables) {
    return new HostStatements(catalog, tables).execute(statement);
  }

  /**
   * Makes a cluster's metadata queries answer with the plugin's estimates. The cluster's present
   * metadata provider answers all else. This replaces the cluster's query supplier, so an engine
   * with its own subclass of {@link RelMetadataQuery} uses {@link #beginStatement} instead.
   */
  public void install(RelOptCluster cluster) {
    Installation.install(cluster, newLineages());
  }

  /**
   * Lets a cluster see the present statistics, and returns the provider for its metadata queries.
   * An engine that makes its own queries calls this before it plans each statement, and uses the
   * result in place of its own provider, which still answers all that statistics do not. The result
   * is one object for each provider, so Calcite compiles it once.
   */
  public RelMetadataProvider beginStatement(RelOptCluster cluster, RelMetadataProvider own) {
    return HostedClusters.begin(cluster, newLineages(), own);
  }

  /**
   * Returns the handlers for row count, selectivity and distinct count, to be chained in front of a
   * cluster's provider, on which they fall back. Call {@link RelOptCluster#invalidateMetadataQuery}
   * after setting the chain. In a chain, a handler for one of an engine's own classes of node wins
   * over these, so prefer {@link #beginStatement}.
   */
  public RelMetadataProvider metadataProvider() {
    return provider.get();
  }

  /**
   * Returns a program to run in place of {@code Programs.standard()}. It installs the plugin,
   * orders the joins, and makes an Enumerable plan with indexed spatial joins.
   */
  public Program program() {
    return new StandardProgram(this::newLineages, PlanOptions.DEFAULT);
  }

  /**
   * Returns a program that installs the plugin and orders the joins of a logical plan, which stays
   * logical. It is for engines with their own operators.
   */
  public Program joinOrderProgram() {
    return new JoinOrderProgram(this::newLineages);
  }

  /**
   * Says, for people, where a node's row count comes from: synopses such as {@code euler++(geom)},
   * and {@code calcite} for Calcite's own guess.
   */
  public String source(RelNode rel) {
    return Provenance.of(rel, lineagesOf(rel)).source();
  }

  /**
   * Describes a logical or physical plan without running it. The estimates are those of its
   * cluster, and so Calcite's own unless the cluster has the plugin.
   */
  public Explanation explain(RelNode plan) {
    return new Explainer(lineagesOf(plan)).explain(plan);
  }

  /**
   * Runs a plan, discards its rows, and describes it with the rows that each operator gave. A plan
   * that writes does write.
   *
   * @param context what the plan runs in, as for any Enumerable plan
   * @param planning how long making the plan took, to which compiling it is added; may be zero
   * @throws IllegalArgumentException if the plan is not in the Enumerable convention
   */
  public Explanation explainAnalyze(RelNode plan, DataContext context, Duration planning) {
    checkArgument(
        plan instanceof EnumerableRel,
        "only an Enumerable plan can be run, not %s",
        plan.getRelTypeName());
    return new Explainer(lineagesOf(plan)).analyze((EnumerableRel) plan, context, planning);
  }

  /**
   * Returns an Enumerable plan with the same rows, whose filters and joins give feedback whenever
   * they run to their end. The plan must come from a cluster that has the plugin.
   */
  public RelNode observe(RelNode plan) {
    return lineagesOf(plan).map(known -> new Observers(known, learner).addTo(plan)).orElse(plan);
  }

  /**
   * Gives feedback from an engine's own executor, which is applied later on another thread. Call it
   * only for a node that ran to its end: not one cut short by a limit, a cancellation or an error.
   * It is ignored unless the node is made of scans of analysed tables, filters, projections and
   * inner joins, all of whose conditions are estimated from statistics.
   *
   * @param node a node of a cluster that has the plugin
   * @param rowCount how many rows it returned
   * @param sample for a filter, its rows or a uniform sample of a few hundred, each with the node's
   *     fields; without any, only the very same filter gains
   * @throws IllegalArgumentException if the sample cannot have come from the node
   */
  public void feedback(RelNode node, long rowCount, List<@Nullable Object[]> sample) {
    lineagesOf(node)
        .flatMap(known -> ObservedNode.of(node, known))
        .ifPresent(observed -> learner.report(observed, rowCount, sample));
  }

  /** Returns when all the feedback given so far is in the catalog. */
  public void flushFeedback() {
    learner.flush();
  }

  private Optional<Lineages> lineagesOf(RelNode rel) {
    RelOptCluster cluster = rel.getCluster();
    return Installation.lineagesOf(cluster)
        .or(
            () -> {
              // Asking is the only way to tell whether an engine has chained the handlers.
              cluster.getMetadataQuery().getRowCount(rel);
              return Optional.ofNullable(chained.get(cluster));
            });
  }

  private Lineages chainedLineages(RelNode rel) {
    return chained.computeIfAbsent(rel.getCluster(), cluster -> newLineages().spanningStatements());
  }

  private Lineages newLineages() {
    return new Lineages(catalog, host, counts);
  }
}

package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Town;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plugin inside other people's processes. */
class HostsTest {
  private static final Database TOWN = Town.shared();
  private static final String SQL = "SELECT * FROM shops WHERE id < 300";
  private static final Analyzer QUICK = Analyzer.create().kind("euler++").budget(2048);

  @Test
  void aPlannerWithThePluginAndAStockOneShareAThread() {
    RelNode ours = TOWN.physical(SQL, TOWN.rangefinder.program());
    RelNode stock = TOWN.physical(SQL, Programs.standard());
    TOWN.installed(SQL);
    Stream.of(ours, stock).forEach(plan -> plan.getCluster().invalidateMetadataQuery());
    assertThat(Database.rows(stock)).isEqualTo(50);
    assertThat(Database.rows(ours)).isCloseTo(300, withinPercentage(5));
  }

  @Test
  void aPlanIsConvertedOnOneThreadAndOptimisedOnAnother() throws Exception {
    Planner planner = TOWN.planner(TOWN.rangefinder.program());
    RelNode logical = planner.rel(planner.validate(planner.parse(SQL))).project();
    RelTraitSet traits = logical.getTraitSet().replace(EnumerableConvention.INSTANCE);
    FutureTask<Double> rows =
        new FutureTask<>(() -> Database.rows(planner.transform(0, traits, logical)));
    new Thread(rows).start();
    assertThat(rows.get()).isCloseTo(300, withinPercentage(5));
  }

  @Test
  void anEnginesOwnProviderAnswersWhatThePluginDoesNot() {
    RelNode plan = TOWN.logical("SELECT * FROM shops UNION ALL SELECT * FROM shops");
    RelNode other = TOWN.logical("SELECT * FROM unanalyzed");
    for (RelOptCluster cluster : List.of(plan.getCluster(), other.getCluster())) {
      cluster.setMetadataProvider(
          ChainedRelMetadataProvider.of(
              List.of(SevenRows.SOURCE, DefaultRelMetadataProvider.INSTANCE)));
      TOWN.rangefinder.install(cluster);
    }
    assertThat(Database.rows(plan)).isEqualTo(6000);
    assertThat(Database.rows(other)).isEqualTo(7);
  }

  @Test
  void theChainedHandlersReachVolcano() {
    RelMetadataProvider chain =
        ChainedRelMetadataProvider.of(
            List.of(TOWN.rangefinder.metadataProvider(), DefaultRelMetadataProvider.INSTANCE));
    List<Double> seen = new ArrayList<>();
    TOWN.physical(
        SQL,
        (planner, plan, traits, materializations, lattices) -> {
          plan.getCluster().setMetadataProvider(chain);
          plan.getCluster().invalidateMetadataQuery();
          Filter filter = (Filter) plan.getInput(0);
          RelNode scans = planner.ensureRegistered(filter.getInput(), null);
          RelMetadataQuery query = plan.getCluster().getMetadataQuery();
          seen.add(3000 * query.getSelectivity(scans, filter.getCondition()));
          seen.add(query.getDistinctRowCount(scans, ImmutableBitSet.of(0), filter.getCondition()));
          seen.add(query.getRowCount(planner.ensureRegistered(filter, null)));
          assertThat(scans).isInstanceOf(RelSubset.class);
          return plan;
        });
    assertThat(seen)
        .hasSize(3)
        .allSatisfy(rows -> assertThat(rows).isCloseTo(300, withinPercentage(10)));
  }

  @Test
  void eachPlanSeesOneVersionWhileAnalysesAndFeedbackWrite() throws Exception {
    Database town = new Database().analyzed("stops", Town.stops(), QUICK).with("all", Town.stops());
    List<TableStatistics> versions = new ArrayList<>();
    for (int size : List.of(200, 600)) {
      Rows rows = Rangefinder.rows(town.schema, "all");
      versions.add(QUICK.analyze(Rows.of(rows.columns(), Town.stops().rows.subList(0, size))));
    }
    Callable<List<Double>> planner =
        () -> {
          List<Double> differences = new ArrayList<>();
          for (int i = 0; i < 10; i++) {
            RelNode union = town.installed("SELECT * FROM stops UNION ALL SELECT * FROM stops");
            double first = Database.rows(union.getInput(0));
            town.rangefinder.catalog().put(List.of("stops"), versions.get(i % 2));
            town.rangefinder.feedback(union.getInput(0), 100 + i, List.of());
            town.rangefinder.flushFeedback();
            differences.add(Database.rows(union.getInput(1)) - first);
          }
          return differences;
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<List<Double>> result : threads.invokeAll(Collections.nCopies(8, planner))) {
        assertThat(result.get()).containsOnly(0.0);
      }
    } finally {
      threads.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tenThousandStatementsLeaveNoClassesOrPlansBehind(boolean isChained) {
    RelMetadataProvider chain =
        ChainedRelMetadataProvider.of(
            List.of(TOWN.rangefinder.metadataProvider(), DefaultRelMetadataProvider.INSTANCE));
    RelOptTable table = TOWN.logical("SELECT * FROM shops").getInput(0).getTable();
    RexBuilder rex = new RexBuilder(table.getRelOptSchema().getTypeFactory());
    IntFunction<RelOptCluster> plan =
        bound -> {
          RelOptCluster cluster =
              RelOptCluster.create(new HepPlanner(HepProgram.builder().build()), rex);
          if (isChained) {
            cluster.setMetadataProvider(chain);
          } else {
            TOWN.rangefinder.install(cluster);
          }
          RelNode scan = LogicalTableScan.create(cluster, table, List.of());
          RexNode limit = rex.makeExactLiteral(BigDecimal.valueOf(bound));
          RexNode below =
              rex.makeCall(SqlStdOperatorTable.LESS_THAN, rex.makeInputRef(scan, 0), limit);
          assertThat(Database.rows(LogicalFilter.create(scan, below)))
              .isCloseTo(Math.min(bound, 3000), within(60.0));
          return cluster;
        };
    WeakReference<RelOptCluster> first = new WeakReference<>(plan.apply(0));
    IntStream.range(1, 1000).forEach(plan::apply);
    long classes = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
    long heap = usedHeap();
    IntStream.range(1000, 10_000).forEach(plan::apply);
    assertThat(usedHeap() - heap).isLessThan(isChained ? 24 << 20 : 2 << 20);
    assertThat(first.get()).isNull();
    assertThat(ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() - classes)
        .isLessThan(100);
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"throw", "nan"})
  void aFaultySynopsisCostsOneWarningAndGivesTheStockEstimate(String fault) {
    Analyzer analyzer = Analyzer.create().kind("faulty").setting("fault", fault);
    Database town = new Database().analyzed("stops", Town.stops().knowingSize(), analyzer);
    String sql = "SELECT * FROM stops WHERE ST_Intersects(geom, ST_MakeEnvelope(0, 0, %s, 50))";
    PrintStream usual = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try {
      String half = sql.formatted(50);
      assertThat(town.estimate(half)).isEqualTo(Database.rows(town.logical(half)));
      assertThat(town.count(sql.formatted(100))).isEqualTo(600);
    } finally {
      System.setErr(usual);
    }
    assertThat(log.toString(StandardCharsets.UTF_8)).containsOnlyOnce("WARN").contains("faulty");
  }

  /** An engine's own handler. */
  public static final class SevenRows implements MetadataHandler<BuiltInMetadata.RowCount> {
    static final RelMetadataProvider SOURCE =
        ReflectiveRelMetadataProvider.reflectiveSource(
            new SevenRows(), BuiltInMetadata.RowCount.Handler.class);

    @Override
    public MetadataDef<BuiltInMetadata.RowCount> getDef() {
      return BuiltInMetadata.RowCount.DEF;
    }

    public Double getRowCount(TableScan scan, RelMetadataQuery query) {
      return 7.0;
    }
  }
}

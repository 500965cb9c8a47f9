package dev.rangefinder.calcite.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.Town;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableBatchNestedLoopJoin;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.metadata.BuiltInMetadata.RowCount;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMdRowCount;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A made-up engine, with scans, handlers, types and functions of its own. */
public class HostTest {
  private static final Database TOWN = Town.shared();
  private static final RelMetadataProvider OWN =
      ChainedRelMetadataProvider.of(
          List.of(
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new EngineRowCount(), RowCount.Handler.class),
              DefaultRelMetadataProvider.INSTANCE));

  private final TableScan shops = scanIn(TOWN.logical("SELECT * FROM shops"));
  private final RelOptCluster cluster = shops.getCluster();
  private final RexBuilder rex = cluster.getRexBuilder();
  private final ScanDescription whole = ScanDescription.of(List.of("shops"), shops.getRowType());
  private final RelNode engineScan = new EngineScan(cluster, shops.getTable());

  /** The engine's handlers, which generated code must see. */
  public static class EngineRowCount extends RelMdRowCount {
    public Double getRowCount(EngineScan scan, RelMetadataQuery query) {
      return 77.0;
    }

    @Override
    public Double getRowCount(Join join, RelMetadataQuery query) {
      return 57.0;
    }
  }

  /** A scan that has absorbed something. */
  public static class EngineScan extends TableScan {
    EngineScan(RelOptCluster cluster, RelOptTable table) {
      super(cluster, cluster.traitSet(), List.of(), table);
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
      return super.explainTerms(writer).item("pushed", "something");
    }
  }

  @Test
  void aDescribedScanHasItsFilterLimitAndSizeCounted() {
    ScanDescription filtered = whole.withFilter(below(0, 300));
    assertThat(rows(describing(filtered), engineScan)).isCloseTo(300, withinPercentage(5));
    assertThat(rows(describing(filtered.withLimit(40)), engineScan)).isEqualTo(40);
    assertThat(rows(describing(filtered.withTableRows(6000)), engineScan))
        .isCloseTo(600, withinPercentage(5));
  }

  @Test
  void aFilterAboveAScanReadsItsProjection() {
    RexNode doubled = rex.makeCall(SqlStdOperatorTable.MULTIPLY, column(0), number(2));
    List<RexNode> fields = new ArrayList<>(rex.identityProjects(shops.getRowType()));
    fields.set(3, doubled);
    RelNode filter = LogicalFilter.create(engineScan, below(3, 300));
    assertThat(rows(describing(whole.withProjection(fields)), filter))
        .isCloseTo(150, withinPercentage(10));
  }

  @Test
  void virtualColumnsNeedNoStatistics() {
    RelDataType keyed =
        cluster
            .getTypeFactory()
            .builder()
            .add("address", SqlTypeName.ANY)
            .addAll(shops.getRowType().getFieldList())
            .build();
    ScanDescription scan =
        ScanDescription.of(List.of("shops"), keyed)
            .withFilter(
                rex.makeCall(SqlStdOperatorTable.LESS_THAN, RexInputRef.of(1, keyed), number(300)));
    assertThat(rows(describing(scan), engineScan)).isEqualTo(77);
    assertThat(rows(describing(scan.withVirtualColumns(Set.of("address"))), engineScan))
        .isCloseTo(300, withinPercentage(5));
  }

  @Test
  void aScanThatIsNotUnderstoodKeepsItsOwnEstimate() {
    assertThat(rows(Host.CALCITE, engineScan)).isEqualTo(77);
    RelNode halved =
        new TableScan(cluster, cluster.traitSet(), List.of(), shops.getTable()) {
          @Override
          public double estimateRowCount(RelMetadataQuery query) {
            return 12;
          }
        };
    assertThat(rows(Host.CALCITE, halved)).isEqualTo(12);
    assertThat(rows(Host.CALCITE, shops)).isEqualTo(3000);
  }

  @Test
  void withoutStatisticsTheEnginesHandlersAnswerInBothWaysOfHooking() {
    String sql = "SELECT * FROM unanalyzed a JOIN unanalyzed b ON a.id = b.id";
    assertThat(rows(Host.CALCITE, TOWN.logical(sql))).isEqualTo(57);
    RelNode chained = TOWN.logical(sql);
    chain(TOWN.rangefinder, chained.getCluster());
    assertThat(Database.rows(chained)).isEqualTo(57);
  }

  @Test
  void aClusterOnWhichNoStatementWasBegunKeepsTheEnginesNumbers() {
    RelMetadataProvider provider = TOWN.rangefinder.beginStatement(cluster, OWN);
    RelNode other = TOWN.logical("SELECT * FROM shops");
    other.getCluster().setMetadataProvider(provider);
    other.getCluster().invalidateMetadataQuery();
    assertThat(Database.rows(other)).isEqualTo(100);
    assertThat(Rangefinder.of(StatisticsCatalog.inMemory()).beginStatement(cluster, OWN))
        .isSameAs(provider);
  }

  @Test
  void eachStatementOnOneClusterSeesThePresentStatistics() {
    ListTable table = Town.stops();
    Database database = new Database().with("stops", table);
    Function<RelOptCluster, RelNode> statement =
        shared ->
            LogicalTableScan.create(
                shared, scanIn(database.logical("SELECT * FROM stops")).getTable(), List.of());
    RelOptCluster chained = TOWN.logical("VALUES 1").getCluster();
    RelNode reused = statement.apply(cluster);
    for (int size : List.of(600, 200)) {
      table.rows.subList(size, table.rows.size()).clear();
      database.rangefinder.analyze(database.schema, "stops", Analyzer.create().budget(2048));
      cluster.setMetadataProvider(database.rangefinder.beginStatement(cluster, OWN));
      assertThat(Database.rows(reused)).isEqualTo(size);
      RelNode fresh = statement.apply(chained);
      chain(database.rangefinder, chained);
      assertThat(Database.rows(fresh)).isEqualTo(size);
    }
  }

  @Test
  void aLinkageErrorCostsAnEstimate() {
    Host unlinkedScans =
        new Host() {
          @Override
          public Optional<ScanDescription> describe(TableScan scan) {
            throw new NoSuchFieldError("rangeSet");
          }
        };
    Host unlinkedCalls =
        new Host() {
          @Override
          public RexNode rewrite(RexCall call, RexBuilder builder) {
            throw new NoClassDefFoundError("com/google/common/collect/RangeSet");
          }
        };
    assertThat(rows(unlinkedScans, LogicalFilter.create(shops, below(0, 300)))).isEqualTo(50);
    assertThat(rows(unlinkedCalls, LogicalFilter.create(shops, below(0, 300)))).isEqualTo(1500);
  }

  @Test
  void theEnginesGeometriesAndFunctionsAreEstimatedAsCalcites() {
    RelDataType raw = cluster.getTypeFactory().createSqlType(SqlTypeName.VARBINARY);
    RelDataType columns =
        cluster
            .getTypeFactory()
            .builder()
            .addAll(shops.getRowType().getFieldList().subList(0, 9))
            .add("geom", raw)
            .build();
    SqlOperator inBox = SqlBasicFunction.create("IN_BOX", ReturnTypes.BOOLEAN, OperandTypes.ANY);
    List<RexNode> operands = new ArrayList<>(List.of(RexInputRef.of(9, columns)));
    IntStream.of(15, 15, 25, 25).forEach(side -> operands.add(number(side)));
    Host host =
        new Host() {
          @Override
          public Optional<ScanDescription> describe(TableScan scan) {
            return Optional.of(
                ScanDescription.of(List.of("shops"), columns)
                    .withFilter(rex.makeCall(inBox, operands)));
          }

          @Override
          public ColumnType typeOf(RelDataType type) {
            return type.equals(raw) ? ColumnType.GEOMETRY : Host.super.typeOf(type);
          }

          @Override
          public RexNode rewrite(RexCall call, RexBuilder builder) {
            RexNode shape = call.getOperands().get(0);
            List<RexNode> sides = call.getOperands().subList(1, 5);
            RexNode box =
                SpatialCalls.of(builder, shape.getType(), "ST_MakeEnvelope", sides).orElseThrow();
            return SpatialCalls.of(builder, call.getType(), "st_within", List.of(shape, box))
                .orElseThrow();
          }
        };
    assertThat(rows(host, engineScan))
        .isGreaterThan(500)
        .isEqualTo(
            TOWN.estimate(
                "SELECT * FROM shops WHERE ST_Within(geom, ST_MakeEnvelope(15, 15, 25, 25))"));
    assertThat(SpatialCalls.of(rex, raw, "ST_Within", List.of(number(1), number(2)))).isEmpty();
  }

  @Test
  void theEnginesOperatorIsSeenThrough() {
    class Relay extends SingleRel {
      Relay(RelNode input) {
        super(input.getCluster(), input.getTraitSet(), input);
      }
    }
    Host host =
        new Host() {
          @Override
          public RelNode equivalent(RelNode node) {
            return node instanceof Relay relay ? relay.getInput() : node;
          }
        };
    assertThat(rows(host, LogicalFilter.create(new Relay(shops), below(0, 300))))
        .isCloseTo(300, withinPercentage(5));
  }

  @Test
  void anIndexesBoundsAreAShareOfTheWholeTable() {
    Host host =
        new Host() {
          @Override
          public Optional<ScanDescription> describe(TableScan scan) {
            return Optional.of(whole.withFilter(below(0, 300)));
          }

          @Override
          public Optional<RexNode> conditionOnTable(TableScan scan, RexNode condition) {
            return Optional.of(condition);
          }
        };
    rows(host, engineScan);
    assertThat(cluster.getMetadataQuery().getSelectivity(engineScan, below(0, 600)))
        .isCloseTo(0.2, withinPercentage(5));
  }

  @Test
  void aJoinThatLooksUpEachRowCountsItsConditionOnce() {
    Join join =
        (Join)
            TOWN.installed("SELECT * FROM districts d JOIN stops s ON d.id = s.district")
                .getInput(0);
    RexBuilder builder = join.getCluster().getRexBuilder();
    CorrelationId id = join.getCluster().createCorrel();
    RexNode key = builder.makeFieldAccess(builder.makeCorrel(join.getLeft().getRowType(), id), 0);
    RexNode lookup =
        builder.makeCall(SqlStdOperatorTable.EQUALS, key, builder.makeInputRef(join.getRight(), 1));
    RelNode physical =
        EnumerableBatchNestedLoopJoin.create(
            join.getLeft(),
            LogicalFilter.create(join.getRight(), lookup),
            join.getCondition(),
            ImmutableBitSet.of(0),
            Set.of(id),
            JoinRelType.INNER);
    assertThat(Database.rows(physical)).isGreaterThan(400).isEqualTo(Database.rows(join));
  }

  @Test
  void statementsAboutStatisticsRunOnTheEnginesTables() {
    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
    HostTables tables = townTables();
    rangefinder.execute("ANALYZE TABLE Stops WITH (budget = 2k)", tables);
    assertThat(rangefinder.catalog().get(List.of("town", "stops")).orElseThrow())
        .returns(600L, entry -> CatalogEntry.fromBytes(entry.toBytes()).statistics().rowCount());
    assertThat(rangefinder.execute("DROP STATISTICS stops", tables)).hasSize(1);
    assertThat(rangefinder.execute("DROP STATISTICS IF EXISTS stops", tables)).isEmpty();
    assertThatThrownBy(() -> rangefinder.execute("DROP STATISTICS stops", tables))
        .hasMessage("stops has no statistics");
    assertThatThrownBy(() -> rangefinder.execute("SELECT 1", tables))
        .hasMessageStartingWith("expected ANALYZE TABLE");
  }

  @Test
  void theOldStatisticsStayIfOneTablesAreRefused(@TempDir Path folder) throws IOException {
    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inFolder(folder));
    rangefinder.execute("ANALYZE TABLE districts WITH (budget = 2k)", townTables());
    try (Stream<Path> files = Files.list(folder)) {
      Path file = files.filter(any -> any.toString().contains("districts")).findAny().orElseThrow();
      Files.delete(file);
      Files.createDirectories(file.resolve("in the way"));
    }
    CatalogEntry old =
        rangefinder.execute("ANALYZE TABLE stops WITH (budget = 2k)", townTables()).get(0);
    String all = "ANALYZE TABLE stops, shops, districts WITH (budget = 4k)";
    assertThatThrownBy(() -> rangefinder.execute(all, townTables()))
        .hasMessageContaining("cannot change the statistics of town.districts");
    assertThat(rangefinder.catalog().entries())
        .map(CatalogEntry::toBytes)
        .containsExactly(old.toBytes());
  }

  @Test
  void aFunctionThatRefersToItsPlannerDoesNotKeepItAlive() {
    Host host =
        new Host() {
          @Override
          public Optional<ScanDescription> describe(TableScan scan) {
            SqlOperator function =
                SqlBasicFunction.create("F", any -> scan.getRowType(), OperandTypes.ANY);
            RexNode call = rex.makeCall(below(0, 1).getType(), function, List.of(column(0)));
            return Optional.of(whole.withFilter(call));
          }
        };
    RelNode scan = new EngineScan(TOWN.logical("VALUES 1").getCluster(), shops.getTable());
    assertThat(rows(host, scan)).isGreaterThan(77);
    WeakReference<RelOptCluster> planner = new WeakReference<>(scan.getCluster());
    scan = null;
    for (int i = 0; i < 5 && planner.get() != null; i++) {
      System.gc();
    }
    assertThat(planner.get()).isNull();
  }

  private static HostTables townTables() {
    return new HostTables() {
      @Override
      public Casing unquotedCasing() {
        return Casing.TO_LOWER;
      }

      @Override
      public List<String> statisticsName(List<String> typed) {
        return List.of("town", typed.get(0));
      }

      @Override
      public Rows rows(List<String> typed) {
        return Rangefinder.rows(TOWN.schema, typed.get(0));
      }
    };
  }

  private static double rows(Host host, RelNode plan) {
    Rangefinder rangefinder = Rangefinder.of(TOWN.rangefinder.catalog(), host);
    plan.getCluster().setMetadataProvider(rangefinder.beginStatement(plan.getCluster(), OWN));
    return Database.rows(plan);
  }

  private static void chain(Rangefinder rangefinder, RelOptCluster cluster) {
    cluster.setMetadataProvider(
        ChainedRelMetadataProvider.of(List.of(rangefinder.metadataProvider(), OWN)));
    cluster.invalidateMetadataQuery();
  }

  private static Host describing(ScanDescription description) {
    return new Host() {
      @Override
      public Optional<ScanDescription> describe(TableScan scan) {
        return Optional.of(description);
      }
    };
  }

  private static TableScan scanIn(RelNode plan) {
    return (TableScan) plan.getInput(0);
  }

  private RexNode below(int column, int bound) {
    return rex.makeCall(SqlStdOperatorTable.LESS_THAN, column(column), number(bound));
  }

  private RexNode column(int index) {
    return rex.makeInputRef(shops, index);
  }

  private RexNode number(int value) {
    return rex.makeExactLiteral(BigDecimal.valueOf(value));
  }
}

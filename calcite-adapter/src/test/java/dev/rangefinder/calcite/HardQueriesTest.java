package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.metadata.Provenance;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.Town;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries that have broken other estimators. */
class HardQueriesTest {
  private static final Database TOWN = Town.shared();
  private static final String BOX = "ST_MakeEnvelope(10, 10, 25, 30.5)";
  private static final String IN_BOX = "ST_Intersects(geom, " + BOX + ")";

  private static double shops(String condition) {
    return TOWN.estimate("SELECT * FROM shops WHERE " + condition);
  }

  private static double selectivity(String condition) {
    Filter filter = (Filter) TOWN.installed("SELECT * FROM shops WHERE " + condition).getInput(0);
    return filter
        .getCluster()
        .getMetadataQuery()
        .getSelectivity(filter.getInput(), filter.getCondition());
  }

  private static void assertOneEstimate(String... queries) {
    double first = TOWN.estimate(queries[0]);
    assertThat(first).as(queries[0]).isGreaterThan(1);
    for (String sql : queries) {
      assertThat(TOWN.estimate(sql)).as(sql).isCloseTo(first, withinPercentage(1e-6));
    }
    String last = queries[queries.length - 1];
    assertThat(Database.rows(TOWN.physical(last, TOWN.rangefinder.program())))
        .as("once planned, " + last)
        .isCloseTo(first, withinPercentage(1e-6));
  }

  private static void assertOneFilter(String... conditions) {
    assertOneEstimate(
        Stream.of(conditions).map(c -> "SELECT * FROM shops WHERE " + c).toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ST_Point(20, 20)", "t.geom"})
  void everySpellingOfADistanceGivesOneEstimateThatRises(String to) {
    String from = "SELECT 1 FROM shops s" + (to.equals("t.geom") ? ", stops t" : "") + " WHERE ";
    assertOneEstimate(
        from + "ST_DWithin(s.geom, %s, 2.5)".formatted(to),
        from + "ST_Distance(s.geom, %s) <= 2.5".formatted(to),
        from + "NOT ST_Distance(s.geom, %s) > 2.5".formatted(to),
        from + "2.5 >= ST_Distance(%s, s.geom)".formatted(to));
    assertThat(
            Stream.of(1, 2, 5, 20, 200)
                .map(r -> TOWN.estimate(from + "ST_DWithin(s.geom, %s, %s)".formatted(to, r)))
                .toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aPredicateAndItsConverseGiveOneEstimate() {
    assertOneFilter("ST_Contains(" + BOX + ", geom)", "ST_Within(geom, " + BOX + ")");
    assertOneEstimate(
        "SELECT 1 FROM shops s, districts d WHERE ST_Contains(d.geom, s.geom)",
        "SELECT 1 FROM districts d, shops s WHERE ST_Within(s.geom, d.geom)");
  }

  @Test
  void betweenTwoComparisonsAndSearchGiveOneEstimate() {
    assertOneFilter("price BETWEEN 10 AND 20", "20 >= price AND price >= 10");
  }

  @Test
  void anImpliedConditionIsNotCountedAgain() {
    assertOneEstimate(
        "SELECT * FROM shops WHERE price < 10",
        "SELECT * FROM (SELECT * FROM shops WHERE price < 10) WHERE price < 50",
        "SELECT * FROM (SELECT * FROM shops WHERE price < 50) WHERE price < 10");
    assertOneEstimate(
        "SELECT * FROM shops WHERE " + IN_BOX,
        "SELECT * FROM (SELECT * FROM shops WHERE %s) WHERE %1$s".formatted(IN_BOX),
        "SELECT * FROM (SELECT * FROM shops WHERE %s) WHERE ST_X(geom) < 90".formatted(IN_BOX));
    assertOneEstimate(
        "SELECT * FROM shops WHERE kind LIKE '%r'",
        "SELECT * FROM (SELECT * FROM shops WHERE kind LIKE '%r') WHERE kind LIKE '%r'");
    assertOneEstimate(
        "SELECT 1 FROM shops s JOIN stops t ON ST_DWithin(s.geom, t.geom, 2)",
        "SELECT 1 FROM shops s JOIN stops t ON ST_DWithin(s.geom, t.geom, 2)"
            + " WHERE ST_DWithin(t.geom, s.geom, 3)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POLYGON ((0 100, 0 95, 80 15, 80 20, 0 100))",
        "MULTIPOLYGON (((0 0, 5 0, 5 40, 0 40, 0 0)), ((70 0, 80 0, 80 40, 70 40, 70 0)))"
      })
  void aWindowIsFollowedAndNotItsBox(String shape) {
    String sql =
        "SELECT * FROM shops WHERE ST_Intersects(geom, %s(ST_GeomFromText('" + shape + "')))";
    assertThat(Database.qError(TOWN.estimate(sql.formatted("")), TOWN.count(sql.formatted(""))))
        .isLessThan(1.5);
    assertThat(TOWN.estimate(sql.formatted("ST_Envelope")))
        .isGreaterThan(10 * TOWN.estimate(sql.formatted("")));
  }

  @Test
  void islandsAtBothSidesOfTheAntimeridianLeaveTheMiddleEmpty() {
    List<Object[]> rows = new ArrayList<>();
    for (int y = 0; y < 40; y++) {
      rows.add(new Object[] {Town.point(-179, y).buffer(1).union(Town.point(179, y).buffer(1))});
    }
    Database world =
        new Database().analyzed("lands", new ListTable("geom GEOMETRY", rows), Analyzer.create());
    String sql = "SELECT * FROM lands WHERE ST_Intersects(geom, ST_MakeEnvelope(%s, -9, %s, 50))";
    assertThat(world.estimate(sql.formatted(-90, 90))).isEqualTo(1);
    assertThat(world.estimate(sql.formatted(170, 180))).isCloseTo(40, within(2.0));
  }

  @Test
  void castsAndArithmeticAreSeenThrough() {
    assertOneFilter(IN_BOX, "ST_Intersects(ST_SetSRID(geom, 4326), ST_SetSRID(" + BOX + ", 4326))");
    assertOneFilter("floors <= 3", "CAST(floors AS BIGINT) <= 3", "floors < 3.5", "floors * 2 < 7");
    assertThat(selectivity("floors = 2.5")).isZero();
  }

  @Test
  void columnsAreTracedThroughProjectsCalcsAndGroupings() {
    String swapped = "SELECT * FROM (SELECT floors AS id, id AS floors FROM shops) WHERE id < 3";
    assertOneEstimate("SELECT * FROM shops WHERE floors < 3", swapped);
    HepPlanner hep =
        new HepPlanner(
            HepProgram.builder()
                .addRuleCollection(List.of(CoreRules.FILTER_TO_CALC, CoreRules.PROJECT_TO_CALC))
                .build());
    hep.setRoot(TOWN.installed(swapped));
    assertThat(Database.rows(hep.getRoot())).isEqualTo(shops("floors < 3"));
    assertThat(Database.rows(hep.findBestExp())).isEqualTo(shops("floors < 3"));
    String groups = "SELECT floors, COUNT(*) FROM shops GROUP BY floors";
    assertThat(TOWN.estimate(groups)).isCloseTo(6, within(0.1));
    assertThat(TOWN.estimate(groups + " HAVING floors > 4")).isCloseTo(2, within(0.1));
  }

  @Test
  void aFilterPushedIntoTheScanIsEstimatedAlike() {
    Database pushing = new Database(TOWN.rangefinder.catalog()).with("shops", new PushingShops());
    String condition = "floors < 3 AND kind = 'bar'";
    RelNode plan =
        pushing.physical(
            "SELECT price FROM shops WHERE " + condition, pushing.rangefinder.program());
    assertThat(RelOptUtil.toString(plan)).contains("filters=").doesNotContain("$condition");
    assertThat(Database.rows(plan)).isCloseTo(shops(condition), withinPercentage(1e-6));
  }

  @Test
  void parametersHaveStatedDefaults() {
    assertThat(selectivity("floors < ?")).isCloseTo(1.0 / 3, within(1e-9));
    assertThat(selectivity("floors > ? AND id > ?")).isCloseTo(1.0 / 9, within(1e-9));
    assertThat(selectivity("floors = ?")).isCloseTo(1.0 / 6, within(1e-3));
    assertThat(selectivity("ST_Intersects(geom, CAST(? AS GEOMETRY))"))
        .isCloseTo(0.01, within(1e-9));
    assertThat(selectivity("ST_DWithin(geom, ST_Point(1, 2), CAST(? AS DOUBLE))"))
        .isCloseTo(0.01, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ST_Intersects(geom, CAST(NULL AS GEOMETRY))",
        "NOT ST_Intersects(geom, CAST(NULL AS GEOMETRY))",
        "ST_Intersects(geom, ST_GeomFromText('POLYGON EMPTY'))",
        "ST_DWithin(geom, ST_Point(20, 20), -1)",
        "ST_DWithin(geom, ST_Point(20, 20), CAST(NULL AS DOUBLE))",
        "price BETWEEN 20 AND 10",
        "ST_X(geom) BETWEEN 20 AND 10",
        "price < CAST(NULL AS DOUBLE)",
        "floors NOT IN (1, CAST(NULL AS INTEGER))",
      })
  void whatNothingCanMatchIsZero(String condition) {
    assertThat(selectivity(condition)).isZero();
  }

  @Test
  void aWindowThatCannotBeReadIsLeftToExecution() {
    assertThat(selectivity("ST_Intersects(geom, ST_GeomFromText('POLYGON (('))")).isEqualTo(0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ST_Intersects(a.geom, b.geom)", "ST_DWithin(a.geom, b.geom, 0)"})
  void everyRowJoinsItself(String condition) {
    assertThat(TOWN.estimate("SELECT 1 FROM stops a, stops b WHERE " + condition))
        .isBetween(599.999, 900.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM unanalyzed WHERE id BETWEEN 1 AND 5 AND " + IN_BOX,
        "SELECT a.id, COUNT(*) FROM unanalyzed a LEFT JOIN unanalyzed b ON a.district = b.id"
            + " WHERE a.id IN (SELECT id FROM unanalyzed) GROUP BY a.id UNION SELECT 1, 2"
      })
  void aTableWithoutStatisticsGetsExactlyCalcitesEstimates(String sql) {
    RelNode plan = TOWN.physical(sql, Programs.standard());
    String stock = RelOptUtil.toString(plan, SqlExplainLevel.ALL_ATTRIBUTES);
    TOWN.rangefinder.install(plan.getCluster());
    assertThat(RelOptUtil.toString(plan, SqlExplainLevel.ALL_ATTRIBUTES)).isEqualTo(stock);
  }

  @Test
  void statisticsOfOtherColumnsAreNotBelieved() {
    for (String columns : List.of("id INTEGER, district VARCHAR, geom GEOMETRY", "id INTEGER")) {
      Database changed =
          new Database(TOWN.rangefinder.catalog()).with("stops", new ListTable(columns, List.of()));
      RelNode filter = changed.installed("SELECT * FROM stops WHERE id < 6").getInput(0);
      assertThat(Database.rows(filter)).isEqualTo(50);
      assertThat(Provenance.of(filter).guesses().get(0).reason()).contains("has changed");
    }
  }

  @Test
  void estimatesScaleWithATablesPresentSize() {
    ListTable stops = Town.stops().knowingSize();
    Database grown = new Database(TOWN.rangefinder.catalog()).with("stops", stops);
    String sql = "SELECT * FROM stops WHERE " + IN_BOX;
    stops.rows.addAll(List.copyOf(stops.rows));
    assertThat(grown.estimate(sql)).isEqualTo(2 * TOWN.estimate(sql));
    stops.rows.subList(300, 1200).clear();
    assertThat(grown.estimate(sql)).isEqualTo(TOWN.estimate(sql) / 2);
  }

  @Test
  void hugeConditionsAreMergedOrLeftToAGuess() {
    RelNode scan = TOWN.installed("SELECT * FROM shops").getInput(0);
    RelMetadataQuery query = scan.getCluster().getMetadataQuery();
    RexBuilder rex = scan.getCluster().getRexBuilder();
    BiFunction<Integer, Integer, RexNode> equal =
        (column, value) ->
            rex.makeCall(
                SqlStdOperatorTable.EQUALS,
                rex.makeInputRef(scan, column),
                rex.makeExactLiteral(BigDecimal.valueOf(value)));
    List<RexNode> values = IntStream.range(0, 10_000).mapToObj(i -> equal.apply(0, 2 * i)).toList();
    assertThat(query.getSelectivity(scan, rex.makeCall(SqlStdOperatorTable.OR, values)))
        .isCloseTo(0.5, within(0.05));
    List<RexNode> pairs =
        values.stream()
            .map(v -> rex.makeCall(SqlStdOperatorTable.AND, v, equal.apply(3, 1)))
            .toList();
    assertThat(query.getSelectivity(scan, rex.makeCall(SqlStdOperatorTable.OR, pairs)))
        .isEqualTo(0.25);
    RexNode deep = equal.apply(3, 1);
    for (int depth = 0; depth < 500; depth++) {
      deep = rex.makeCall(SqlStdOperatorTable.IS_NOT_TRUE, deep);
    }
    assertThat(query.getSelectivity(scan, deep)).isEqualTo(0.25);
  }

  /** Accepts every filter and projection, and is never run. */
  private static final class PushingShops extends AbstractTable
      implements ProjectableFilterableTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return new ListTable(Town.SHOP_COLUMNS, List.of()).getRowType(types);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context, List<RexNode> filters, int[] projects) {
      throw new AssertionError("planning read the table");
    }
  }
}

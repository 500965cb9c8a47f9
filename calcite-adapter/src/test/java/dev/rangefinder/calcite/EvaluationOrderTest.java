package dev.rangefinder.calcite;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.rows;
import static dev.rangefinder.calcite.testing.SideBySide.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.NonDeterministic;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;

/** Random conditions stay where they are, and those that throw stay behind their guards. */
public class EvaluationOrderTest {
  private static final String BOX = "ST_MakeEnvelope(0.5, -1, 9.5, 1)";

  private static SideBySide engines;

  /** A user's function that says that it varies. */
  public static class Coin {
    private static final Random RANDOM = new Random(1);

    @NonDeterministic
    public static boolean eval(int ignored) {
      return RANDOM.nextBoolean();
    }
  }

  @BeforeAll
  static void addTables() throws SQLException {
    engines = withTables(new SideBySide(""));
  }

  /** The first plot has no acres, and only the readings that were approved can be read. */
  private static SideBySide withTables(SideBySide target) throws SQLException {
    target
        .table("visit", "door INTEGER, guest INTEGER", 2000, i -> row(i % 20, i / 20))
        .table("guest", "id INTEGER", 100, i -> row(i))
        .table(
            "plot",
            "id INTEGER, acres INTEGER NOT NULL, g GEOMETRY NOT NULL",
            40,
            i -> row(i, i, point(i)))
        .table(
            "reading",
            "id INTEGER, raw VARCHAR, wkt VARCHAR, g GEOMETRY",
            300,
            i ->
                i % 3 == 0
                    ? row(i, "n/a", "n/a", shape("GEOMETRYCOLLECTION(POINT(3 0))"))
                    : row(i, "" + i % 10, point(i % 10).toText(), point(i % 10)))
        .table("approved", "id INTEGER", 4000, i -> row(i % 100 * 3 + 1))
        .table("digit", "d INTEGER NOT NULL, g GEOMETRY NOT NULL", 10, i -> row(i, point(i)))
        .table("nothing", "id INTEGER, g GEOMETRY", 0, i -> row())
        .analyze("visit", "guest", "plot", "reading", "approved", "digit", "nothing");
    SchemaPlus root = target.ours.unwrap(CalciteConnection.class).getRootSchema();
    root.add("COIN", ScalarFunctionImpl.create(Coin.class, "eval"));
    return target;
  }

  private static Geometry point(int x) {
    return shape("POINT(%d 0)", x);
  }

  @AfterAll
  static void close() throws SQLException {
    engines.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"RAND() < 0.9", "RAND_INTEGER(10) < 9 AND door >= 0", "coin(door)"})
  void aRandomHavingKeepsOrDropsWholeGroups(String test) throws SQLException {
    String sql =
        "SELECT COUNT(*) FROM visit v JOIN guest g ON v.guest = g.id GROUP BY door HAVING ";
    assertThat(rows(engines.ours, sql + test)).containsOnly("100");
  }

  @Test
  void aRandomFilterOnDistinctRowsDrawsOnceForEach() throws SQLException {
    String distinct = "SELECT DISTINCT guest FROM visit v JOIN guest g ON v.guest = g.id";
    // Drawn for each of a guest's 20 visits, nearly all 100 would pass.
    assertThat(rows(engines.ours, "SELECT * FROM (" + distinct + ") WHERE RAND(1) < 0.5"))
        .hasSizeBetween(25, 75);
  }

  @Test
  void aRandomFilterOnAJoinDrawsOnceForEachPair() throws SQLException {
    String sql =
        "SELECT COUNT(DISTINCT g.id) FROM visit v, guest g"
            + " WHERE v.guest = g.id AND g.id * 0 + RAND(1) < 0.7";
    assertThat(rows(engines.ours, sql)).containsExactly("100");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM plot WHERE ST_Within(g, BOX) AND 100 / acres > 20",
        "SELECT p.id FROM plot p JOIN guest ON guest.id = p.id"
            + " WHERE ST_Within(g, BOX) AND 100 / acres > 20",
        "SELECT p.id FROM plot p JOIN digit ON ST_Equals(p.g, digit.g) AND d > 0"
            + " AND 100 / (acres + d) > 20",
        "WITH clean AS (SELECT CAST(r.raw AS INT) grade FROM reading r"
            + " JOIN approved a ON a.id = r.id) SELECT grade FROM clean JOIN digit ON d = grade"
            + " WHERE d = 3",
        "WITH clean AS (SELECT ST_GeomFromText(r.wkt) g FROM reading r"
            + " JOIN approved a ON a.id = r.id) SELECT d FROM clean"
            + " JOIN digit ON ST_Intersects(clean.g, digit.g) WHERE d = 3",
        "SELECT d FROM (SELECT r.g FROM reading r JOIN approved a ON a.id = r.id) clean"
            + " JOIN digit ON ST_Equals(clean.g, digit.g) WHERE d = 3",
        "SELECT p.acres FROM (SELECT acres FROM plot GROUP BY acres HAVING MIN(acres) > 0) p"
            + " JOIN guest ON guest.id = p.acres WHERE 100 / p.acres > 2",
        "SELECT r.id FROM reading r LEFT JOIN nothing n ON ST_Contains(n.g, ST_GeomFromText(r.wkt))"
      })
  void aGuardStillGuards(String sql) throws SQLException {
    assertThat(engines.sameRows(sql.replace("BOX", BOX))).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plot WHERE 100 / acres > 20 AND ST_Within(g, BOX)                                     | 4
          reading r, approved a WHERE CAST(raw AS INT) = 3 AND a.id = r.id                      | 400
          (SELECT id + 1 n, raw FROM reading), approved WHERE CAST(raw AS INT) = 3 AND id = n - 1 | 400
          reading r, digit, approved a WHERE CAST(raw AS INT) = d AND a.id = r.id AND d = 3     | 400
          reading r LEFT JOIN digit ON CAST(raw AS INT) < d - 9 JOIN approved a ON a.id = r.id  | 4000
          approved a LEFT JOIN reading r ON CAST(raw AS INT) = 3 AND a.id = r.id                | 4000
          reading r, approved a WHERE a.id = r.id AND CAST(raw AS INT) = MOD(a.id, 10)          | 4000
          reading WHERE CAST(raw AS INT) > RAND() - 5 AND id / 3 * 3 <> id                     | 200
          reading r, approved a WHERE TRIM(BOTH raw FROM wkt) <> '' AND a.id = r.id             | 4000
          nothing n JOIN (SELECT CAST(raw AS INT) v FROM reading) ON v > n.id                   | 0
          """)
  void aGuardNeedNotComeFirst(String from, String count) throws SQLException {
    assertThat(rows(engines.ours, "SELECT COUNT(*) FROM " + from.replace("BOX", BOX)))
        .containsExactly(count);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plot WHERE 100 / acres > 20 AND ST_Intersects(g, ST_MakeEnvelope(0, 0, 9, 9))",
        "plot p JOIN guest ON guest.id = p.id WHERE 100 / acres > 20",
        "(SELECT id + 1 n, acres FROM plot) JOIN guest ON id = n WHERE 100 / acres > 20",
        "guest g LEFT JOIN plot p ON g.id = p.id AND 100 / acres > 20",
        "plot p FULL JOIN guest g ON 100 / acres = g.id",
        "plot p WHERE EXISTS (SELECT 1 FROM digit WHERE ST_Equals(g, p.g) AND 9 / (d + acres) > 0)",
        "plot p WHERE NOT EXISTS (SELECT 1 FROM digit WHERE ST_Equals(g, p.g) AND 9 / d > 0)"
      })
  void aFaultOnARowThatNothingRemovesFailsTheQuery(String from) throws SQLException {
    assertThatThrownBy(() -> rows(engines.ours, "SELECT COUNT(*) FROM " + from))
        .hasStackTraceContaining("by zero");
  }

  @Test
  void doubtsSurviveBlocksAndCounting() throws SQLException {
    String guarded = " FROM reading r, approved a WHERE CAST(raw AS INT) = 3 AND a.id = r.id";
    try (SideBySide small = withTables(new SideBySide("joinMemory=2k;feedback=true"))) {
      assertThat(rows(small.ours, "SELECT COUNT(*)" + guarded)).containsExactly("400");
      assertThat(rows(small.ours, "EXPLAIN ANALYZE SELECT a.id" + guarded).get(0)).contains("400");
      assertThatThrownBy(() -> rows(small.ours, "SELECT 1" + guarded + " + 1"))
          .hasStackTraceContaining("n/a");
    }
  }

  @Test
  void aTableThatFiltersGetsAllButWhatAJoinMustGuard() throws SQLException {
    List<String> offered = new ArrayList<>();
    class Filtering extends ListTable implements FilterableTable {
      Filtering() {
        super("id INTEGER, raw VARCHAR", List.of(row(1, "7"), row(2, "n/a")));
      }

      @Override
      public Enumerable<Object[]> scan(DataContext context, List<RexNode> filters) {
        filters.forEach(filter -> offered.add(filter.toString()));
        return scan(context);
      }
    }
    engines.table("filtering", new Filtering());
    String sql =
        "SELECT DISTINCT f.id FROM filtering f JOIN approved a ON a.id = f.id"
            + " WHERE f.id < 9 AND CAST(raw AS INT) = 7";
    assertThat(rows(engines.ours, sql)).containsExactly("1");
    assertThat(offered).containsExactly("<($0, 9)");
  }

  @Test
  void aKeyThatSeldomThrowsDoesNotFixTheOrder() throws SQLException {
    String sql =
        "SELECT 1 FROM visit v JOIN visit w ON v.door = w.door JOIN digit ON 1000 / (v.guest + 1) = d";
    assertThat(engines.plan(sql))
        .containsSubsequence("Join(condition=[=($", "Join(condition=[=(/(");
  }

  @Test
  void plainComparisonsStillPassGroupingsAndJoins() throws SQLException {
    String sql =
        "SELECT * FROM (SELECT door, COUNT(*) n FROM visit GROUP BY door) v"
            + " LEFT JOIN guest g ON g.id = v.door WHERE door < 7 AND g.id > 2";
    assertThat(engines.plan(sql))
        .contains("joinType=[inner]")
        .containsSubsequence("Aggregate", "=[7]", "[visit]");
    assertThat(engines.sameRows(sql)).hasSize(4);
  }

  @Test
  void forOtherEnginesWhatMayThrowWaitsForTheJoinsWrittenBeforeIt() {
    Database database = new Database();
    Map<String, Integer> sizes = Map.of("reading", 300, "approved", 4000, "digit", 1);
    sizes.forEach(
        (name, size) ->
            database.analyzed(
                name,
                new ListTable(
                    "id INTEGER, raw VARCHAR",
                    IntStream.range(0, size).mapToObj(i -> row(i % 300, "7")).toList()),
                Analyzer.create()));
    String sql = "SELECT 1 FROM reading r, approved a, digit d WHERE a.id = r.id AND ";
    Function<String, String> plan =
        test ->
            RelOptUtil.toString(
                database.physical(sql + test, database.rangefinder.joinOrderProgram()));

    assertThat(plan.apply("CAST(r.raw AS INT) > d.id"))
        .containsPattern("AND\\(=.*CAST|(?s)CAST.*\\[=\\(");
    assertThat(plan.apply("CAST(r.raw AS INT) > 2 AND r.id < d.id"))
        .doesNotContain("LogicalFilter");
    assertThat(plan.apply("r.id < d.id")).containsSubsequence("[=(", "[<(");
  }

  @Test
  void withEstimatesOnlyThePlanHasNoOperatorOfOurs() throws SQLException {
    String join = "SELECT p.id FROM plot p JOIN digit ON ST_Equals(p.g, digit.g)";
    String random =
        "SELECT COUNT(*) FROM visit v JOIN guest g ON v.guest = g.id GROUP BY door"
            + " HAVING RAND() < 0.9";
    try (SideBySide bare = withTables(new SideBySide("estimatesOnly=true"))) {
      assertThat(bare.plan(join)).contains("EnumerableNestedLoopJoin");
      assertThat(bare.sameRows(join)).hasSize(10);
      assertThat(Database.estimate(bare.ours, "SELECT * FROM visit WHERE door = 3"))
          .isBetween(99.0, 101.0);
      bare.sameRows("EXPLAIN PLAN FOR " + random);
    }
  }
}

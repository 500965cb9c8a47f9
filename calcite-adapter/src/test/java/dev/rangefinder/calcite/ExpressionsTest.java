package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.function.SafeToEstimate;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Estimates;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.Town;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Conditions that no translation knows, which are run on stored rows. */
class ExpressionsTest {
  private static final String COLUMNS =
      "id INTEGER, name VARCHAR, price DOUBLE, stock INTEGER, due TIMESTAMP, done TIMESTAMP, sold DATE, geom GEOMETRY, lon DOUBLE, lat DOUBLE, plot GEOMETRY";
  private static final List<String> WORDS =
      List.of("Old", "Mill", "green", "12", "St. Ann", "50%", "Água", "field ");
  private static final AtomicInteger CALLS = new AtomicInteger();
  private static final ListTable LARGE = table(20_000);
  private static final Database DATABASE =
      new Database()
          .analyzed("small", table(400), Analyzer.create())
          .analyzed("big", LARGE, Analyzer.create().budget(192 << 10))
          .analyzed("bare", table(400), Analyzer.create().rowSample(false))
          .analyzed("discreet", table(400), Analyzer.create().omit("name"));
  private static final Estimates ESTIMATES = new Estimates(DATABASE);

  static {
    for (String name : List.of("counted", "parity", "slow")) {
      DATABASE.schema.add(name, ScalarFunctionImpl.create(Functions.class, name));
    }
  }

  private static ListTable table(int size) {
    Random random = new Random(size);
    GeometryFactory factory = new GeometryFactory();
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      long due = 1_600_000_000_000L + random.nextInt(1000 * 24 * 60) * 60_000L;
      double lon = Math.rint(1e4 * (10 + 3 * random.nextGaussian())) / 1e4;
      double lat = Math.rint(1e4 * (50 + 2 * random.nextGaussian())) / 1e4;
      Point point = factory.createPoint(new Coordinate(lon, lat));
      rows.add(
          new Object[] {
            id,
            id % 17 == 0
                ? null
                : WORDS.get(random.nextInt(8))
                    + " "
                    + WORDS.get(random.nextInt(8))
                    + random.nextInt(30),
            random.nextInt(10_000) / 100.0,
            id % 11 == 0 ? null : random.nextInt(60) - 10,
            due,
            due + (random.nextInt(200) - 190) * 3_600_000L,
            (int) (due / 86_400_000L),
            point,
            lon,
            lat,
            point.buffer(0.01 * (1 + random.nextInt(9)), 2 + id % 3)
          });
    }
    return new ListTable(COLUMNS, rows);
  }

  /** A user's functions. */
  public static final class Functions {
    public static int counted(int value) {
      CALLS.incrementAndGet();
      return value;
    }

    @SafeToEstimate
    public static int parity(int value) {
      return value % 2;
    }

    @SafeToEstimate
    public static boolean slow(int value) {
      CALLS.incrementAndGet();
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(2));
      return value % 4 == 0;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name LIKE '%ll%'",
        "name NOT LIKE '_ld%1_'",
        "name LIKE '%0!%%' ESCAPE '!'",
        "name LIKE '%. A%2%'",
        "name SIMILAR TO '(Old|Mill)%[1-3]'",
        "LOWER(name) LIKE 'água%'",
        "UPPER(SUBSTRING(name FROM 2 FOR 2)) IN ('LD', 'RE')",
        "CHAR_LENGTH(TRIM(TRAILING '1' FROM name)) > 11",
        "POSITION('e' IN name) BETWEEN 3 AND 6",
        "REPLACE(name, 'l', '') || 'x' LIKE '%i %x'",
        "INITCAP(name) = name",
        "CAST(stock AS VARCHAR) LIKE '%3'",
        "price > stock",
        "price = stock",
        "price * stock < 400",
        "NOT (price - stock > 20)",
        "(price > stock) IS NOT TRUE",
        "MOD(stock, 7) = -2",
        "id / 7 = stock",
        "CASE WHEN stock = 0 THEN 0 ELSE id / stock END > 9",
        "COALESCE(stock, id) > 45",
        "NULLIF(stock, 3) IS NULL",
        "ROUND(price, 1) = price",
        "SQRT(price) + LN(id + 1) > 12",
        "CAST(price AS INTEGER) = stock + 1",
        "stock IS DISTINCT FROM MOD(id, 5)",
        "price > 90 OR name LIKE '%ree%'",
        "NOT (price > stock OR name LIKE '%ree%')",
        "done > due",
        "done < due - INTERVAL '3' DAY",
        "done + INTERVAL '1' MONTH > due + INTERVAL '27' DAY",
        "TIMESTAMPDIFF(HOUR, done, due) > 100",
        "TIMESTAMPDIFF(MONTH, sold, DATE '2023-01-01') = id / 20",
        "EXTRACT(HOUR FROM due) BETWEEN 9 AND 11",
        "EXTRACT(DOW FROM sold) = 1",
        "EXTRACT(MONTH FROM due) = EXTRACT(MONTH FROM done)",
        "CAST(due AS TIME) > TIME '20:00:00'",
        "FLOOR(due TO MONTH) > done",
        "CEIL(done TO DAY) > due",
        "CAST(done AS DATE) = sold",
        "(done, due) OVERLAPS (TIMESTAMP '2021-03-01 00:00:00', TIMESTAMP '2021-06-01 00:00:00')",
        "ST_NPoints(plot) > 12",
        "POWER(lon - 10, 2) + POWER(lat - 50, 2) < 4"
      })
  void aTableThatIsStoredWholeIsCountedExactly(String condition) {
    ESTIMATES.assertRight("small WHERE " + condition, 1.001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name LIKE '%ll 12%'",
        "done > due",
        "ST_Area(plot) > 0.01",
        "ST_Length(plot) < 0.2 AND price < 50",
        "ST_XMin(plot) <= 9 AND ST_XMax(plot) >= 7",
        "EXTRACT(HOUR FROM due) < 6 AND ST_DWithin(geom, ST_Point(10, 50), 3)",
        "ST_GeometryType(plot) = 'POLYGON' AND price > stock"
      })
  void aLargerTableIsEstimatedFromItsSample(String condition) {
    int scans = LARGE.scans.get();
    ESTIMATES.of("big WHERE " + condition);
    assertThat(LARGE.scans).hasValue(scans);
    ESTIMATES.assertRight("big WHERE " + condition, 1.3);
  }

  @Test
  void rowsTooFewForTheSampleAreFoundInTheHistogramOrTheCells() {
    String day = "big WHERE FLOOR(due TO DAY) = TIMESTAMP '2021-05-05 00:00:00'";
    String disc =
        "big WHERE 12742 * ASIN(SQRT(POWER(SIN(RADIANS(lat - 50.5) / 2), 2) + COS(RADIANS(50.5)) * COS(RADIANS(lat)) * POWER(SIN(RADIANS(lon - 11) / 2), 2))) < 12";
    ESTIMATES.assertRight(day, 1.6);
    ESTIMATES.assertRight(disc, 1.3);
    assertThat(source(day)).isEqualTo("histogram(due)");
    assertThat(source(disc)).isEqualTo("clusters(geom)");
  }

  @Test
  void shortRunsThatTheHistogramMissesAreLeftToTheSample() {
    for (int remainder = 0; remainder < 10; remainder++) {
      assertThat(
              source(
                  "big WHERE CAST(id AS VARCHAR) LIKE '%" + remainder + "7" + remainder % 2 + "'"))
          .startsWith("sample");
    }
  }

  @Test
  void aValueThatTheSampleRoundsOrCutsIsStillFound() {
    String start = "x".repeat(300);
    List<Object[]> rows =
        IntStream.range(0, 200)
            .mapToObj(i -> new Object[] {i, i % 5 / 7.0, i % 5 == 0 ? start : "x"})
            .toList();
    Estimates estimates =
        new Estimates(
            new Database()
                .analyzed(
                    "t",
                    new ListTable("id INTEGER, ratio DOUBLE, note VARCHAR", rows),
                    Analyzer.create()));

    estimates.assertRight("t WHERE ratio = " + 1 / 7.0 + "e0 AND id * ratio > 9", 1.1);
    estimates.assertRight("t WHERE note = '" + start + "' AND id > ratio + 50", 1.1);
  }

  @Test
  void aSmallDiscIsFoundInCellsThatRunRoundTheGlobe() {
    List<Object[]> belt =
        IntStream.range(0, 20_000)
            .mapToObj(i -> new Object[] {Town.point(i * 0.018 - 180, i % 7 * 0.01)})
            .toList();
    Database database =
        new Database()
            .analyzed(
                "belt", new ListTable("geom GEOMETRY", belt), Analyzer.create().budget(16 << 10));
    new Estimates(database)
        .assertRight(
            "belt WHERE ACOS(COS(RADIANS(ST_X(geom) + 91)) * COS(RADIANS(ST_Y(geom)))) < 0.004",
            1.5);
  }

  @Test
  void theSourceNamesTheSampleAndWarnsOfNoHit() {
    assertThat(source("big WHERE price > stock")).matches("sample\\(\\d,\\d{3} rows\\)");
    assertThat(source("big WHERE name LIKE '%zz%'")).endsWith(" rows, no hit)");
    assertThat(ESTIMATES.of("big WHERE name LIKE '%zz%'")).isLessThan(4);
  }

  @Test
  void aUsersFunctionIsCalledOnlyIfItIsDeclaredSafeAndNotForLong() {
    CALLS.set(0);
    ESTIMATES.assertGuessed("big WHERE counted(id) > stock", "counted");
    ESTIMATES.assertGuessed("big WHERE RAND() * price > stock", "RAND");
    assertThat(CALLS).hasValue(0);
    assertThat(ESTIMATES.of("small WHERE parity(id) = 1")).isEqualTo(200);
    assertThat(ESTIMATES.of("big WHERE slow(id + 0 * stock)")).isBetween(1000.0, 12_000.0);
    assertThat(CALLS.get()).isBetween(8, 600);
  }

  @Test
  void aRowOnWhichAnExpressionThrowsDoesNotPass() {
    assertThat(ESTIMATES.of("small WHERE id / stock IS NOT NULL AND id / stock > -1000"))
        .isEqualTo((double) DATABASE.count("SELECT 1 FROM small WHERE stock <> 0"));
    ESTIMATES.assertGuessed("small WHERE id / (id - id) > 1", "statistics do not");
  }

  @Test
  void aDeepExpressionIsRunInTimeInProportionToItsSize() {
    String deep = "ABS(".repeat(60) + "a.price - b.price" + ")".repeat(60);
    assertThat(ESTIMATES.of("small a, small b WHERE " + deep + " + a.id < 0")).isLessThan(3);
  }

  @Test
  void anOrderBetweenARowAndOneThatItRefersToIsRun() {
    ESTIMATES.assertRight("small a JOIN small b ON a.stock = b.id AND a.price > b.price", 1.001);
  }

  @Test
  void notANumberIsNeitherLessNorGreaterThanAnything() {
    List<Object[]> rows =
        IntStream.range(0, 100)
            .mapToObj(i -> new Object[] {i % 4 == 0 ? Double.NaN : i, 50.0})
            .toList();
    Estimates estimates =
        new Estimates(
            new Database()
                .analyzed("t", new ListTable("a DOUBLE, b DOUBLE", rows), Analyzer.create()));

    for (String test : List.of("a > b", "b < a", "a <= b", "a <> b")) {
      estimates.assertRight("t WHERE " + test, 1.001);
    }
  }

  @Test
  void whatIsLeftOutOfTheSampleIsGuessed() {
    ESTIMATES.assertGuessed("bare WHERE price > stock", "two columns");
    ESTIMATES.assertGuessed("discreet WHERE name LIKE '%ll%'", "LIKE");
    ESTIMATES.assertRight("discreet WHERE price > stock", 1.001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(SELECT 1 FROM big GROUP BY FLOOR(due TO MONTH))",
        "(SELECT 1 FROM big GROUP BY sold, EXTRACT(YEAR FROM due))",
        "(SELECT 1 FROM big WHERE price > stock GROUP BY name)",
        "(SELECT 1 FROM big GROUP BY SUBSTRING(name FROM 1 FOR 3), stock)",
        "(SELECT RANK() OVER (ORDER BY stock) AS n FROM big WHERE stock >= 0) WHERE n = 1",
        "(SELECT price * stock AS worth FROM big) WHERE worth > 1000",
        "(SELECT ROW_NUMBER() OVER (ORDER BY price) AS n FROM big) WHERE n <= 10",
        "(SELECT ROW_NUMBER() OVER (PARTITION BY stock ORDER BY price) AS n FROM big) WHERE n < 4"
      })
  void computedFieldsAreGroupedFilteredAndRanked(String from) {
    ESTIMATES.assertRight(from, 1.2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "big WHERE ST_DWithin(geom, (SELECT geom FROM small WHERE id = 7), 0.5)",
        "small a, LATERAL (SELECT b.id FROM small b ORDER BY ST_Distance(a.geom, b.geom) LIMIT 2) n"
      })
  void subQueriesAreEstimatedAsTheJoinsThatRun(String from) throws SQLException {
    try (Connection connection = DATABASE.connect("")) {
      String sql = "SELECT 1 FROM " + from;
      assertThat(Database.qError(Database.estimate(connection, sql), DATABASE.count(sql)))
          .isLessThan(1.3);
    }
  }

  private static String source(String from) {
    return DATABASE.rangefinder.source(DATABASE.installed("SELECT * FROM " + from).getInput(0));
  }
}

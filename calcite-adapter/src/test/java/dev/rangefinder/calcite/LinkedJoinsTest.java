package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Estimates;
import dev.rangefinder.calcite.testing.ListTable;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** Joins on keys and on ranges, of tables that were analysed together. */
class LinkedJoinsTest {
  private static final int CUSTOMERS = 3000;
  private static final Database DATABASE = shop();
  private static final Estimates ESTIMATES = new Estimates(DATABASE);

  @BeforeAll
  static void analyze() throws SQLException {
    run(
        DATABASE,
        "ANALYZE TABLE customers, orders, visits, stores LINK orders (region, code) = stores (region, code) WITH (budget = 32k)");
  }

  /** The first customers place most orders, pay most, and live in the west. */
  private static Database shop() {
    Random random = new Random(1);
    GeometryFactory factory = new GeometryFactory();
    IntFunction<Object> point =
        x -> factory.createPoint(new Coordinate(x / 30.0, random.nextInt(1000) / 10.0));
    return new Database()
        .with(
            "customers",
            table(
                "id INTEGER, email VARCHAR, tier INTEGER, joined INTEGER, geom GEOMETRY",
                CUSTOMERS,
                i ->
                    new Object[] {
                      3 * i, "c" + i + "@shop", i < 30 ? 3 : i < 600 ? 2 : 1, i / 4, point.apply(i)
                    }))
        .with(
            "orders",
            table(
                "customer INTEGER, payer INTEGER, total INTEGER, placed INTEGER, region INTEGER, code INTEGER",
                30_000,
                i -> {
                  int customer = (int) (CUSTOMERS * Math.pow(random.nextDouble(), 3));
                  int region = random.nextInt(1 + random.nextInt(6));
                  return new Object[] {
                    i % 40 == 0 ? null : i % 40 == 1 ? (Integer) (-i) : (Integer) (3 * customer),
                    3 * (i % 3 == 0 ? customer : random.nextInt(CUSTOMERS)),
                    random.nextInt(customer < 600 ? 400 : 100),
                    customer / 4 + random.nextInt(200),
                    region,
                    random.nextInt(5 + region)
                  };
                }))
        .with(
            "visits",
            table(
                "email VARCHAR, began INTEGER, ended INTEGER",
                8000,
                i -> {
                  int began = random.nextInt(1000);
                  return new Object[] {
                    "c" + (int) (CUSTOMERS * Math.pow(random.nextDouble(), 2)) + "@shop",
                    began,
                    began + random.nextInt(4)
                  };
                }))
        .with(
            "stores",
            table(
                "region INTEGER, code INTEGER, staff INTEGER, geom GEOMETRY",
                60,
                i -> new Object[] {i / 10, i % 10, i, point.apply(10 * i)}));
  }

  private static ListTable table(String columns, int size, IntFunction<Object[]> row) {
    return new ListTable(columns, IntStream.range(0, size).mapToObj(row).toList());
  }

  private static List<List<String>> run(Database database, String sql) throws SQLException {
    try (Connection connection = database.connect("")) {
      return Database.query(connection, sql);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "customers c JOIN orders o ON o.customer = c.id WHERE c.tier = 3",
        "customers c JOIN orders o ON o.customer = c.id WHERE c.email = 'c0@shop'",
        "customers c JOIN orders o ON o.customer = c.id WHERE c.tier = 1 AND o.total > 50",
        "customers c JOIN orders o ON o.customer = c.id WHERE ST_X(c.geom) < 10 AND MOD(o.total, 3) = 0",
        "customers c JOIN visits v ON v.email = c.email WHERE c.joined < 50",
        "orders o JOIN stores s ON o.region = s.region AND o.code = s.code WHERE s.staff < 12",
        "customers c JOIN orders o ON o.customer = c.id JOIN visits v ON v.email = c.email WHERE c.tier < 3 AND o.total > 100",
        "orders o JOIN customers c ON o.customer = c.id JOIN customers p ON o.payer = p.id WHERE c.tier = 2 AND p.tier = 2",
        "orders a JOIN orders b ON a.customer = b.payer WHERE a.total > 200",
        "orders a JOIN orders b ON a.customer = b.customer WHERE a.total < 10 AND b.total < 10",
        "orders o JOIN customers c ON o.customer = c.id JOIN customers p ON o.payer = p.id WHERE c.joined = p.joined",
        "orders o JOIN customers c ON o.customer = c.id JOIN customers p ON o.payer = p.id WHERE ST_DWithin(c.geom, p.geom, 2)",
        "customers c JOIN orders o ON o.customer = c.id WHERE o.placed < c.joined + 20",
        "customers c JOIN orders o ON o.customer = c.id JOIN stores s ON ST_DWithin(c.geom, s.geom, 8)",
        "customers c LEFT JOIN orders o ON o.customer = c.id AND o.total > 90 WHERE c.tier = 1",
        "orders o LEFT JOIN customers c ON o.customer = c.id WHERE c.id IS NULL"
      })
  void joinsOnKeysFollowTheLinks(String from) {
    ESTIMATES.assertRight(from, 1.35);
  }

  @Test
  void noRangeReachesPastTheEndOfItsTable() throws SQLException {
    Random random = new Random(3);
    Database shifts =
        new Database()
            .with("calls", table("made INTEGER", 20_000, i -> new Object[] {random.nextInt(1000)}))
            .with(
                "shifts",
                table(
                    "began INTEGER, ended INTEGER",
                    20_000,
                    i -> {
                      int began = 500 + random.nextInt(10_000);
                      return new Object[] {began, began + 50};
                    }));
    run(shifts, "ANALYZE TABLE calls, shifts WITH (budget = 8k)");
    String sql = "SELECT 1 FROM calls c JOIN shifts s ON c.made BETWEEN s.began AND s.ended WHERE ";
    String earlier = sql.replace("s.began", "s.began - 100") + "c.made BETWEEN 401 AND 405";

    try (Connection connection = shifts.connect("")) {
      assertThat(Database.estimate(connection, sql + "c.made < 450")).isLessThan(2);
      assertThat(Database.estimate(connection, earlier)).isGreaterThan(100);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 8k, 20", "3, 8k, 20", "0, 32k, 1"})
  void tablesWhoseRowsMatchInOrderDoNotSampleEachOther(int delay, String budget, int band)
      throws SQLException {
    int rows = 30_000;
    int[] times = new Random(2).ints(rows, 0, 10 * rows).sorted().toArray();
    Database logs =
        new Database()
            .with("requests", table("sent INTEGER", rows, i -> new Object[] {times[i]}))
            .with("replies", table("sent INTEGER", rows, i -> new Object[] {times[i] + delay}));
    run(logs, "ANALYZE TABLE requests WITH (budget = 8k)");
    run(logs, "ANALYZE TABLE replies WITH (budget = " + budget + ")");
    long pairs = 0;
    for (int reply = 0; reply < rows; reply++) {
      for (int i = Math.max(0, reply - 50); i < Math.min(rows, reply + 50); i++) {
        pairs += Math.abs(times[reply] + delay - times[i]) <= band ? 1 : 0;
      }
    }
    String sql =
        "SELECT 1 FROM requests a JOIN replies b ON b.sent BETWEEN a.sent - %s AND a.sent + %s"
            .formatted(band, band);

    try (Connection connection = logs.connect("")) {
      assertThat(Database.qError(Database.estimate(connection, sql), pairs)).isLessThan(1.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"EXISTS", "NOT EXISTS"})
  void semiAndAntiJoinsCountTheRowsThatHaveAPartner(String test) throws SQLException {
    String sql =
        "SELECT 1 FROM customers c WHERE c.tier = 1 AND "
            + test
            + " (SELECT 1 FROM visits v WHERE v.email = c.email)";
    try (Connection connection = DATABASE.connect("")) {
      assertThat(Database.qError(Database.estimate(connection, sql), DATABASE.count(sql)))
          .isLessThan(1.15);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "visits v JOIN orders o ON o.placed BETWEEN v.began AND v.ended WHERE o.total > 390",
        "visits a JOIN visits b ON a.began < b.ended AND b.began < a.ended WHERE a.began < 100",
        "visits a JOIN visits b ON b.began > a.began AND b.began <= a.began + 2 WHERE b.ended > 900",
        "customers c JOIN visits v ON ABS(c.joined - v.began) < 2 WHERE c.tier = 2",
        "customers a JOIN customers b ON ST_DWithin(a.geom, b.geom, 5) AND b.joined BETWEEN a.joined AND a.joined + 5",
        "stores s JOIN customers c ON POWER(ST_X(s.geom) - ST_X(c.geom), 2) + POWER(ST_Y(s.geom) - ST_Y(c.geom), 2) < 9",
        "visits a JOIN visits b ON b.began BETWEEN a.began AND a.ended WHERE a.began < 100",
        "stores a, stores b, stores c WHERE a.staff + b.staff < c.staff"
      })
  void joinsOnRangesAreProbed(String from) {
    ESTIMATES.assertRight(from, 1.35);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "visits v WHERE EXISTS (SELECT 1 FROM stores s WHERE v.began BETWEEN s.staff AND s.staff + 40)",
        "visits v WHERE NOT EXISTS (SELECT 1 FROM customers c WHERE c.joined > v.began)",
        "stores s WHERE EXISTS (SELECT 1 FROM customers c WHERE c.tier = 3 AND c.joined BETWEEN s.staff - 20 AND s.staff - 10)",
        "visits v LEFT JOIN stores s ON v.began BETWEEN s.staff AND s.staff + 700 WHERE s.code IS NULL",
        "(SELECT DISTINCT v.email FROM visits v JOIN stores s ON v.began < s.staff)"
      })
  void partnersInARangeCrowdOnSomeRows(String from) throws SQLException {
    String sql = "SELECT 1 FROM " + from;
    try (Connection connection = DATABASE.connect("")) {
      assertThat(Database.qError(Database.estimate(connection, sql), DATABASE.count(sql)))
          .isLessThan(1.3);
    }
  }

  @Test
  void theOrderOfTheTablesPlaysNoPart() {
    String conditions =
        " WHERE o.customer = c.id AND v.email = c.email AND o.payer = p.id AND c.joined = p.joined AND o.total > 70 AND v.began < 300";
    double first = ESTIMATES.of("customers c, orders o, visits v, customers p" + conditions);
    assertThat(ESTIMATES.of("customers p, visits v, orders o, customers c" + conditions))
        .isCloseTo(first, withinPercentage(1e-6));
  }

  @Test
  void theSystemTableAndPlansShowTheLinks() throws SQLException {
    assertThat(
            run(DATABASE, "SELECT links FROM rangefinder.statistics WHERE table_name = 'visits'")
                .get(0)
                .get(0))
        .contains("(email) = customers(email)");
    assertThat(
            run(
                    DATABASE,
                    "EXPLAIN ANALYZE SELECT 1 FROM customers c JOIN visits v ON v.email = c.email")
                .toString())
        .contains("link(customers(email) = visits(email))");
  }

  @Test
  void aLinkToRowsThatHaveChangedIsSetAside() throws SQLException {
    Database database = shop();
    String sql = "SELECT 1 FROM customers c JOIN visits v ON v.email = c.email WHERE c.tier = 3";
    run(database, "ANALYZE TABLE customers, visits WITH (budget = 8k)");
    ((ListTable) database.schema.getTable("visits")).rows.subList(0, 4000).clear();
    run(database, "ANALYZE TABLE visits WITH (budget = 8k)");
    assertThat(database.rangefinder.source(database.installed(sql)))
        .isEqualTo("join of histogram(email)");
  }

  @Test
  void aFirstUseLinksTheColumnsThatItsStatementJoins() throws SQLException {
    try (Connection connection =
        shop().connectAfresh("analyzeOnFirstUse=true;statisticsBudget=8k")) {
      Database.estimate(
          connection,
          "SELECT 1 FROM stores s WHERE EXISTS (SELECT 1 FROM visits v WHERE v.began = s.staff AND v.ended > 3)");
      assertThat(
              Database.query(
                      connection,
                      "SELECT links FROM rangefinder.statistics WHERE table_name = 'stores'")
                  .toString())
          .contains("(staff) = visits(began)");
    }
  }

  @Test
  void aDatabasesForeignKeysAreLinks() throws SQLException {
    String url = "jdbc:hsqldb:mem:declared";
    try (Connection own = DriverManager.getConnection(url)) {
      Database.query(own, "CREATE TABLE p (a INT, b INT, PRIMARY KEY (a, b))");
      Database.query(own, "CREATE TABLE c (x INT, y INT, FOREIGN KEY (x, y) REFERENCES p (a, b))");
      Database.query(own, "INSERT INTO p VALUES (1, 1), (1, 2)");
      Database.query(own, "INSERT INTO c VALUES (1, 2), (1, 2), (1, 1)");
      try (Connection connection = new Database().connectAfresh("")) {
        SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
        root.add(
            "db",
            JdbcSchema.create(
                root, "db", JdbcSchema.dataSource(url, null, null, null), null, "PUBLIC"));
        Database.query(connection, "ANALYZE TABLE db.p, db.c");
        assertThat(
                Database.query(connection, "SELECT links FROM rangefinder.statistics").toString())
            .contains("(X, Y) = db.P(A, B)");
      }
    }
  }

  @Test
  void aWrongLinkIsRefusedByName() {
    assertThatThrownBy(
            () -> run(shop(), "ANALYZE TABLE orders, stores LINK orders (shop) = stores (code)"))
        .hasMessageContaining("orders: there is no column named 'shop'");
    assertThatThrownBy(() -> run(shop(), "ANALYZE TABLE orders LINK orders (code) = stores (code)"))
        .hasMessageContaining("needs one table stores");
  }
}

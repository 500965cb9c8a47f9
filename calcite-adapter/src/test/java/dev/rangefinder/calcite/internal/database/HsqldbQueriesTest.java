package dev.rangefinder.calcite.internal.database;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.rows;
import static dev.rangefinder.calcite.testing.SideBySide.update;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.testing.CountingSource;
import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries over a database whose text ignores case. */
class HsqldbQueriesTest {
  private static final String URL = "jdbc:hsqldb:mem:queries";
  private static final CountingSource DATABASE = new CountingSource(URL);

  @BeforeAll
  static void createTables() throws SQLException {
    try (Connection direct = DriverManager.getConnection(URL)) {
      update(
          direct,
          """
          CREATE TABLE person (id INT, name VARCHAR_IGNORECASE(9), x DOUBLE);
          CREATE TABLE signin (name VARCHAR_IGNORECASE(9));
          CREATE TABLE crate (id INT, size INT);
          CREATE TABLE box (id INT NOT NULL, size INT NOT NULL);
          """);
      update(
          direct,
          """
          INSERT INTO person VALUES (1, 'Ann', 1), (2, 'bob', 2), (3, 'Cy', 3);
          INSERT INTO signin SELECT 'ANN' FROM UNNEST(SEQUENCE_ARRAY(1, 200, 1));
          INSERT INTO box VALUES (1, 1), (2, 3), (100, 4);
          INSERT INTO signin VALUES ('Bob');
          INSERT INTO crate SELECT i, MOD(i, 7) FROM UNNEST(SEQUENCE_ARRAY(1, 300, 1)) AS t(i);
          """);
    }
  }

  private static SideBySide engines(String properties) throws SQLException {
    return new SideBySide(properties)
        .database(DATABASE.source, "PUBLIC")
        .table("label", "id INTEGER, name VARCHAR", 3, i -> row(i + 1, "b" + i))
        .analyze("db.person", "db.signin", "db.crate", "db.box", "label");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM db.person WHERE name IN (SELECT name FROM db.signin)",
        "SELECT id FROM db.person m JOIN db.signin s ON m.name = s.name",
        "SELECT id FROM db.person WHERE name < 'b' AND ST_DWithin(ST_Point(x, x), ST_Point(0, 0), 9)",
        "SELECT m.id FROM db.person m JOIN label l ON l.id = m.id WHERE m.name = 'ANN'",
        "SELECT s.name, COUNT(*) FROM db.signin s, db.person m WHERE m.id = 1 GROUP BY s.name",
        "SELECT m.id FROM db.person m JOIN label l ON l.id = m.id WHERE m.name = 'ANN' AND RAND() < 2",
        "SELECT COUNT(drawn) FROM (SELECT id, RAND() drawn FROM label) l"
            + " JOIN db.crate c ON ST_IsEmpty(ST_Point(size, 0)) <> (size > 0) AND 6 / size = l.id",
        "SELECT * FROM db.box WHERE id <> SOME (VALUES (100), (200))",
        "SELECT id, id = ANY (SELECT b.size FROM db.box b WHERE b.id = c.id) FROM db.box c"
      })
  void givesStockRows(String sql) throws SQLException {
    for (String properties : List.of("", "estimatesOnly=true")) {
      try (SideBySide engines = engines(properties)) {
        engines.sameRows(sql);
      }
    }
  }

  @Test
  void givesTheDatabasesAnswerWhereItRefusesStocksSql() throws SQLException {
    String sql =
        "SELECT id, size = ANY (SELECT m.id FROM db.person m WHERE m.id < c.id) FROM db.crate c";
    try (SideBySide engines = engines("");
        Connection direct = DriverManager.getConnection(URL)) {
      assertThat(rows(engines.ours, sql))
          .usingElementComparator(String.CASE_INSENSITIVE_ORDER)
          .containsExactlyInAnyOrderElementsOf(rows(direct, sql.replace("db.", "")));
    }
  }

  @Test
  void manySmallJoinsAreEachPlacedAsInStock() throws SQLException {
    String branch =
        "SELECT COUNT(*) FROM db.person m JOIN label l ON l.id = m.id JOIN db.signin s ON s.name = m.name";
    try (SideBySide engines = engines("")) {
      engines.sameRows(String.join(" UNION ALL ", branch, branch, branch));
    }
  }

  @Test
  void aUnionSortedByTextHasOneOrder() throws SQLException {
    String sql = "SELECT name FROM db.person UNION ALL SELECT name FROM label ORDER BY 1 LIMIT 2";
    try (SideBySide engines = engines("")) {
      // The database's first two would be Ann and bob.
      assertThat(rows(engines.ours, sql)).containsExactly("Ann", "Cy");
    }
  }

  @Test
  void aRandomHavingKeepsOrDropsWholeGroups() throws SQLException {
    String sql =
        "SELECT COUNT(*) FROM db.crate c JOIN label l ON l.id = c.size GROUP BY size"
            + " HAVING RAND(1) < 0.9";
    try (SideBySide engines = engines("")) {
      assertThat(rows(engines.ours, sql)).containsOnly("43");
    }
  }

  @Test
  void keepsTheDatabasesOrderWhereStockDoes() throws SQLException {
    String sql = "SELECT m.name FROM db.person m LEFT JOIN label l ON l.id = m.id ORDER BY m.name";
    try (SideBySide engines = engines("joinMemory=1")) {
      assertThat(rows(engines.ours, sql)).isEqualTo(rows(engines.stock, sql));
    }
  }

  @Test
  void sendsPortableTestsAndJoinsOnKeys() throws SQLException {
    String sql =
        """
        SELECT l.name FROM db.crate c, label l, db.crate d
        WHERE c.id = d.id AND c.size = 1 AND d.id < 9 AND ST_DWithin(ST_Point(l.id, 0), ST_Point(c.size, d.size), 5)
        """;
    try (SideBySide engines = engines("")) {
      assertThat(engines.sameRows(sql)).hasSize(6);
      DATABASE.reset();
      rows(engines.ours, sql);
      assertThat(DATABASE.rowsRead).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "db.crate a, db.crate b, db.crate c WHERE a.id = b.id AND b.id = c.id"
            + " AND ST_Equals(ST_Point(a.id, 0), ST_Point(b.id, 0))"
            + " AND ST_Equals(ST_Point(b.id, 0), ST_Point(c.id, 0))",
        "db.person m, LATERAL (SELECT id FROM db.crate"
            + " WHERE ST_Equals(ST_Point(size, 0), ST_Point(m.id, 0)) ORDER BY id LIMIT 2) c",
        "db.crate a JOIN db.crate b ON a.size = b.size JOIN label l ON l.id = a.size ORDER BY a.size",
        "(SELECT id FROM db.crate UNION ALL SELECT id FROM label UNION ALL"
            + " SELECT id FROM db.person ORDER BY id LIMIT 5)"
      })
  void takesOneConnectionAtATimeAndGivesItBack(String from) throws SQLException {
    try (SideBySide engines = engines("joinMemory=4k")) {
      DATABASE.reset();
      assertThat(rows(engines.ours, "SELECT * FROM " + from)).isNotEmpty();
      assertThat(DATABASE.mostOpen).isEqualTo(1);
      assertThat(DATABASE.open()).isZero();
    }
  }
}

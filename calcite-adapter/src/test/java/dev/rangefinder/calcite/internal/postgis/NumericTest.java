package dev.rangefinder.calcite.internal.postgis;

import static dev.rangefinder.calcite.internal.postgis.ScratchPostgis.execute;
import static dev.rangefinder.calcite.internal.postgis.ScratchPostgis.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.calcite.testing.SideBySide;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ViewTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PostgreSQL's own answer is the right one, wherever the query runs. */
class NumericTest {
  @RegisterExtension
  static final ScratchPostgis DB =
      new ScratchPostgis(
          """
          CREATE DOMAIN amount AS numeric;
          CREATE TABLE nums (id bigint, n numeric, d amount, wide numeric(40, 20), p numeric(6, 2),
            g geometry DEFAULT 'POINT(1 1)');
          INSERT INTO nums SELECT i, n, n, n, CASE WHEN n < 100 THEN n END
            FROM unnest('{0.4, 0.5, 1.5, 1.50, 0.123456789012345678901234, 12345678901234567890.5,
              -2, NULL, 0.49999999999999999999999, 3.000}'::numeric[]) WITH ORDINALITY u(n, i);
          CREATE TABLE edges AS SELECT i AS id, n, 'POINT(1 1)'::geometry AS g
            FROM unnest('{NaN, Infinity, -Infinity, 1}'::numeric[]) WITH ORDINALITY u(n, i);
          """);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM %snums a WHERE n < 0.5",
        "SELECT id FROM %snums a WHERE n IN (0.4, 1.5)",
        "SELECT id FROM %snums a WHERE d NOT IN (0.4, 1.5)",
        "SELECT id FROM %snums a WHERE wide BETWEEN 0.45 AND 1.5",
        "SELECT id FROM %snums a WHERE n > -1 AND n * 2.5 < id",
        "SELECT id FROM %snums a WHERE n = p",
        "SELECT n, d, n + 1, n * 2.5, COALESCE(n, 0) FROM %snums a",
        "SELECT SUM(n), MIN(n), MAX(n), COUNT(DISTINCT n) FROM %snums a",
        "SELECT MIN(id), COUNT(*) FROM %snums a GROUP BY n",
        "SELECT a.id, b.n FROM %snums a JOIN twin.nums b ON a.n = b.n",
        "SELECT a.id, b.id FROM %snums a JOIN twin.nums b ON a.n = b.p",
        "SELECT a.id, b.id FROM %snums a JOIN twin.nums b ON a.n = b.id",
        "SELECT COUNT(*) FROM (SELECT n FROM %snums a UNION SELECT p FROM twin.nums) u",
        "SELECT id, n FROM %sedges a WHERE n > 0.5",
        "SELECT a.id, b.id FROM %sedges a JOIN twin.edges b ON a.n < b.n"
      })
  void answersAsPostgresDoes(String query) throws SQLException {
    List<String> expected = rows(DB.direct, query.formatted("").replace("twin.", ""));
    String inJava = query.replaceFirst("%s(\\w+)", "(SELECT * FROM $1 WHERE ST_X(g) > 0)");
    assertThat(expected).isNotEmpty();
    assertThat(rows(DB.calcite, query.formatted(""))).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(rows(DB.calcite, inJava)).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void aKeyKeepsOneFormFromJoinToJoin() throws SQLException {
    SideBySide.skipOnOldCalcite("it loses the sub-query's column");
    answersAsPostgresDoes(
        "SELECT a.id, (SELECT MAX(b.id) FROM twin.nums b WHERE ABS(b.n - a.p) < 1) FROM %snums a");
  }

  @Test
  void takesAParameterWithAllItsDigits() throws SQLException {
    BigDecimal bound = new BigDecimal("0.123456789012345678901235");
    assertThat(rows(DB.calcite, "SELECT id FROM nums WHERE n < ? ORDER BY id", bound))
        .containsExactly("5", "7");
  }

  @Test
  @SuppressWarnings("deprecation") // The lookups are not in Calcite 1.36.
  void keepsTheDigitsThroughAView() throws SQLException {
    SchemaPlus pg = DB.root().getSubSchema("pg");
    String view = "SELECT \"id\", \"n\" FROM \"nums\" WHERE \"id\" IN (5, 6)";
    pg.add("some", ViewTable.viewMacro(pg, view, List.of("pg"), null, false));
    assertThat(rows(DB.calcite, "SELECT n FROM \"some\" ORDER BY id"))
        .containsExactly("0.123456789012345678901234", "12345678901234567890.5");
  }

  @Test
  void roundsNothingInAnotherDatabase() throws SQLException {
    DataSource shop = JdbcSchema.dataSource("jdbc:hsqldb:mem:numeric", null, "SA", "");
    try (Connection connection = shop.getConnection()) {
      execute(connection, "CREATE TABLE price (p DECIMAL(5, 2))");
      execute(connection, "INSERT INTO price VALUES (0.4), (2.5)");
    }
    DB.root().add("shop", JdbcSchema.create(DB.root(), "shop", shop, null, "PUBLIC"));
    assertThat(rows(DB.calcite, "SELECT id FROM nums JOIN shop.price s ON n = s.p"))
        .containsExactly("1");
  }

  @Test
  void leavesAUsersCastAsCalciteHasIt() throws SQLException {
    assertThat(rows(DB.calcite, "SELECT CAST(n AS DECIMAL) FROM nums WHERE id = 1"))
        .containsExactly("0");
  }

  @Test
  void comparesWithShortLiteralsUnderCalcitesOwnDriver() throws SQLException {
    try (Connection stock =
        DriverManager.getConnection("jdbc:calcite:", ScratchPostgis.settings())) {
      DB.addSchemas(stock);
      assertThat(rows(stock, "SELECT id FROM nums WHERE n < 0.5 OR n IN (0.4, 1.5) ORDER BY id"))
          .containsExactly("1", "3", "4", "5", "7", "9");
    }
  }
}

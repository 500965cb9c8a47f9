package dev.rangefinder.calcite.internal.write;

import static dev.rangefinder.calcite.testing.SideBySide.row;
import static dev.rangefinder.calcite.testing.SideBySide.rows;
import static dev.rangefinder.calcite.testing.SideBySide.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.ModifiableArrays;
import dev.rangefinder.calcite.testing.SideBySide;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A write changes what the database's own run of it would, or nothing. */
class WritesTest {
  private static final String URL = "jdbc:hsqldb:mem:writes";
  private static final String CONTENTS =
      "SELECT id, n FROM db.stop UNION ALL SELECT -a, b FROM db.leg ORDER BY 1, 2";

  private Connection direct;

  @BeforeEach
  void createTables() throws SQLException {
    direct = DriverManager.getConnection(URL);
    for (String sql :
        List.of(
            "DROP SCHEMA IF EXISTS db CASCADE",
            "CREATE SCHEMA db",
            "CREATE TABLE db.stop (id INT PRIMARY KEY, n INT DEFAULT 7, opened DATE)",
            "CREATE TABLE db.closed (id INT)",
            "CREATE TABLE db.sign (id INT, text VARCHAR(4))",
            "CREATE TABLE db.leg (a INT, b INT CHECK (b < 1000))",
            "INSERT INTO db.stop (id, n) SELECT i, 0 FROM UNNEST(SEQUENCE_ARRAY(1, 50, 1)) AS t(i)",
            "INSERT INTO db.closed VALUES (3), (4), (5), (60)")) {
      update(direct, sql);
    }
  }

  @AfterEach
  void close() throws SQLException {
    direct.close();
  }

  private static SideBySide engines(String properties) throws SQLException {
    return new SideBySide(properties)
        .database(JdbcSchema.dataSource(URL, null, null, null), "DB")
        .table("local_list", "id INTEGER", 3, i -> row(i * 600))
        .analyze("db.stop", "db.closed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          DELETE FROM db.stop WHERE id IN (SELECT id FROM db.closed)                              | 3
          DELETE FROM db.stop s WHERE NOT EXISTS (SELECT 1 FROM db.closed c WHERE c.id = s.id)    | 47
          DELETE FROM db.stop s WHERE EXISTS (SELECT 1 FROM db.stop t WHERE t.id = s.id + 45)     | 5
          DELETE FROM db.stop WHERE id IN (1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21) | 21
          DELETE FROM db.stop WHERE 1 = 0                                                         | 0
          UPDATE db.stop SET n = id + 1 WHERE id IN (SELECT id FROM db.closed)                    | 3
          UPDATE db.stop s SET n = 1 + (SELECT MAX(id) FROM db.closed c WHERE c.id < s.id)        | 50
          MERGE INTO db.stop s USING db.closed c ON s.id = c.id WHEN NOT MATCHED THEN INSERT (id) VALUES (c.id) | 1
          INSERT INTO db.leg SELECT a.id, b.id FROM db.stop a, db.stop b WHERE a.id > b.id + 45   | 10
          INSERT INTO db.leg SELECT -v, v FROM (VALUES (1), (CAST(NULL AS INT))) t(v)             | 2
          INSERT INTO db.stop (id) VALUES (51), (52)                                              | 2
          INSERT INTO db.stop (id, n) VALUES (51, NULL)                                           | 1
          MERGE INTO db.stop s USING db.closed c ON s.id = c.id WHEN MATCHED THEN UPDATE SET n = c.id WHEN NOT MATCHED THEN INSERT (id, n) VALUES (c.id, 1) | 4
          """)
  void changesWhatTheDatabaseWould(String sql, int count) throws SQLException {
    update(direct, sql);
    List<String> expected = rows(direct, CONTENTS);
    close();
    createTables();
    try (SideBySide engines = engines("")) {
      assertThat(update(engines.ours, sql)).isEqualTo(count);
    }
    assertThat(rows(direct, CONTENTS)).isEqualTo(expected);
  }

  @Test
  void takesParameters() throws SQLException {
    String sql = "UPDATE db.stop SET opened = ? WHERE id > ? AND id IN (SELECT id FROM db.closed)";
    try (SideBySide engines = engines("");
        PreparedStatement statement = engines.ours.prepareStatement(sql)) {
      statement.setDate(1, java.sql.Date.valueOf("2020-02-29"));
      statement.setInt(2, 4);
      assertThat(statement.executeUpdate()).isEqualTo(1);
    }
    assertThat(rows(direct, "SELECT id, opened FROM db.stop WHERE opened IS NOT NULL"))
        .containsExactly("5 2020-02-29");
  }

  @Test
  void storesTextsAsTheyAreWritten() throws SQLException {
    try (SideBySide engines = engines("")) {
      update(engines.ours, "INSERT INTO db.sign (text, id) VALUES ('a', 1), ('abcd', 2)");
      update(engines.ours, "INSERT INTO db.sign VALUES (3, SUBSTRING('too long' FROM 5))");
      assertThatThrownBy(() -> update(engines.ours, "UPDATE db.sign SET text = text || 'x'"))
          .hasMessageContaining("truncation");
    }
    assertThat(rows(direct, "SELECT * FROM db.sign")).containsExactly("1 a", "2 abcd", "3 long");
  }

  @Test
  void insertsRowsFromOutsideTheDatabase() throws SQLException {
    String sql = "INSERT INTO db.leg SELECT id, id FROM local_list WHERE id < 1000";
    try (SideBySide engines = engines("")) {
      assertThat(update(engines.ours, sql)).isEqualTo(2);
    }
    assertThat(rows(direct, "SELECT * FROM db.leg")).containsExactly("0 0", "600 600");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          INSERT INTO db.leg SELECT id, id FROM local_list              |                    | check constraint
          INSERT INTO db.leg SELECT id, 9 / (1200 - id) FROM local_list |                    | by zero
          INSERT INTO db.sign VALUES (1, 'fits'), (2, UPPER('too long')) |                   | truncation
          INSERT INTO db.sign VALUES (1, 'too long')                    |                    | truncation
          INSERT INTO db.sign SELECT id, CAST(id * 100 AS VARCHAR) FROM local_list |       | truncation
          DELETE FROM db.stop WHERE id IN (SELECT id FROM local_list)   |                    | local_list, which is outside
          UPDATE db.stop SET n = 1 WHERE ST_IsValid(ST_Point(id, n))    |                    | spatial or user-defined function
          DELETE FROM db.stop WHERE id IN (SELECT id FROM db.closed)    | estimatesOnly=true | cannot send the whole statement
          """)
  void failsWithItsCauseAndChangesNothing(String sql, String properties, String cause)
      throws SQLException {
    List<String> before = rows(direct, CONTENTS);
    try (SideBySide engines = engines(properties == null ? "" : properties)) {
      assertThatThrownBy(() -> update(engines.ours, sql)).hasMessageContaining(cause);
    }
    assertThat(rows(direct, CONTENTS)).isEqualTo(before);
  }

  @Test
  void withEstimatesOnlyAPlainWriteIsCalcitesOwn() throws SQLException {
    String sql = "DELETE FROM db.stop WHERE id > 48";
    try (SideBySide engines = engines("estimatesOnly=true")) {
      engines.sameRows("EXPLAIN PLAN FOR " + sql);
      assertThat(update(engines.ours, sql)).isEqualTo(2);
    }
  }

  @Test
  void aCollectionIsChangedOnlyWhenAllRowsAreKnown() throws SQLException {
    Shelf shelf = new Shelf();
    try (SideBySide engines = engines("").table("shelf", shelf)) {
      assertThat(update(engines.ours, "INSERT INTO shelf SELECT id, 1 FROM local_list"))
          .isEqualTo(3);
      assertThat(update(engines.ours, "INSERT INTO shelf SELECT id, 2 FROM shelf")).isEqualTo(3);
      assertThatThrownBy(
              () -> update(engines.ours, "INSERT INTO shelf SELECT id, 9 / (id - 600) FROM shelf"))
          .hasStackTraceContaining("by zero");
      assertThatThrownBy(() -> update(engines.ours, "UPDATE shelf SET n = 0"))
          .hasMessageContaining("nothing was changed");
      assertThat(update(engines.ours, "DELETE FROM shelf WHERE id > 0 AND n = 1")).isEqualTo(2);
      assertThat(rows(engines.ours, "SELECT * FROM shelf"))
          .containsExactly("0 1", "0 2", "600 2", "1200 2");
    }
  }

  /** A list of arrays that can be written to. */
  private static final class Shelf extends ListTable implements ModifiableArrays {
    Shelf() {
      super("id INTEGER, n INTEGER", List.of());
    }

    @Override
    public Collection<Object[]> getModifiableCollection() {
      return rows;
    }
  }
}

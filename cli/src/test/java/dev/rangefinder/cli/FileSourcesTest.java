package dev.rangefinder.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.command.RangefinderCommand;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command line adds to the readers of files. */
class FileSourcesTest {
  @TempDir Path data;
  @TempDir Path stats;

  /** Runs a command, and returns all that it printed. */
  private String run(String... args) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    RangefinderCommand.run(
        Stream.concat(Stream.of(args), Stream.of("--data=" + data)).toArray(String[]::new),
        out,
        out);
    return text.toString();
  }

  @Test
  void aQueryReadsOnlyItsColumnsOfALayer() throws SQLException {
    try (Connection database =
            DriverManager.getConnection("jdbc:sqlite:" + data.resolve("t.gpkg"));
        Statement statement = database.createStatement()) {
      statement.executeUpdate(
          """
          CREATE TABLE gpkg_contents (table_name TEXT, data_type TEXT);
          INSERT INTO gpkg_contents VALUES ('shops', 'attributes'), ('ids', 'attributes');
          CREATE TABLE shops (id INTEGER, name TEXT, broken POINT);
          INSERT INTO shops VALUES (1, 'a', X'00'), (2, 'b', X'00');
          CREATE TABLE ids (id INTEGER);
          INSERT INTO ids VALUES (2), (3);
          """);
    }
    String sql =
        """
        SELECT a.name FROM shops a JOIN shops b ON a.id < b.id WHERE b.id IN (SELECT id FROM ids);
        SELECT COUNT(*) n FROM shops;
        SELECT * FROM ids UNION ALL SELECT id FROM shops LIMIT 3;
        SELECT broken FROM shops
        """;
    assertThat(run("query", "--synopsis=none", "--format=csv", sql).lines())
        .startsWith("name", "a")
        .containsSequence("n", "2")
        .containsSequence("id", "2", "3", "1")
        .anyMatch(line -> line.contains("layer shops, row 1, column broken"));
    assertThat(run("query", "--format=csv", "SELECT name FROM shops WHERE id = 2"))
        .contains("so shops is planned without statistics")
        .contains("name\nb");
    assertThat(run("estimate", "SELECT * FROM ids WHERE id > 2")).startsWith("1\t");
  }

  @ParameterizedTest
  @CsvSource({"DATE, 1, false", "TEXT, 1, true", "DATE, 2, true"})
  void statisticsOfAnEarlierReleaseServeOnlyIfTheFileReadsAsItDid(
      ColumnType then, int rows, boolean hasChanged) throws IOException {
    Path file = Files.writeString(data.resolve("t.csv"), "seen\n28-Aug-99\n");
    Object[] row = {then == ColumnType.TEXT ? "28-Aug-99" : 10_831};
    TableStatistics old =
        Analyzer.create()
            .analyze(Rows.of(List.of(new Column("seen", then)), Collections.nCopies(rows, row)));
    String tag = Files.size(file) + " bytes, " + Files.getLastModifiedTime(file);
    StatisticsCatalog.inFolder(stats).put(new CatalogEntry(List.of("t"), old, Instant.EPOCH, tag));

    String printed =
        run("estimate", "--stats=" + stats, "SELECT * FROM t WHERE seen > DATE '1990-01-01'");
    assertThat(printed.contains("has changed since")).as(printed).isEqualTo(hasChanged);
    assertThat(printed).containsPattern("(?m)^1\t.*\\(seen\\)");
  }

  @Test
  void aYearPastFourDigitsIsPrintedWhole() throws IOException {
    Files.writeString(data.resolve("t.csv"), "d,ts\n9999-12-31,9999-12-31 23:59:59.5-05\n");
    String sql = "SELECT d, d + INTERVAL '1' DAY, ts FROM t";
    assertThat(run("query", "--synopsis=none", "--format=csv", sql).lines())
        .endsWith("9999-12-31,10000-01-01,10000-01-01 04:59:59.5");
  }

  @Test
  void aTypeMayBeDeclaredForOneTable() throws IOException {
    Files.writeString(data.resolve("a.csv"), "zip,n\n007,?\n");
    Files.writeString(data.resolve("b.csv"), "zip\n007\n");
    assertThat(
            run("query", "--type=A.zip=integer", "--null=?", "--format=csv", "SELECT * FROM a, b"))
        .contains("\n7,,007");
    assertThat(run("query", "--type=b.n=real", "--type=other=real", "SELECT * FROM b"))
        .contains("a type is declared for n, but b has no such column")
        .doesNotContain("other");
  }
}

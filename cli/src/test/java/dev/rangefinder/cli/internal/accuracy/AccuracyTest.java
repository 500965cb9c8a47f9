package dev.rangefinder.cli.internal.accuracy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.cli.internal.command.RangefinderCommand;
import dev.rangefinder.cli.internal.schema.FileTables;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.Source;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyTest {
  @TempDir Path data;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeEach
  void writeTables() throws IOException {
    List<String> owners = List.of("O'Hara", "上野", "");
    Files.writeString(
        data.resolve("trees.csv"),
        IntStream.range(0, 400)
            .mapToObj(
                i ->
                    "%s,%s,%s,%s,2020-01-%s,2020-01-01 10:%s:00.5,POINT (%s %s)\n"
                        .formatted(
                            1900 + i,
                            i / 7.0,
                            owners.get(i % 3),
                            i < 99,
                            10 + i % 20,
                            10 + i / 10,
                            i % 20,
                            i / 20))
            .collect(joining("", "year,\"a \"\"b\"\"\",owner,felled,planted,seen,geom\n", "")));
    Files.writeString(data.resolve("numbers.csv"), "a,b\n1,2\n3,4\n");
    Files.writeString(data.resolve("empty.csv"), "a,b\n");
  }

  private int run(String arguments) {
    return RangefinderCommand.run(
        Stream.concat(
                Stream.of("accuracy", "--data", data.toString()), Stream.of(arguments.split(" ")))
            .toArray(String[]::new),
        new PrintWriter(out),
        new PrintWriter(err));
  }

  private double p95(String family, String kind) {
    return out.toString()
        .lines()
        .map(line -> List.of(line.split(" +")))
        .filter(cells -> cells.get(0).equals(family) && cells.get(1).equals(kind))
        .mapToDouble(cells -> Double.parseDouble(cells.get(4)))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aSmallTableIsAlmostExactWhereCalciteIsFarOff() {
    assertThat(run("--synopsis auto,euler --queries 20 trees")).as("%s", err).isZero();

    assertThat(out.toString()).startsWith("trees: 400 rows, 20 queries of each family");
    for (String family : List.of("window", "range", "mixed")) {
      assertThat(p95(family, "auto")).isBetween(1.0, 2.0);
      assertThat(p95(family, "calcite")).isGreaterThan(5);
    }
    assertThat(p95("range", "euler")).isGreaterThan(p95("range", "auto"));
  }

  @Test
  void everyKindIsComparedOnTheFamiliesThatSuitATable() {
    assertThat(run("--queries 3 --budget 4k numbers empty")).as("%s", err).isZero();

    assertThat(out.toString())
        .contains("euler++ (histograms)", "stholes+", "synthesis")
        .doesNotContain("window", "mixed");
    assertThat(err.toString()).contains("empty has no rows");
  }

  @Test
  void theCountsAreThoseThatCalciteGetsFromTheSql() throws SQLException {
    Source source = new Source(FileTables.in(List.of(data), ReadOptions.NONE, warning -> {}), null);
    try (Session session = Session.withoutStatistics(source)) {
      Rows rows = session.table("trees").rows();
      List<GeneratedFilter> filters =
          new FilterGenerator(rows, 1).families(6).values().stream().flatMap(List::stream).toList();
      String sql =
          filters.stream()
              .map(filter -> "COUNT(*) FILTER (WHERE " + filter.sql() + ")")
              .collect(joining(", ", "SELECT ", " FROM trees"));
      assertThat(sql).contains("DATE '", "TIMESTAMP '", "\"owner\"", "\"felled\"", "ST_Intersects");
      long[] counts = FilterWorkload.count(rows, filters);

      try (PreparedStatement statement = session.prepare(sql);
          ResultSet result = statement.executeQuery()) {
        assertThat(result.next()).isTrue();
        for (int i = 0; i < counts.length; i++) {
          assertThat(counts[i])
              .as(filters.get(i).sql())
              .isPositive()
              .isEqualTo(result.getLong(i + 1));
        }
      }
    }
  }

  @Test
  void aQErrorIsAFactorEitherWayAndCountsNothingAsOneRow() {
    assertThat(QErrors.factor(10, 40)).isEqualTo(4).isEqualTo(QErrors.factor(40, 10));
    assertThat(QErrors.factor(0.2, 0)).isEqualTo(1);
    assertThat(QErrors.of(IntStream.rangeClosed(1, 101).mapToObj(i -> (double) i).toList()))
        .isEqualTo(new QErrors(51, 96, 100, 101));
  }

  @ParameterizedTest
  @CsvSource({
    "--queries 0, 2, must be from 1 to",
    "--synopsis oak, 2, the kinds are auto",
    "--budget much, 2, is not a budget",
    "--synopsis mw --set rows=3 trees, 1, its settings are bucket_ratio",
    "bushes, 1, there is no table bushes"
  })
  void aWrongCallSaysWhatWouldWork(String arguments, int status, String message) {
    assertThat(run(arguments)).isEqualTo(status);
    assertThat(err.toString()).contains(message);
  }
}

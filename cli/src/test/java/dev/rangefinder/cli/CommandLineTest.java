package dev.rangefinder.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rangefinder.cli.internal.command.RangefinderCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands on a grid of 10 by 10 trees, of which two parks hold 4 and 9. */
class CommandLineTest {
  private static final String WINDOW =
      "SELECT * FROM Trees WHERE ST_Intersects(GEOM, ST_MakeEnvelope(-1, -1, 4.5, 10))";
  private static final String JOIN =
      "SELECT p.name, t.id FROM trees t JOIN parks p ON ST_Contains(p.geom, t.geom)";

  @TempDir Path data;

  private record Result(int status, String out, String err) {
    List<String> lines() {
      assertThat(status).as(err).isZero();
      return out.lines().toList();
    }

    double estimate() {
      return Double.parseDouble(lines().get(0).replaceFirst("\t.*", ""));
    }
  }

  @BeforeEach
  void writeTables() throws IOException {
    Files.writeString(
        data.resolve("trees.csv"),
        IntStream.range(0, 100)
            .mapToObj(i -> "%d,%d,POINT (%d %d)\n".formatted(i, 1900 + i, i % 10, i / 10))
            .collect(Collectors.joining("", "id,year,geom\n", "")));
    Files.writeString(
        data.resolve("parks.2024.csv"),
        """
        name,opened,geom
        =1+1,2020-01-31 12:30:00.5,"POLYGON ((0.5 0.5, 2.5 0.5, 2.5 2.5, 0.5 2.5, 0.5 0.5))"
        上野,,"POLYGON ((4.5 4.5, 7.5 4.5, 7.5 7.5, 4.5 7.5, 4.5 4.5))"
        """);
    Files.writeString(data.resolve("broken.csv"), "a,b\n1\n2,3\n4,5\n");
  }

  private static Result call(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = RangefinderCommand.run(args, new PrintWriter(out), new PrintWriter(err));
    return new Result(status, out.toString(), err.toString());
  }

  private Result run(String... args) {
    return call(
        Stream.concat(Stream.of(args), Stream.of("--data", data.toString()))
            .toArray(String[]::new));
  }

  @Test
  void estimatePrintsALineForEachStatement() throws IOException {
    Path script = Files.writeString(data.resolve("q.sql"), WINDOW + ";\nSELECT * FROM parks;\n");
    Result result = run("estimate", "--synopsis", "euler++", "--file", script.toString());

    assertThat(result.estimate()).isCloseTo(50, within(5.0));
    assertThat(result.lines()).hasSize(2);
    assertThat(result.out()).contains("\teuler++(geom)\n2\t");
    assertThat(result.err()).isEmpty();
    assertThat(run("estimate", "--synopsis", "none", WINDOW).estimate()).isEqualTo(25);
  }

  @Test
  void explainAnalyzeCountsTheRowsOfEveryNode() throws IOException {
    JsonNode root =
        new ObjectMapper().readTree(run("explain", "--analyze", "--format", "json", JOIN).out());

    assertThat(root.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "op", "rows", "source", "actualRows", "inputs", "planMillis", "runMillis");
    assertThat(root.get("actualRows").asInt()).isEqualTo(13);
    assertThat(root.findParents("table"))
        .map(scan -> scan.get("table").asText() + " " + scan.get("actualRows"))
        .containsExactlyInAnyOrder("trees 100", "parks 2");
  }

  @Test
  void explainNamesColumnsAndSaysWhatWasGuessed() {
    assertThat(
            run("explain", "--analyze", "--no-row-sample", JOIN + " WHERE MOD(t.id, 50) = 11")
                .out())
        .contains(
            "ST_CONTAINS(parks.geom, trees.geom)",
            "where MOD(id, 50) = 11",
            "guessed MOD(id, 50) = 11: statistics do not describe this use of MOD",
            "to mend it, compare",
            "worst miss")
        .doesNotContain("$");
  }

  @Test
  void queryPrintsATableOrCsv() {
    assertThat(run("query", JOIN + " WHERE p.name = '上野' AND t.id < 57 ORDER BY id").lines())
        .containsExactly("name  id", "----  --", "上野  55", "上野  56", "(2 rows)");
    String parks = "SELECT name, opened, -ST_Area(geom) AS a FROM parks";
    assertThat(run("query", "--format", "csv", parks).lines())
        .containsExactly("name,opened,a", "'=1+1,2020-01-31 12:30:00.5,-4", "上野,,-9");
    assertThat(run("query", "--format", "csv", "--verbatim", parks).out()).contains("\n=1+1,");
  }

  @Test
  void queryPrintsThePlansOfTheDriverWhole() {
    assertThat(run("query", "EXPLAIN ANALYZE " + WINDOW).lines())
        .anyMatch(line -> line.matches(" +100 +100 +100 .*TableScan trees"));
  }

  @Test
  void storedStatisticsServeUntilTheFileChanges(@TempDir Path stats) throws IOException {
    String folder = "--stats=" + stats;
    assertThat(run("analyze", folder, "--synopsis", "euler", "--budget", "4k", "TREES").lines())
        .singleElement()
        .asString()
        .matches("trees\t100 rows\teuler\\(geom\\)\t\\d+ bytes");
    assertThat(run("estimate", folder, WINDOW).out()).contains("euler(geom)");

    Files.writeString(
        data.resolve("trees.csv"), "0,0,POINT (0 0)\n".repeat(100), StandardOpenOption.APPEND);
    Result changed = run("estimate", folder, WINDOW);
    assertThat(changed.estimate()).isCloseTo(150, within(10.0));
    assertThat(changed.err()).contains("trees has changed");
  }

  @Test
  void aFailedAnalysisLeavesTheOldStatistics(@TempDir Path stats) {
    String folder = "--stats=" + stats;
    run("analyze", folder, "--synopsis", "euler", "trees").lines();
    Result failed = run("analyze", folder, "--group", "geom,yaer", "trees");

    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("yaer", "year");
    assertThat(run("estimate", folder, WINDOW).out()).contains("euler(geom)");
  }

  @Test
  void brokenFilesAreAllNamedAndDoNotHoldUpTheOthers(@TempDir Path stats) throws IOException {
    Files.writeString(data.resolve("empty.csv"), "");
    Result result = run("analyze", "--stats=" + stats);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).contains("parks\t2 rows", "trees\t100 rows");
    assertThat(result.err()).contains("broken.csv, line 2", "empty.csv: ").hasLineCount(2);
  }

  @Test
  void anOmittedColumnNeedBeInOneTableOnly(@TempDir Path stats) {
    String folder = "--stats=" + stats;
    String sql = "SELECT * FROM trees WHERE MOD(\"year\", 7) = 1";

    assertThat(run("estimate", "--omit=year", "SELECT * FROM parks").estimate()).isEqualTo(2);
    assertThat(run("analyze", folder, "--omit=year", "--alone", "parks", "trees").lines())
        .hasSize(2);
    assertThat(run("estimate", folder, sql).out()).contains("calcite");
    assertThat(run("estimate", sql).out()).doesNotContain("calcite");
    assertThat(run("analyze", "--omit=yaer").err())
        .contains("none of the tables has a column named 'yaer'");
  }

  @Test
  void aNamedLinkIsStored(@TempDir Path stats) throws IOException {
    Files.writeString(data.resolve("notes.csv"), "tree\n1\n1\n5\n");
    String folder = "--stats=" + stats;
    String link = "--link=notes(tree)=trees(id)";
    run("analyze", folder, link, "notes", "trees").lines();

    assertThat(run("estimate", folder, "SELECT * FROM notes JOIN trees ON tree = id").lines())
        .containsExactly("3\tjoin of link(notes(tree) = trees(id))");
    assertThat(run("analyze", link, "--alone", "notes", "trees").err()).contains("without --alone");
  }

  @Test
  void csvOutputKeepsEveryDigit() throws IOException {
    String text =
        "x,geom\n0.30000000000000004,POINT (0.12345678901234566 0.00000000000000000001)\n"
            + "1,POINT Z(1 2 3)\n";
    Files.writeString(data.resolve("fine.csv"), text);
    assertThat(run("query", "--format", "csv", "SELECT * FROM fine").out()).isEqualTo(text);
  }

  @Test
  void aColumnAloneKeepsItsNullsThroughCsv() throws IOException {
    Result column = run("query", "--format", "csv", "SELECT opened FROM parks");
    Files.writeString(data.resolve("days.csv"), column.out());
    assertThat(run("query", "--format", "csv", "SELECT COUNT(*), COUNT(opened) FROM days").lines())
        .endsWith("2,1");
  }

  @Test
  void theSystemTableIsReadButNeverAnalysed(@TempDir Path stats) {
    String folder = "--stats=" + stats;
    assertThat(run("analyze", folder).out()).contains("trees").doesNotContain("statistics");
    String sql = "SELECT table_name FROM rangefinder.statistics";
    assertThat(run("query", folder, "--format", "csv", sql).lines())
        .containsExactly("table_name", "parks", "trees");
  }

  @Test
  void aWrongOperandOfAModelGetsTheValuesThatExist() throws IOException {
    Path model =
        Files.writeString(
            data.resolve("city.model"),
            """
            {"version": "1.0", "schemas": [{
              "name": "city", "type": "custom", "factory": "dev.rangefinder.cli.FileSchemaFactory",
              "operand": {"path": "trees.csv", "decimal": "dot"}}]}
            """);
    assertThat(call("analyze", "--model", model.toString()).err())
        .contains("decimal must be point or comma, not 'dot'");
  }

  @Test
  void aModelMayHoldFilesAndViews() throws IOException {
    Path model =
        Files.writeString(
            data.resolve("city.model"),
            """
            {"version": "1.0", "defaultSchema": "city", "schemas": [{
              "name": "city", "type": "custom", "factory": "dev.rangefinder.cli.FileSchemaFactory",
              "operand": {"path": "trees.csv"},
              "tables": [{"name": "young", "type": "view",
                          "sql": "SELECT * FROM \\"trees\\" WHERE \\"year\\" >= 1990"}]}]}
            """);
    assertThat(call("estimate", "--model", model.toString(), "SELECT id FROM young").estimate())
        .isCloseTo(10, within(1.0));
    assertThat(call("analyze", "--model", model.toString(), "young").out())
        .startsWith("city.young\t10 rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT * FROM tres             | line 1, column 15: Object 'tres' not found | The tables are broken, parks, trees
          SELECT yaer FROM trees         | Column 'yaer' not found                    | trees has id, "year", geom
          SELECT id, year FROM trees     | line 1, column                             | needs double quotes: "year"
          SELECT * FROM broken           | broken.csv, line 2                         | found 1 fields
          SELECT 1 / (id - id) FROM trees | error:                                    | by zero
          """)
  void aFailureIsOneOrTwoLinesThatHelp(String sql, String cause, String help) {
    Result result = run("query", "--synopsis", "none", sql);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .contains(cause, help)
        .hasLineCount(help.matches("found.*|by.*") ? 1 : 2);
  }

  @Test
  void aListTooLongForCalciteToCompileSaysSo() {
    String list = IntStream.range(0, 10_000).mapToObj(i -> "" + i).collect(Collectors.joining(","));
    assertThat(run("query", "SELECT id FROM trees WHERE id IN (" + list + ")").err())
        .contains("put its constants in a table");
  }

  @Test
  void onlyVerboseShowsAStackTrace() {
    assertThat(run("estimate", "--verbose", "SELECT * FROM tres").err()).contains("\tat ");
  }

  @ParameterizedTest
  @CsvSource({
    "--synopsis=eular, euler++",
    "--budget=much, 64k",
    "--encoding=klingon, windows-1252",
    "--bugdet=1k, --help",
    "--file=q.sql, either"
  })
  void aWrongCallExitsWithTwo(String option, String help) {
    Result result = run("estimate", option, WINDOW);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(help).hasLineCount(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"demo", "estimate", "explain", "query", "analyze", "accuracy", "show", "shell"})
  void helpEndsWithAnExample(String command) {
    assertThat(call(command, "--help").out()).contains("Example:\n  rangefinder " + command);
  }

  @Test
  void aQueryRunsOnATableTooWideToAnalyse() throws IOException {
    String numbers =
        IntStream.rangeClosed(0, 1000).mapToObj(i -> "," + i).collect(Collectors.joining());
    Files.writeString(
        data.resolve("wide.csv"), "id" + numbers.replace(",", ",c") + "\n1" + numbers);
    Result result = run("query", "--format", "csv", "SELECT c7 FROM wide");
    assertThat(result.lines()).containsExactly("c7", "7");
    assertThat(result.err).containsOnlyOnce("planned without statistics");
    assertThat(run("analyze", "wide").status).isEqualTo(1);
  }

  @Test
  void aQueryRunsWhenItsStatisticsCannotBeStored() {
    Result result = run("estimate", "--stats", data.resolve("trees.csv/stats").toString(), WINDOW);
    assertThat(result.estimate()).isCloseTo(50, within(1.0));
    assertThat(result.err).containsOnlyOnce("for this run only");
  }
}

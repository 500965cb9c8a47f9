package dev.rangefinder.cli.internal.page;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.cli.internal.command.RangefinderCommand;
import dev.rangefinder.cli.internal.page.Chromium.Frame;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Draws a grid of 41 by 21 trees, and tables that are awkward to draw. */
class PagesTest {
  private static final String TABLE = "a&amp;b' onclick='x";
  private static final String COLUMN = "<img src=x onerror=alert(1)>";
  private static final String VALUE = "</style>\"><script>alert(1)</script>上野";
  private static final String JOIN =
      "SELECT * FROM trees t JOIN parks p ON ST_Contains(p.geom, t.geom)"
          + " WHERE ST_Intersects(t.geom, ST_MakeEnvelope(29.5, 14.5, 33.5, 16.5))";

  @TempDir static Path data;

  @BeforeAll
  static void writeTables() throws IOException {
    write("trees", "age,geom", 41 * 21, i -> "%d,POINT (%d %d)".formatted(i % 41, i % 41, i / 41));
    write("parks", "geom", 1, i -> "\"POLYGON ((25 10, 35 10, 35 20, 25 10))\"");
    write(TABLE, COLUMN + ",n", 60, i -> i < 30 ? quoted(VALUE) + "," + i : "b," + i);
    write("people", "age,income,luck", 600, i -> i / 6 + "," + (i * i + i % 7) + "," + i % 6);
    write("empty", "id,geom", 0, i -> "");
    write("piled", "id,geom", 50, i -> "7,POINT (3 4)");
    write("level", "x,geom", 50, i -> "%d.5e-12,POINT (%d 1e15)".formatted(i, i));
    write("vague", "x,day,geom", 9, i -> i == 0 ? "NaN,2024-02-29,POINT EMPTY" : ",,");
    write(
        "absurd",
        "x,id,geom",
        99,
        i -> {
          String x = i < 2 ? (2 * i - 1) * 1.79 + "e308" : String.valueOf(i);
          return "%s,%d,POINT (%s %d)".formatted(x, Long.MAX_VALUE - i, x, i % 10);
        });
  }

  private static void write(String table, String header, int rows, IntFunction<String> row)
      throws IOException {
    Files.writeString(
        data.resolve(table + ".csv"),
        IntStream.range(0, rows).mapToObj(row).collect(joining("\n", header + "\n", "\n")));
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String page(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] call =
        Stream.concat(Stream.of(args), Stream.of("--verbose", "--budget=8k", "--data=" + data))
            .toArray(String[]::new);
    int status = RangefinderCommand.run(call, new PrintWriter(out), new PrintWriter(err));
    assertThat(status).as(err.toString()).isZero();
    assertThat(out.toString())
        .startsWith("<!DOCTYPE html>")
        .containsOnlyOnce("<html")
        .doesNotContain("NaN", "Infinity", "<script", "href=", "url(");
    return out.toString();
  }

  private static String explain(String sql, String option) {
    return page("explain", "--format=html", option, sql);
  }

  static List<String> kinds() {
    return Analyzer.kindNames();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void everyKindIsDrawnAsAMap(String kind) {
    assertThat(page("show", "trees", "--synopsis=" + kind))
        .contains("Where the rows lie", "<path class=\"shade", "861");
  }

  @Test
  void nestedBucketsAreOutlined() {
    assertThat(page("show", "trees", "--synopsis=stholes+"))
        .contains("buckets: ", "<path class=\"nested\" d=\"M");
  }

  @Test
  void theLastBarOfAHistogramIsAsWideAsTheOthers() {
    assertThat(page("show", "people")).contains("\"92 to 95: 24 rows", "\"96 to 99: 24 rows");
  }

  @Test
  void aTableWithoutAPlaceShowsWhichColumnsGoTogether() {
    assertThat(page("show", "people", "--synopsis=stholes+"))
        .contains("income by age", "<h3>luck</h3>")
        .doesNotContain("luck by", "<svg");
  }

  @ParameterizedTest
  @ValueSource(strings = {"empty", "piled", "level", "vague", "absurd"})
  void awkwardTablesAreDrawn(String table) {
    assertThat(page("show", table)).contains("<h1>" + table + "</h1>", "<h3>geom</h3>");
  }

  @Test
  void farRowsDoNotShrinkTheMap() {
    assertThat(page("show", "absurd")).contains(">50</text>");
  }

  @Test
  void statementsShareOnePageAndEachFilterIsDrawn() {
    String html =
        explain(
            """
            SELECT * FROM trees WHERE ST_DWithin(geom, ST_Point(5, 5), 2.5) AND age < 6;
            SELECT * FROM trees WHERE NOT ST_Intersects(geom, ST_MakeEnvelope(1, 1, 1e308, 9));
            SELECT * FROM trees WHERE ST_Intersects(geom, ST_Point(900, 900));
            SELECT * FROM people a JOIN people b ON a.age = b.age WHERE a.luck = 1 AND b.luck > 1;
            VALUES 1
            """,
            "--seed=1");
    assertThat(html.split("<article>", -1))
        .satisfiesExactly(
            head -> assertThat(head).contains("Query plans"),
            near -> assertThat(near).contains("<path class=\"window\"", "<h3>age</h3>", "15% pass"),
            outside -> assertThat(outside).contains("<path class=\"window negated\""),
            far -> assertThat(far).contains("about 0 of 861 rows", "<path class=\"window point\""),
            twice -> assertThat(twice).contains("about 100 of 600", "about 400 of 600"),
            plain -> assertThat(plain).contains("Values").doesNotContain("<figure"));
  }

  @Test
  void withoutStatisticsThereArePlansButNoMaps() {
    assertThat(explain(JOIN, "--synopsis=none"))
        .contains("NestedLoopJoin", "SpatialJoin")
        .doesNotContain("<svg");
  }

  @Test
  void aBrowserLaysThePagesOutAndKeepsNamesAsText(@TempDir Path folder) throws Exception {
    String join = explain(JOIN, "--analyze");
    String sql = "SELECT * FROM %s WHERE %s = '%s'".formatted(quoted(TABLE), quoted(COLUMN), VALUE);
    JsonNode reports =
        Chromium.inspect(
            folder,
            List.of(
                new Frame(join, 1300),
                new Frame(join, 380),
                new Frame(explain(sql, "--analyze"), 1300),
                new Frame(page("show", TABLE), 380)));

    assertPlansStandSideBySide(reports.get(0));
    assertWindowLiesOnTheTrees(reports.at("/0/maps"));
    assertThat(reports.at("/2/text").asText()).contains(sql);
    assertThat(reports.at("/3/text").asText()).contains(TABLE, COLUMN, VALUE);
    assertThat(reports.at("/3/title").asText()).startsWith(TABLE);
    for (JsonNode report : reports) {
      assertThat(report.get("overflow").asInt()).isZero();
      assertThat(report.get("tags")).map(JsonNode::asText).doesNotContain("script", "img");
      assertThat(report.get("attributes")).map(JsonNode::asText).noneMatch(a -> a.startsWith("on"));
    }
  }

  private static void assertPlansStandSideBySide(JsonNode report) {
    assertThat(report.get("text").asText())
        .containsSubsequence("Stock Calcite", "NestedLoopJoin", "Actual rows", "SpatialJoin");
    assertThat(number(report, "/plans/0/top")).isEqualTo(number(report, "/plans/1/top"));
    assertThat(number(report, "/plans/0/right")).isLessThan(number(report, "/plans/1/left"));
  }

  private static void assertWindowLiesOnTheTrees(JsonNode maps) {
    double unit = number(maps, "/0/cells/width") / 40;
    double west = number(maps, "/0/windows/0/left") - number(maps, "/0/cells/left");
    double south = number(maps, "/0/cells/bottom") - number(maps, "/0/windows/0/bottom");
    assertThat(west / unit).isCloseTo(29.5, within(0.7));
    assertThat(south / unit).isCloseTo(14.5, within(0.7));
    assertThat(number(maps, "/1/windows/0/width"))
        .as("the window in the close-up")
        .isBetween(2 * number(maps, "/0/windows/0/width"), number(maps, "/1/view/width"))
        .isCloseTo(2 * number(maps, "/1/windows/0/height"), within(6.0));
  }

  private static double number(JsonNode node, String path) {
    return node.requiredAt(path).asDouble();
  }
}

package dev.rangefinder.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.command.RangefinderCommand;
import dev.rangefinder.cli.internal.schema.FileTables;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Asks for each paper's kind from Java, SQL and the command line, on an uneven grid of trees. */
class KindsTest {
  /** It holds 1,200 trees, where Calcite guesses 400 for any window. */
  private static final String WINDOW =
      "SELECT * FROM trees WHERE ST_Intersects(geom, ST_MakeEnvelope(-1, -1, 870, 1600))";

  @TempDir Path data;
  @TempDir Path stats;

  @BeforeEach
  void writeTable() throws IOException {
    Files.writeString(
        data.resolve("trees.csv"),
        IntStream.range(0, 1600)
            .mapToObj(
                i ->
                    "oak,%s,%s,POINT (%s %s)\n"
                        .formatted(i % 7, i % 11, square(i % 40), square(i / 40)))
            .collect(joining("", "species,age,height,geom\n", "")));
  }

  private static int square(int number) {
    return number * number;
  }

  /** Returns all that a command writes. */
  private String run(String... arguments) {
    StringWriter text = new StringWriter();
    Stream<String> common =
        Stream.of("--data", data.toString(), "--stats", stats.toString(), "--budget", "2k");
    RangefinderCommand.run(
        Stream.concat(Stream.of(arguments), common).toArray(String[]::new),
        new PrintWriter(text),
        new PrintWriter(text));
    return text.toString();
  }

  private String bySql(String kind, String group, String name, String value) {
    return run(
        "query",
        "ANALYZE TABLE trees COLUMNS (%s) WITH (kind = '%s', budget = 2k, %s = '%s')"
            .formatted(group, kind, name, value));
  }

  private String byCommand(String kind, String group, String name, String value) {
    return run("analyze", "--synopsis", kind, "--group", group, "--set", name + "=" + value);
  }

  private byte[] byJava(String kind, String group, String name, String value) {
    Rows rows =
        FileTables.in(List.of(data), ReadOptions.NONE, warning -> {}).values().iterator().next();
    return Analyzer.create()
        .budget(2048)
        .kind(kind)
        .group(List.of(group.split(",")))
        .setting(name, value)
        .analyze(rows)
        .toBytes();
  }

  private byte[] takeStored() {
    StatisticsCatalog catalog = StatisticsCatalog.inFolder(stats);
    byte[] bytes = catalog.get(List.of("trees")).orElseThrow().statistics().toBytes();
    catalog.remove(List.of("trees"));
    return bytes;
  }

  @ParameterizedTest
  @CsvSource({
    "euler++, seed, 0",
    "euler, seed, 0",
    "stholes+, resolution, 64",
    "stholes, precision, double",
    "sthistogram, buckets, 9",
    "mw, bucket_ratio, 0.05",
    "minskew, resolution, 8",
    "synthesis, spread, hypersphere",
    "sample, method, stratified",
    "sample, seed, 7"
  })
  void aKindTakesItsSettingFromAnywhereAndDrivesThePlanner(String kind, String name, String value) {
    byte[] expected = byJava(kind, "geom", name, value);
    if (!value.equals("0")) {
      assertThat(expected).isNotEqualTo(byJava(kind, "geom", "seed", "0"));
    }
    byCommand(kind, "geom", name, value);
    assertThat(takeStored()).isEqualTo(expected);
    bySql(kind, "geom", name, value);
    String estimate = run("estimate", WINDOW).strip();

    assertThat(takeStored()).isEqualTo(expected);
    assertThat(estimate).endsWith("\t" + kind + "(geom)");
    assertThat(Double.parseDouble(estimate.replaceFirst("\t.*", "")))
        .isCloseTo(1200, withinPercentage(15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mw | geom | ratio | 0.5 | its settings are bucket_ratio, resolution, units",
        "mw | geom | bucket_ratio | 2 | from 0",
        "stholes+ | geom | resolution | 100 | a power of two, such as 64",
        "synthesis | geom | placement | near | nearest-neighbour",
        "euler++ | geom,age | seed | 0 | it covers one geometry column",
        "mw | geom,age | seed | 0 | it covers 2 dimensions",
        "sthistogram | geom,age,height | seed | 0 | it covers 2 to 3 dimensions",
        "sample | species,age | seed | 0 | a numeric, date or time column"
      })
  void whatCannotWorkIsToldWhatWould(
      String kind, String group, String name, String value, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> byJava(kind, group, name, value))
        .withMessageContaining(message);
    assertThat(bySql(kind, group, name, value)).startsWith("error").contains(message);
    assertThat(byCommand(kind, group, name, value)).startsWith("error").contains(message);
  }
}

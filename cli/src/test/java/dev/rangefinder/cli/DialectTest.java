package dev.rangefinder.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Iterables;
import com.google.common.collect.ObjectArrays;
import dev.rangefinder.cli.internal.command.RangefinderCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The functions that the command line has besides Calcite's standard and spatial ones. */
class DialectTest {
  @TempDir Path folder;

  /** A model's function with a name from PostgreSQL's library. */
  public static final class Md5 {
    public static String eval(String text) {
      return "mine";
    }
  }

  @BeforeEach
  void writeTable() throws IOException {
    Files.writeString(folder.resolve("v.csv"), "t,s,n\n2024-08-18 13:45:12.5,Ab-cd,1\n");
  }

  @Test
  void truncatesTimesAsPostgresDoes() {
    Map.of(
            "second", "2024-08-18 13:45:12",
            "hour", "2024-08-18 13:00:00",
            "DAY", "2024-08-18 00:00:00",
            "week", "2024-08-12 00:00:00",
            "months", "2024-08-01 00:00:00",
            "quarter", "2024-07-01 00:00:00",
            "decade", "2020-01-01 00:00:00",
            "century", "2001-01-01 00:00:00")
        .forEach(
            (unit, start) ->
                assertThat(valueOf("date_trunc('%s', v.t)".formatted(unit)))
                    .as(unit)
                    .isEqualTo(start));
    assertThat(valueOf("date_trunc('week', CAST(t AS DATE))")).isEqualTo("2024-08-12");
    assertThat(valueOf("date_trunc('hour', CAST(t AS DATE))")).isEqualTo("2024-08-18 00:00:00");
    assertThat(valueOf("date_trunc('day', CAST(t AS DATE))")).isEqualTo("2024-08-18 00:00:00");
    assertThat(valueOf("date_trunc('year', CAST(t AS DATE))")).isEqualTo("2024-01-01");
    assertThat(valueOf("date_trunc('fortnight', t)")).contains("the units are");
  }

  @Test
  void hasPostgresFunctions() {
    assertThat(valueOf("s ILIKE 'ab%', split_part(s, '-', 2), concat(s, 1), length(s)"))
        .isEqualTo("true,cd,Ab-cd1,5");
  }

  @Test
  void keepsTheMeaningOfWhatWorkedWithoutThem() throws IOException {
    assertThat(valueOf("POWER(2.0, 3), LOG10(100), TRIM(s), 1 AS random, 2 AS age"))
        .isEqualTo("8,2,Ab-cd,1,2");
    Path model = folder.resolve("model.json");
    Files.writeString(
        model,
        """
        {"version": "1.0", "defaultSchema": "own", "schemas": [{"name": "own",
          "functions": [{"name": "md5", "className": "%s"}]}]}
        """
            .formatted(Md5.class.getName()));
    assertThat(valueOf("md5(s)", "--model", model.toString())).isEqualTo("mine");
  }

  @Test
  void transformsAndMeasuresInMetres() {
    assertThat(valueOf("ROUND(ST_X(ST_Transform(ST_SetSRID(ST_Point(n, n), 4326), 3857)))"))
        .isEqualTo("111319");
    assertThat(valueOf("ROUND(ST_DistanceSphere(ST_Point(0, 0), ST_Point(n, 0)))"))
        .isEqualTo("111195");
    assertThat(valueOf("ST_Transform(ST_Point(n, n), 3857)")).contains("ST_SetSRID(geom, 4326)");
  }

  @Test
  void estimatesATransformedColumn() {
    String albers = "ST_Transform(ST_SetSRID(%s.geom, 4326), 5070)";
    String airport = albers.formatted("a");
    for (String from :
        List.of(
            "airports a WHERE ST_DWithin(%s, ST_Point(600000, 2100000), 300000)".formatted(airport),
            "airports a, cities c WHERE ST_DWithin(%s, %s, 20000)"
                .formatted(airport, albers.formatted("c")),
            "airports a, counties c WHERE ST_Within(%s, %s)"
                .formatted(airport, albers.formatted("c")))) {
      String data = "--data=../examples/data";
      double rows =
          Double.parseDouble(run("query", "SELECT COUNT(*) FROM " + from, "--format=csv", data));
      String estimate = run("estimate", "SELECT * FROM " + from, data);
      assertThat(estimate).as(from).doesNotContain("calcite");
      assertThat(Double.parseDouble(estimate.replaceFirst("\t.*", "")))
          .as(from)
          .isCloseTo(rows, withinPercentage(10));
    }
  }

  /** The one row of a select list, or the error. */
  private String valueOf(String selectList, String... options) {
    String sql = "SELECT " + selectList + " FROM v";
    String[] command = {"query", sql, "--format=csv", "--data=" + folder};
    return run(ObjectArrays.concat(command, options, String.class));
  }

  /** The last line that a command prints. */
  private static String run(String... command) {
    StringWriter out = new StringWriter();
    PrintWriter writer = new PrintWriter(out);
    RangefinderCommand.run(command, writer, writer);
    return Iterables.getLast(out.toString().lines().toList());
  }
}

package dev.rangefinder.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.statistics.TableStatistics;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Runs on real Spark, in local mode. */
abstract class SparkFixture {
  static SparkSession spark;

  @TempDir Path files;
  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate();
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  /** Runs the job, and returns what it printed. */
  String job(int status, String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    String[] all =
        Stream.concat(Stream.of(arguments), Stream.of("--stats", folder.toString()))
            .toArray(String[]::new);
    int actual = AnalyzeJob.run(AnalyzeJob.commandLine().setOut(out).setErr(out), all);
    assertThat(actual).as(text.toString()).isEqualTo(status);
    return text.toString();
  }

  TableStatistics stored(String... table) {
    return StatisticsCatalog.inFolder(folder).get(List.of(table)).orElseThrow().statistics();
  }
}

package dev.rangefinder.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.internal.join.JoinEstimator;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.testing.Tables;
import dev.rangefinder.testing.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Statistics that any release has stored keep opening. Each version of the format has a folder with
 * a file for every {@link Specimen}, and beside it the answers that it gave when it was written.
 *
 * <p>{@code -DwriteMissingFiles} adds what the present version lacks. No file is ever written over.
 */
class StoredFilesTest {
  private static final Path ROOT = Path.of("src", "test", "stored");
  private static final Path PRESENT = ROOT.resolve("format-" + StatisticsFile.VERSION);
  private static final int BUDGET = 4096;

  /** Estimators may get better, but bytes that are misread move some answer by far more. */
  private static final double TOLERANCE = 0.15;

  @BeforeAll
  static void writeMissingFiles() throws IOException {
    if (Boolean.getBoolean("writeMissingFiles")) {
      for (Specimen specimen : specimens()) {
        if (!Files.exists(fileOf(specimen))) {
          write(specimen);
        }
      }
    }
  }

  static List<Specimen> specimens() {
    return Specimen.all(BUDGET);
  }

  static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT)) {
      return files.filter(file -> file.toString().endsWith(FileNames.SUFFIX)).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("specimens")
  void everyKindHasAFileOfThePresentFormat(Specimen specimen) throws IOException {
    assertThat(fileOf(specimen)).as("written by running with -DwriteMissingFiles").exists();
    byte[] file = Files.readAllBytes(fileOf(specimen));
    CatalogEntry entry = StatisticsFile.read(file);
    assertThat(entry.statistics().synopses())
        .extracting(TableStatistics.SynopsisInfo::kind)
        .containsOnly(specimen.kind());
    assertThat(StatisticsFile.write(entry)).as("all that was read, written again").isEqualTo(file);
  }

  @ParameterizedTest
  @MethodSource("files")
  void aStoredFileGivesTheAnswersThatItGave(Path file) throws IOException {
    TableStatistics statistics = StatisticsFile.read(Files.readAllBytes(file)).statistics();
    Map<String, Region> probes = Probes.of(statistics.columns());
    List<String> answers = Files.readAllLines(answersOf(file));
    assertThat(answers).isNotEmpty();
    Runnable ask =
        () -> {
          for (String line : answers) {
            String[] answer = line.split("\t", 2);
            double recorded = Double.parseDouble(answer[0]);
            assertThat(Tables.estimate(statistics, probes.get(answer[1])))
                .as(answer[1])
                .isCloseTo(recorded, within(TOLERANCE * recorded + 2));
          }
        };
    assertThat(Warnings.during(ask)).isEmpty();
  }

  @Test
  void theStoredRowsOfFormat2StillJoinAndName() throws IOException {
    TableSummary family =
        TableSummary.of(
            StatisticsFile.read(
                    Files.readAllBytes(ROOT.resolve("format-2/clusters-with-links.stats")))
                .statistics());
    JoinGraph children =
        new JoinGraph(
            List.of(
                new JoinGraph.Input(family, Region.all()),
                new JoinGraph.Input(family, Region.between(1, 0, 9))),
            List.of(new JoinGraph.Equality(0, 2, 1, 1)));
    Estimate estimate = new JoinEstimator().estimate(children).orElseThrow();
    assertThat(estimate.source()).isEqualTo("join of link(family(id) = family(parent))");
    assertThat(estimate.rows())
        .isCloseTo(
            (double) Tables.count(Specimen.family(1024), Region.between(2, 0, 9)),
            withinPercentage(10));
    assertThat(family.links()).contains("(geom) near towns(geom)");
    assertThat(family.base().rows().names().get(0).firstCellsOf("n77", family.sample())).hasSize(1);
  }

  private static void write(Specimen specimen) throws IOException {
    CatalogEntry entry = specimen.entry();
    List<String> answers = new ArrayList<>();
    Probes.of(entry.statistics().columns())
        .forEach(
            (name, region) ->
                entry
                    .statistics()
                    .estimate(region)
                    .ifPresent(estimate -> answers.add(Math.round(estimate.rows()) + "\t" + name)));
    Files.createDirectories(PRESENT);
    Files.write(fileOf(specimen), StatisticsFile.write(entry));
    Files.write(answersOf(fileOf(specimen)), answers);
  }

  private static Path fileOf(Specimen specimen) {
    return PRESENT.resolve(specimen.table().get(0).replace(' ', '-') + FileNames.SUFFIX);
  }

  private static Path answersOf(Path file) {
    return file.resolveSibling(file.getFileName().toString().replace(FileNames.SUFFIX, ".tsv"));
  }
}

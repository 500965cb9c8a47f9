package dev.rangefinder.calcite.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A quick set of generated statements. {@code bin/compare-with-calcite} runs more, or any one. */
class ComparisonTest {
  /** Only a statement that hangs takes this long. */
  private static final Duration LIMIT = Duration.ofSeconds(30);

  @AfterAll
  static void dropDatabase() throws SQLException {
    PostgresServer.dropDatabase();
  }

  /**
   * The seeds from 1400 have mixed collections of geometries. On PostgreSQL, seed 11 has a
   * sub-query on which Calcite 1.36's decorrelation fails.
   */
  @ParameterizedTest
  @CsvSource({
    "MEMORY, 0, 50",
    "MEMORY, 1400, 20",
    "HSQLDB, 0, 25",
    "HSQLDB_MIXED, 0, 15",
    "POSTGRES, 12, 15",
    "POSTGRES_MIXED, 0, 15",
    "POSTGIS, 0, 15"
  })
  void statementsGiveStockOrDatabaseResults(Backend backend, int firstSeed, int count)
      throws SQLException {
    if (backend.needsServer() && !PostgresServer.isPresent()) {
      System.err.println(PostgresServer.NOTICE);
      abort(PostgresServer.NOTICE);
    }
    List<Trial> trials = new ArrayList<>();
    try (Bench bench = new Bench(new Dataset(firstSeed, backend), LIMIT)) {
      for (int seed = firstSeed; seed < firstSeed + count; seed++) {
        trials.add(new Trial(seed, bench, false));
      }
    }
    assertThat(trials).filteredOn(trial -> trial.verdict().isFailure()).isEmpty();
    assertThat(trials).filteredOn(Trial::hasResult).hasSizeGreaterThan(count / 3);
  }
}

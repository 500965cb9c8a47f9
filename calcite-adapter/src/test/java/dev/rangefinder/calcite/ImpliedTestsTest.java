package dev.rangefinder.calcite;

import static dev.rangefinder.calcite.testing.ShapeTables.scattered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Estimates;
import dev.rangefinder.calcite.testing.ListTable;
import dev.rangefinder.calcite.testing.ShapeTables;
import dev.rangefinder.calcite.testing.Town;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A test that another implies is not counted twice, even where cells are coarse. */
class ImpliedTestsTest {
  private static final Analyzer SMALL = Analyzer.create().budget(4096);
  private static final Estimates TABLES =
      new Estimates(
          new Database()
              .analyzed("a", ShapeTables.withBounds(scattered(2, 1000, 1)), SMALL)
              .analyzed("b", ShapeTables.withBounds(scattered(2, 1200, 2)), SMALL)
              .analyzed("p", ShapeTables.withBounds(scattered(0, 20_000, 3)), SMALL)
              .analyzed("q", ShapeTables.withBounds(scattered(0, 30_000, 4)), SMALL));
  private static final String WINDOW = "ST_MakeEnvelope(40.3, 40.3, 43.3, 43.3)";
  private static final String NEAR =
      "p, q WHERE ST_DWithin(p.g, q.g, 0.5) AND ST_Intersects(p.g, " + WINDOW + ")";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a, b WHERE ST_Intersects(a.g, b.g) | a.x0 <= b.x1 AND a.x1 >= b.x0 AND a.y0 <= b.y1 AND a.y1 >= b.y0
          a, b WHERE ST_Intersects(a.g, b.g) | ST_XMin(a.g) <= ST_XMax(b.g) AND ST_YMax(a.g) >= b.y0
          p, b WHERE ST_Within(p.g, b.g) | p.x0 BETWEEN b.x0 AND b.x1 AND ST_Y(p.g) <= b.y1
          NEAR | ABS(p.x0 - q.x0) <= 0.5 AND p.y0 BETWEEN q.y0 - 0.5 AND q.y0 + 0.5
          NEAR | ST_Intersects(q.g, ST_MakeEnvelope(39.8, 39.8, 43.8, 43.8))
          NEAR | q.x0 BETWEEN 39.8 AND 43.8
          p, q WHERE ST_DWithin(p.g, q.g, 0.5) AND ST_DWithin(p.g, ST_Point(9, 9), 2) | ST_DWithin(q.g, ST_Point(9, 9), 2.5)
          a WHERE ST_Intersects(g, ST_MakeEnvelope(40, 40, 47, 47)) | x0 <= 47 AND x1 >= 40 AND y0 <= 47 AND y1 >= 40
          a WHERE ST_Within(g, ST_MakeEnvelope(30, 30, 60, 55)) | x0 >= 30 AND x1 <= 60 AND y0 >= 30
          a WHERE ST_DWithin(g, ST_Point(40, 40), 5) | ST_Intersects(g, ST_MakeEnvelope(35, 35, 45, 45))
          """)
  void anImpliedTestChangesNothing(String form, String implied) {
    String from = form.replace("NEAR", NEAR);
    String both = from + " AND " + implied;

    assertThat(TABLES.of(both)).isCloseTo(TABLES.of(from), withinPercentage(1e-6));
    TABLES.assertRight(both, 1.5);
  }

  @Test
  void aWindowThatIsMostlyImpliedCountsOnlyForTheRest() {
    String both = NEAR + " AND ST_Intersects(q.g, " + WINDOW + ")";

    assertThat(TABLES.of(both)).isLessThan(TABLES.of(NEAR));
    TABLES.assertRight(both, 1.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x0 <= b.x0",
        "a.x1 <= b.x1",
        "a.x0 <= b.y1",
        "a.x0 <= b.x1 - 3",
        "a.x0 <= b.noise"
      })
  void aComparisonThatIsNotImpliedStaysAGuess(String comparison) {
    TABLES.assertGuessed(
        "a, b WHERE ST_Intersects(a.g, b.g) AND " + comparison, "statistics do not");
  }

  @Test
  void aColumnThatIsMerelyNearACoordinateIsNotImplied() {
    Random random = new Random(1);
    List<Object[]> rows = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      double x = 100 * random.nextDouble();
      rows.add(
          new Object[] {Town.point(x, 100 * random.nextDouble()), x + 3 * random.nextGaussian()});
    }
    Database database =
        new Database()
            .analyzed("trips", new ListTable("g GEOMETRY, goal DOUBLE", rows), Analyzer.create());

    new Estimates(database)
        .assertRight(
            "trips a, trips b WHERE ST_DWithin(a.g, b.g, 1) AND a.goal <= b.goal + 1", 1.15);
  }

  @Test
  void aColumnThatIsMerelyDistributedLikeACoordinateStillCounts() {
    TABLES.assertRight(
        "p WHERE ST_Intersects(g, ST_MakeEnvelope(0, 0, 30, 30)) AND noise <= 30", 1.2);
  }
}

package dev.rangefinder.calcite;

import static dev.rangefinder.calcite.testing.ShapeTables.corners;
import static dev.rangefinder.calcite.testing.ShapeTables.scattered;
import static dev.rangefinder.calcite.testing.ShapeTables.sides;
import static dev.rangefinder.calcite.testing.ShapeTables.squares;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Estimates;
import dev.rangefinder.calcite.testing.ShapeTables;
import dev.rangefinder.calcite.testing.Town;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;

/** Grids, networks and lattices, whose rows meet exactly or lie at just a query's distance. */
class ExactContactTest {
  private static final Analyzer DEFAULT = Analyzer.create();
  private static final Estimates TABLES =
      new Estimates(
          new Database()
              .analyzed("grid", ShapeTables.of(squares(30, 0.3, 5.5, 46.5)), DEFAULT)
              .analyzed("tiles", ShapeTables.of(squares(18, 1, 0, 0)), DEFAULT)
              .analyzed("blocks", ShapeTables.of(squares(6, 3, 0, 0)), DEFAULT)
              .analyzed("shifted", ShapeTables.of(squares(18, 1, 0.5, 0)), DEFAULT)
              .analyzed("streets", ShapeTables.of(sides(18, 1, 0, 0)), DEFAULT)
              .analyzed("lattice", ShapeTables.of(corners(18, 1, 0, 0)), DEFAULT)
              .analyzed("thirds", ShapeTables.of(corners(18, 0.375, 1 / 3.0, -7.77)), DEFAULT)
              .analyzed("rounded", ShapeTables.of(roundedPoints()), DEFAULT)
              .analyzed("blobs", ShapeTables.of(scattered(2, 300, 1)), DEFAULT)
              .analyzed(
                  "coarse", ShapeTables.of(squares(30, 0.3, 5.5, 46.5)), DEFAULT.budget(1024)));

  private static List<Geometry> roundedPoints() {
    Random random = new Random(1);
    return Stream.<Geometry>generate(() -> Town.point(random.nextInt(20), random.nextInt(20)))
        .limit(1000)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grid a, grid b WHERE ST_Touches(a.g, b.g)",
        "grid a, grid b WHERE ST_Intersects(a.g, b.g)",
        "grid a, grid b WHERE ST_EnvelopesIntersect(a.g, b.g)",
        "grid a, grid b WHERE ST_Overlaps(a.g, b.g)",
        "grid a, grid b WHERE ST_Relate(a.g, b.g, 'T********')",
        "tiles a, blocks b WHERE ST_Within(a.g, b.g)",
        "tiles a, blocks b WHERE ST_Touches(a.g, b.g)",
        "tiles a, shifted b WHERE ST_Overlaps(a.g, b.g)",
        "tiles a, shifted b WHERE ST_Touches(a.g, b.g)",
        "tiles a, tiles b WHERE ST_DWithin(a.g, b.g, 1)",
        "tiles a, lattice b WHERE ST_Contains(a.g, b.g)",
        "tiles a, lattice b WHERE ST_Covers(a.g, b.g)",
        "streets a, streets b WHERE ST_Touches(a.g, b.g)",
        "blobs a, blobs b WHERE ST_Touches(a.g, b.g)",
        "rounded a, rounded b WHERE ST_DWithin(a.g, b.g, 1)",
        "rounded a, lattice b WHERE ST_Intersects(a.g, b.g)",
        "lattice a, lattice b WHERE ST_DWithin(a.g, b.g, 1)",
        "lattice a, lattice b WHERE ST_DWithin(a.g, b.g, 1.2)",
        "lattice a, lattice b WHERE ST_Distance(a.g, b.g) < 1",
        "lattice a, lattice b WHERE ST_Distance(a.g, b.g) = 2",
        "thirds a, thirds b WHERE ST_DWithin(a.g, b.g, 0.37500001)",
        "lattice WHERE ST_DWithin(g, ST_Point(9, 9), 1)",
        "lattice WHERE ST_Distance(g, ST_Point(9, 9)) < 2",
        "lattice WHERE ST_Intersects(g, ST_MakeEnvelope(3, 3, 6, 6))",
        "lattice WHERE ST_Within(g, ST_MakeEnvelope(3, 3, 6, 6))",
        "lattice WHERE ST_X(g) = 9",
        "lattice WHERE ST_Y(g) > 15",
        "tiles WHERE ST_Intersects(g, ST_MakeEnvelope(3, 3, 6, 6))",
        "tiles WHERE ST_Within(g, ST_MakeEnvelope(3, 3, 6, 6))",
      })
  void isCountedAlmostExactly(String from) {
    TABLES.assertRight(from, 1.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sample", "euler++", "minskew"})
  void otherKindsSeeTheContactsOfAGrid(String kind) {
    Database database =
        new Database()
            .analyzed(
                "grid",
                ShapeTables.of(squares(30, 0.3, 5.5, 46.5)),
                DEFAULT.budget(64 * 1024).kind(kind));

    new Estimates(database).assertRight("grid a, grid b WHERE ST_Touches(a.g, b.g)", 1.02);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coarse a, coarse b WHERE ST_Touches(a.g, b.g)",
        "coarse a, grid b WHERE ST_Equals(a.g, b.g)",
        "tiles WHERE ST_Touches(g, ST_MakeEnvelope(3, 3, 6, 6))",
      })
  void contactThatStatisticsCannotShowIsAGuess(String from) {
    TABLES.assertGuessed(from, "too coarse");
  }
}

package dev.rangefinder.calcite;

import static dev.rangefinder.calcite.testing.ShapeTables.scattered;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Estimates;
import dev.rangefinder.calcite.testing.ShapeTables;
import dev.rangefinder.calcite.testing.SideBySide;
import dev.rangefinder.calcite.testing.Town;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;

/** Forms whose arguments, or whose meaning for some kinds of rows, are easily overlooked. */
class FormsTest {
  private static final String BOX = "ST_MakeEnvelope(30, 30, 60, 55)";
  private static final Analyzer DEFAULT = Analyzer.create();
  private static final Estimates TOWN = new Estimates(Town.shared());
  private static final Estimates SHAPES =
      new Estimates(
          new Database()
              .analyzed("points", ShapeTables.of(scattered(0, 1000, 1)), DEFAULT)
              .analyzed("lines", ShapeTables.of(scattered(1, 500, 2)), DEFAULT)
              .analyzed("areas", ShapeTables.of(scattered(2, 500, 3)), DEFAULT)
              .analyzed("zones", ShapeTables.of(scattered(2, 300, 4)), DEFAULT)
              .analyzed("mixed", ShapeTables.of(mixed()), DEFAULT)
              .analyzed("coarse", ShapeTables.of(mixed()), DEFAULT.budget(512)));

  private static List<Geometry> mixed() {
    List<Geometry> shapes = new ArrayList<>(scattered(0, 300, 5));
    shapes.addAll(scattered(2, 300, 6));
    return shapes;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "points WHERE ST_Intersects(ST_Expand(g, 30, 1), BOX)",
        "points WHERE ST_Within(ST_Expand(g, 10, 1), BOX)",
        "points WHERE ST_Contains(ST_Expand(g, 22), BOX)",
        "points WHERE ST_Contains(ST_Buffer(g, 30), BOX)",
        "points WHERE ST_Contains(ST_Buffer(g, 20), ST_MakeEnvelope(30, 30, 50, 45))",
        "points WHERE ST_Overlaps(BOX, ST_Buffer(g, 5))",
        "points WHERE ST_Intersects(ST_Buffer(g, 0), BOX)",
        "areas WHERE ST_Intersects(ST_Buffer(g, -1.5), BOX)",
        "areas WHERE ST_Intersects(ST_Expand(g, -2), BOX)",
        "areas WHERE ST_Within(ST_Centroid(g), BOX)",
        "areas WHERE ST_Contains(ST_Centroid(g), ST_Point(40, 40))",
        "areas WHERE NOT ST_Intersects(ST_Buffer(ST_Centroid(g), 4), BOX)",
        "areas WHERE ST_Intersects(ST_Simplify(g, 0.01), BOX)",
        "lines WHERE ST_Overlaps(ST_Envelope(g), BOX)",
        "points p, zones z WHERE ST_Intersects(ST_Expand(p.g, 10, 1), z.g)",
        "points p, zones z WHERE ST_Within(z.g, ST_Buffer(p.g, 6))",
        "areas a, zones z WHERE ST_Contains(z.g, ST_Centroid(a.g))",
        "areas a, zones z WHERE ST_Intersects(z.g, ST_Buffer(a.g, -1.5))",
        "areas WHERE ST_X(g) > 5",
        "areas WHERE ST_X(g) IS NULL",
        "areas WHERE ST_X(ST_Centroid(g)) > 20 AND ST_X(ST_Centroid(g)) < 24",
        "mixed WHERE ST_X(g) > 20 AND ST_X(g) < 40 AND ST_Y(g) < 50",
        "mixed WHERE ST_Y(g) IS NOT NULL",
      })
  void aComputedGeometryIsEstimatedAsItIs(String from) {
    SHAPES.assertRight(from.replace("BOX", BOX), 1.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"T*T******", "T*****T**", "T********", "T*F**F***", "FF*FF****"})
  void aPatternMeansWhatItDoesForTheDimensions(String pattern) {
    for (String table : List.of("points", "lines", "areas")) {
      SHAPES.assertRight("%s WHERE ST_Relate(g, %s, '%s')".formatted(table, BOX, pattern), 1.15);
    }
  }

  @ParameterizedTest
  @CsvSource({"areas, T*T******", "lines, T*T******", "areas, T*****T**"})
  void soDoesAPatternInAJoin(String table, String pattern) {
    SHAPES.assertRight(
        "%s a, zones b WHERE ST_Relate(a.g, b.g, '%s')".formatted(table, pattern), 1.15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          coarse WHERE ST_X(g) > 5 | only points have coordinates
          areas WHERE ST_Intersects(ST_ReducePrecision(g, 50), BOX) | geometry that it computes
          lines WHERE ST_Intersects(ST_Buffer(g, 9, 'side=left'), BOX) | geometry that it computes
          areas WHERE ST_DWithin(ST_Buffer(g, -2), BOX, 1) | EMPTY
          areas a, zones b WHERE ST_Relate(a.g, b.g, '****1****') | borders
          """)
  void whatStatisticsCannotTellOfShapesIsAGuess(String from, String reason) {
    SHAPES.assertGuessed(from.replace("BOX", BOX), reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shops a JOIN shops b ON a.price IS NOT DISTINCT FROM b.price",
        "shops a LEFT JOIN shops b ON a.price IS NOT DISTINCT FROM b.price WHERE b.id IS NULL",
        "shops WHERE price IS NOT DISTINCT FROM price",
        "shops WHERE floors = CAST(2.7 AS DECIMAL(3, 0))",
        "shops WHERE kind = CAST('barn' AS VARCHAR(3))",
        "stops a, stops b WHERE a.id < b.id AND b.id > a.id",
        "stops a, stops b WHERE a.id < b.id AND a.id < 200 AND b.id < 200",
      })
  void nullsAndCastsAreReadAsTheyRun(String from) {
    TOWN.assertRight(from, 1.25);
  }

  @Test
  void aCastThatDropsDecimalsIsReadAsItRuns() {
    SideBySide.skipOnOldCalcite("its cast keeps the decimals");
    TOWN.assertRight("shops WHERE CAST(price AS DECIMAL(5, 0)) = 30", 1.25);
  }

  @Test
  void monthsAreAddedToADateByTheCalendar() {
    assertThat(TOWN.of("shops WHERE opened < DATE '2010-02-01' + INTERVAL '1' MONTH"))
        .isEqualTo(TOWN.of("shops WHERE opened < DATE '2010-03-01'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          shops WHERE CAST(price AS VARCHAR) = '1.5' | CAST
          stops a, stops b WHERE a.id = b.id + 500 | two columns
          stops a, stops b WHERE a.id < b.id AND a.id > 400 AND b.id < 420 | two columns
          stops a JOIN stops b ON a.id < b.id WHERE a.id > 590 | two columns
          stops a, stops b WHERE a.id <= b.id AND a.id >= b.id | two columns
          shops a, stops b WHERE a.id = b.id AND a.floors = b.id | two columns
          shops a, stops b WHERE ST_DWithin(a.geom, b.geom, a.floors) | radii
          shops WHERE ST_DWithin(ST_Point(lon, lon), ST_Point(20, 20), 5) | geometry that it computes
          """)
  void whatStatisticsCannotTellOfValuesIsAGuess(String from, String reason) {
    TOWN.assertGuessed(from, reason);
  }

  @Test
  void aColumnThatMustEqualTwoOthersIsNoKey() throws SQLException {
    String test = "a.id = b.id AND a.floors = b.id";

    assertThat(TOWN.of("shops a, shops b WHERE " + test)).isLessThan(3);
    try (Connection connection = TOWN.database().connect("")) {
      String sql = "SELECT 1 FROM shops a WHERE EXISTS (SELECT 1 FROM shops b WHERE " + test + ")";
      assertThat(Database.estimate(connection, sql)).isLessThan(3);
    }
  }

  @Test
  void oneColumnMayBeBothCoordinatesOfAPoint() {
    String window = "ST_Intersects(ST_Point(floors, floors), ST_MakeEnvelope(0, 2, 4, 9))";

    TOWN.assertRight("(SELECT floors FROM shops WHERE " + window + " GROUP BY floors)", 1.05);
    TOWN.assertRight("shops, stops WHERE floors = stops.id AND " + window, 1.05);
    TOWN.assertGuessed(
        "(SELECT floors FROM shops WHERE ST_DWithin(ST_Point(floors, floors), ST_Point(2, 2), 2)"
            + " GROUP BY floors)",
        "geometry that it computes");
    assertThat(
            TOWN.of(
                "(SELECT floors FROM shops WHERE ST_DWithin(ST_Point(floors, floors), ST_Point(2, 2), 2)"
                    + " GROUP BY floors)"))
        .isBetween(3.0, 6.0);
  }
}

package dev.rangefinder.calcite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.calcite.internal.metadata.Provenance;
import dev.rangefinder.calcite.internal.predicate.GuessedCondition;
import dev.rangefinder.calcite.testing.Database;
import dev.rangefinder.calcite.testing.Town;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of condition on one table, against the exact count. */
class ConditionsTest {
  private static final Database TOWN = Town.shared();
  private static final String CENTRE = "ST_MakeEnvelope(10, 10, 30, 30.5)";
  private static final String EAST = "ST_MakeEnvelope(50, 0, 70, 100)";

  private static final List<String> CONDITIONS =
      List.of(
          "floors = 2",
          "floors <> 2",
          "floors < 2.5",
          "floors * 2 < 7",
          "7 > 1 - floors * -2",
          "floors / 2 = 1",
          "ABS(floors - 4) <= 1",
          "floors IN (1, 3)",
          "floors NOT IN (1, 3)",
          "id IN ("
              + IntStream.range(0, 60).mapToObj(i -> "" + 7 * i).collect(Collectors.joining(", "))
              + ")",
          "price BETWEEN 20 AND 30",
          "price NOT BETWEEN 20 AND 90",
          "NOT price < 80",
          "(price < 80) IS NOT TRUE",
          "(price < 80) IS FALSE",
          "price IS NULL",
          "price IS NOT NULL",
          "price IS NULL OR price < 10",
          "CAST(price AS INTEGER) BETWEEN 10 AND 14",
          "CEIL(price / 10) = 3",
          "kind = 'books'",
          "kind IS DISTINCT FROM 'bakery'",
          "kind IN ('bar', 'florist')",
          "kind > 'books'",
          "kind LIKE 'ba%'",
          "kind NOT LIKE 'b%'",
          "licensed",
          "NOT licensed",
          "licensed = FALSE",
          "opened < DATE '2011-01-01'",
          "opened >= '2019-01-01'",
          "opened < DATE '2010-01-01' + INTERVAL '6' MONTH",
          "opened + INTERVAL '365' DAY(3) < DATE '2012-01-01'",
          "opened > CURRENT_DATE",
          "EXTRACT(YEAR FROM seen) = 2015",
          "seen BETWEEN TIMESTAMP '2012-01-01 00:00:00' AND TIMESTAMP '2012-07-01 12:00:00'",
          "CAST(seen AS DATE) <= DATE '2010-12-31'",
          "floors = 1 OR kind = 'cafe'",
          "NOT (floors > 2 AND price > 50)",
          "ST_Intersects(geom, " + CENTRE + ")",
          "ST_EnvelopesIntersect(" + EAST + ", geom)",
          "ST_Covers(" + EAST + ", geom)",
          "ST_ContainsProperly(" + EAST + ", geom)",
          "ST_CoveredBy(geom, " + EAST + ")",
          "ST_Relate(geom, " + EAST + ", 'T*F**F***')",
          "ST_Disjoint(geom, " + CENTRE + ")",
          "NOT ST_Within(geom, " + CENTRE + ")",
          "ST_Intersects(geom, " + CENTRE + ") OR ST_Intersects(geom, " + EAST + ")",
          "ST_Intersects(geom, " + CENTRE + ") AND kind = 'bar'",
          "ST_Contains(geom, " + CENTRE + ")",
          "ST_Overlaps(geom, " + CENTRE + ")",
          "ST_Crosses(geom, " + CENTRE + ")",
          "ST_Touches(geom, " + CENTRE + ")",
          "ST_Equals(geom, " + CENTRE + ")",
          "ST_OrderingEquals(geom, " + CENTRE + ")",
          "ST_DWithin(geom, ST_Point(20, 20), 7.5)",
          "ST_Distance(geom, ST_Point(20, 20)) > 30",
          "ST_Distance(geom, ST_Point(20, 20)) BETWEEN 15 AND 40",
          "ST_Intersects(geom, ST_Buffer(ST_Point(50, 50), 20.5))",
          "ST_Intersects(ST_Buffer(geom, 20.5), ST_Point(50, 50))",
          "ST_DWithin(geom, ST_GeomFromText('POINT EMPTY'), 1)",
          "ST_X(geom) > 60",
          "ST_X(geom) BETWEEN 10 AND 30 AND ST_Y(geom) >= 10 AND ST_Y(geom) < 30",
          "ST_Within(ST_Point(lon, lat), " + CENTRE + ")",
          "ST_Intersects(geom, ST_GeomFromText('POLYGON ((0 100, 0 90, 80 10, 80 20, 0 100))'))",
          "ST_Intersects(geom, ST_GeomFromText('MULTIPOLYGON (((0 60, 20 60, 20 100, 0 100, 0 60)),"
              + " ((50 0, 80 0, 80 25, 50 25, 50 0)))'))");

  static Stream<org.junit.jupiter.params.provider.Arguments> conditions() {
    List<Long> counts =
        TOWN.numbers(
            CONDITIONS.stream()
                .map(condition -> "COUNT(CASE WHEN " + condition + " THEN 1 END)")
                .collect(Collectors.joining(", ", "SELECT ", " FROM shops")));
    return IntStream.range(0, counts.size())
        .mapToObj(
            i -> org.junit.jupiter.params.provider.Arguments.of(CONDITIONS.get(i), counts.get(i)));
  }

  @ParameterizedTest
  @MethodSource("conditions")
  void isEstimatedFromStatistics(String condition, long count) {
    RelNode plan = TOWN.installed("SELECT * FROM shops WHERE " + condition);
    assertThat(Database.rows(plan)).as(condition).isCloseTo(count, within(3 + 0.3 * count));
    assertThat(TOWN.rangefinder.source(plan)).as(condition).doesNotContain("calcite");
  }

  @Test
  void anUnknownConditionKeepsCalcitesGuessAndSaysWhy() {
    RelNode filter =
        TOWN.installed("SELECT * FROM shops WHERE floors = 2 AND RAND(floors) = 1").getInput(0);
    assertThat(Database.rows(filter))
        .isCloseTo(0.15 * TOWN.estimate("SELECT * FROM shops WHERE floors = 2"), within(1e-6));
    assertThat(TOWN.rangefinder.source(filter)).endsWith(" + calcite");
    assertThat(Provenance.of(filter).guesses())
        .singleElement()
        .satisfies(
            guess -> {
              assertThat(guess.condition()).isEqualTo("RAND(floors) = 1");
              assertThat(guess.reason()).contains("RAND");
            });
  }

  @Test
  void aTableWithoutStatisticsIsNamedAsTheCause() {
    RelNode filter = TOWN.installed("SELECT * FROM unanalyzed WHERE id < 5").getInput(0);
    assertThat(Provenance.of(filter))
        .isEqualTo(
            new Provenance(
                "calcite",
                List.of(
                    new GuessedCondition(
                        "id < 5", "unanalyzed has no statistics", "analyze unanalyzed"))));
  }
}

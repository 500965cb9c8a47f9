package dev.rangefinder.internal.toolkit.cell;

import static dev.rangefinder.testing.Tables.PLACE;
import static dev.rangefinder.testing.Tables.box;
import static dev.rangefinder.testing.Tables.wkt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.testing.Tables;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** One row for each unit of area, so that the right answer is an area. */
class CellFilterTest {
  private static Cells grid(int side, double extent) {
    double step = 1000.0 / side;
    return Cells.of(
        IntStream.range(0, side * side)
            .mapToObj(
                i ->
                    new Envelope(
                        i % side * step,
                        (i % side + 1) * step,
                        i / side * step,
                        (i / side + 1) * step))
            .map(centres -> new Cell(centres, centres.getArea(), extent, extent))
            .toList(),
        TypicalShape.BOX);
  }

  private static Region meeting(Geometry shape, double distance) {
    return Regions.simplify(new Region.Spatial(PLACE, SpatialRelation.INTERSECTS, shape, distance));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "POINT (400 300) | 90",
        "POINT (410 310) | 0.5",
        "LINESTRING (100 100, 900 700) | 3",
        "POLYGON ((100 100, 900 880, 900 882, 100 102, 100 100)) | 0",
        "POLYGON ((100 100, 700 200, 400 300, 300 800, 100 100)) | 0",
        "POLYGON ((100 100, 700 200, 400 300, 300 800, 100 100)) | 25",
        "POLYGON ((100 100, 900 100, 500 900, 100 100), (400 300, 600 300, 500 600, 400 300)) | 0",
        "MULTIPOLYGON (((10 10, 60 10, 10 70, 10 10)), ((900 900, 960 900, 900 950, 900 900))) | 0"
      })
  void aShapeGivesItsArea(String text, double distance) {
    Geometry shape = wkt(text);
    assertThat(CellFilter.count(grid(8, 0), meeting(shape, distance)))
        .isCloseTo(shape.buffer(distance, 32).getArea(), withinPercentage(12));
  }

  @Test
  void overlappingWindowsAreExactEvenInsideOneCell() {
    Region a = meeting(box(10, 10, 30, 30), 0);
    Region b = meeting(box(20, 20, 40, 40), 0);
    assertThat(CellFilter.count(grid(8, 0), Region.or(a, b))).isCloseTo(700, within(1e-6));
    assertThat(CellFilter.count(grid(8, 0), Region.and(a, Region.not(b))))
        .isCloseTo(300, within(1e-6));
  }

  @Test
  void containmentIsNotIntersection() {
    Cells squares = grid(8, 16);
    Function<SpatialRelation, Double> count =
        relation ->
            CellFilter.count(
                squares, new Region.Spatial(PLACE, relation, box(100, 100, 200, 200), 0));
    assertThat(count.apply(SpatialRelation.INTERSECTS)).isCloseTo(116 * 116, within(1e-6));
    assertThat(count.apply(SpatialRelation.WITHIN)).isCloseTo(84 * 84, within(1e-6));
    assertThat(count.apply(SpatialRelation.OVERLAPS)).isCloseTo(116 * 116 - 84 * 84, within(1e-6));
    assertThat(count.apply(SpatialRelation.CONTAINS)).isZero();
    assertThat(
            CellFilter.count(
                squares,
                new Region.Spatial(PLACE, SpatialRelation.CONTAINS, box(100, 100, 106, 106), 0)))
        .isCloseTo(100, within(1e-6));
  }

  @Test
  void aDistanceGivesMoreRowsAsItGrows() {
    Cells squares = grid(8, 4);
    double[] counts =
        IntStream.range(0, 60)
            .mapToDouble(
                i ->
                    CellFilter.count(
                        squares, meeting(Tables.point(333, 444), 0.1 * Math.pow(1.17, i))))
            .toArray();
    assertThat(counts).isSorted();
    assertThat(counts[59]).isEqualTo(1e6);
  }
}

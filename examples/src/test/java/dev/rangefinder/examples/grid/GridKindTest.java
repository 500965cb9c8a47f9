package dev.rangefinder.examples.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class GridKindTest {
  @Test
  void isFoundByNameStoredAndAnswersAnyShape(@TempDir Path folder) {
    GeometryFactory factory = new GeometryFactory();
    List<Object[]> points = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      points.add(new Object[] {factory.createPoint(new Coordinate(i % 100, i / 100))});
    }
    points.add(new Object[] {null});
    points.add(new Object[] {factory.createPoint()});
    Rows rows = Rows.of(List.of(new Column("geom", ColumnType.GEOMETRY)), points);
    TableStatistics statistics = Analyzer.create().kind("grid").setting("side", "20").analyze(rows);
    StatisticsCatalog.inFolder(folder).put(List.of("points"), statistics);

    Geometry centre = factory.createPoint(new Coordinate(50, 50));
    Estimate disc =
        StatisticsCatalog.inFolder(folder)
            .get(List.of("points"))
            .orElseThrow()
            .statistics()
            .estimate(new Region.Spatial(Place.of(0), SpatialRelation.INTERSECTS, centre, 30))
            .orElseThrow();
    assertThat(disc.source()).isEqualTo("grid(geom)");
    assertThat(disc.rows()).isCloseTo(Math.PI * 30 * 30, withinPercentage(5));
  }
}

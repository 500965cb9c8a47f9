package dev.rangefinder.catalog;

import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.testing.Tables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Geometry;

/** Regions that reach every column and synopsis of a {@link Specimen}. */
final class Probes {
  private static final Geometry TRIANGLE = Tables.wkt("POLYGON ((0 0, 90 30, 40 80, 0 0))");
  private static final Geometry POINT = Tables.point(47, 63);

  private Probes() {}

  /** Returns regions by name, for whatever columns a table has. */
  static Map<String, Region> of(List<Column> columns) {
    Map<String, Region> probes = new LinkedHashMap<>();
    Region previous = null;
    for (int ordinal = 0; ordinal < columns.size(); ordinal++) {
      String name = columns.get(ordinal).name();
      ColumnType type = columns.get(ordinal).type();
      Region some = someValues(ordinal, type);
      probes.put(name + " has some values", some);
      probes.put(name + " is null", new Region.IsNull(ordinal));
      if (previous != null) {
        probes.put(name + " and the column before", Region.and(some, previous));
        probes.put(name + " or not the column before", Region.or(some, Region.not(previous)));
      }
      if (type == ColumnType.GEOMETRY) {
        Place place = Place.of(ordinal);
        probes.put(name + " in a small window", new Region.Window(place, 8, 9, 11, 12));
        probes.put(
            name + " within a triangle",
            new Region.Spatial(place, SpatialRelation.WITHIN, TRIANGLE, 0));
        probes.put(
            name + " near a point",
            new Region.Spatial(place, SpatialRelation.INTERSECTS, POINT, 4));
      }
      previous = some;
    }
    return probes;
  }

  private static Region someValues(int ordinal, ColumnType type) {
    return switch (type) {
      case GEOMETRY -> new Region.Window(Place.of(ordinal), 20, 20, 50, 70);
      case TEXT -> Region.equalTo(ordinal, "sort 2");
      case BOOLEAN -> Region.between(ordinal, 0, 0);
      case OTHER -> Region.not(new Region.IsNull(ordinal));
      default -> Region.between(ordinal, 10, 45);
    };
  }
}

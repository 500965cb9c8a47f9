package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.internal.cell.Transform;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * Reads a test of a row's geometry against a constant one. What is done to the row's geometry is
 * moved to the constant wherever that says the same, and is otherwise done to the table's cells.
 */
record WindowConditions(int table, Place place) {
  /** A shape is covered by a buffer if so many corners of its hull are, evenly picked. */
  private static final int MAX_CORNERS = 12;

  Condition of(Transform transform, SpatialRelation relation, Geometry window, double distance) {
    if (transform.equals(Transform.NONE) || window.isEmpty()) {
      return local(new Region.Spatial(place, relation, window, distance));
    }
    double buffer = transform.finalBuffer();
    Transform inner = transform.withoutFinalBuffer();
    if (buffer > 0 && relation == SpatialRelation.INTERSECTS) {
      return of(inner, relation, window, distance + buffer);
    } else if (buffer > 0 && relation == SpatialRelation.WITHIN) {
      return roughly(of(inner, relation, window.buffer(-buffer), 0));
    } else if (buffer > 0 && relation == SpatialRelation.CONTAINS) {
      return roughly(nearEveryCorner(inner, window, buffer));
    }
    Envelope box = new Envelope(window.getEnvelopeInternal());
    box.expandBy(distance + transform.growth(true), distance + transform.growth(false));
    Region bound =
        new Region.Spatial(
            place, SpatialRelation.ENVELOPES_INTERSECT, window.getFactory().toGeometry(box), 0);
    boolean isBoxTest =
        relation == SpatialRelation.ENVELOPES_INTERSECT
            || (relation == SpatialRelation.INTERSECTS
                && distance == 0
                && (window.isRectangle() || window instanceof Point));
    return isBoxTest && !transform.mayErase() && !transform.has(Transform.Action.CENTROID)
        ? roughly(local(bound))
        : transformed(transform, bound, new Region.Spatial(place, relation, window, distance));
  }

  /** The condition that a transform lies in a region, of rows that are all within a bound. */
  Condition transformed(Transform transform, Region bound, Region region) {
    return Condition.all(
        List.of(
            local(bound),
            new Condition.Transformed(
                table,
                new Operand(place, transform),
                Regions.simplify(bound),
                Regions.simplify(region))));
  }

  /** The buffer of a convex shape covers another if it reaches every corner of that one's hull. */
  private Condition nearEveryCorner(Transform transform, Geometry window, double buffer) {
    Coordinate[] corners = window.convexHull().getCoordinates();
    int count = Math.min(MAX_CORNERS, corners.length);
    List<Condition> parts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Point corner = window.getFactory().createPoint(corners[i * corners.length / count]);
      parts.add(of(transform, SpatialRelation.INTERSECTS, corner, buffer));
    }
    return Condition.all(parts);
  }

  private Condition local(Region region) {
    return new Condition.Local(table, region);
  }

  private static Condition roughly(Condition condition) {
    return Condition.all(List.of(condition, Condition.rough()));
  }
}

package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.internal.toolkit.region.Regions;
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
 * Reads a test of a row's geometry against a constant one. A transform of the row's geometry is
 * moved to the constant where it can be, as a buffer becomes a distance. Otherwise the estimator
 * applies it to the table's cells.
 */
record WindowTranslator(int table, Place place) {
  /**
   * Each corner of a hull that a buffer must reach is one more test, so only so many are picked.
   */
  private static final int MAX_CORNERS = 12;

  RowCondition of(Transform transform, SpatialRelation relation, Geometry window, double distance) {
    if (transform.equals(Transform.NONE) || window.isEmpty()) {
      return inRegion(new Region.Spatial(place, relation, window, distance));
    }
    double buffer = transform.finalBuffer();
    Transform inner = transform.withoutFinalBuffer();
    if (buffer > 0 && relation == SpatialRelation.INTERSECTS) {
      return of(inner, relation, window, distance + buffer);
    } else if (buffer > 0 && relation == SpatialRelation.WITHIN) {
      return approximately(of(inner, relation, window.buffer(-buffer), 0));
    } else if (buffer > 0 && relation == SpatialRelation.CONTAINS) {
      return approximately(nearEveryCorner(inner, window, buffer));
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
    return isBoxTest
            && transform.keepsPlane()
            && !transform.mayErase()
            && !transform.has(Transform.Action.CENTROID)
        ? approximately(inRegion(bound))
        : transformed(transform, bound, new Region.Spatial(place, relation, window, distance));
  }

  /** The condition that a transform lies in a region, of rows that are all within a bound. */
  RowCondition transformed(Transform transform, Region inPlane, Region region) {
    Region bound = transform.keepsPlane() ? inPlane : Regions.anywhere(place);
    return RowCondition.all(
        List.of(
            inRegion(bound),
            new RowCondition.TransformInRegion(
                table,
                new Operand(place, transform),
                Regions.simplify(bound),
                Regions.simplify(region))));
  }

  /** The buffer of a convex shape covers another if it reaches every corner of that one's hull. */
  private RowCondition nearEveryCorner(Transform transform, Geometry window, double buffer) {
    Coordinate[] corners = window.convexHull().getCoordinates();
    int count = Math.min(MAX_CORNERS, corners.length);
    List<RowCondition> parts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Point corner = window.getFactory().createPoint(corners[i * corners.length / count]);
      parts.add(of(transform, SpatialRelation.INTERSECTS, corner, buffer));
    }
    return RowCondition.all(parts);
  }

  private RowCondition inRegion(Region region) {
    return new RowCondition.InRegion(table, region);
  }

  private static RowCondition approximately(RowCondition condition) {
    return condition.and(RowCondition.approximate());
  }
}

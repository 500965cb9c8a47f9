package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.region.SpatialRelation;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * A fixed shape, and the share of a cell's rows that meet it, lie in it or hold it. It keeps
 * scratch space, so it is for one thread.
 */
public interface FixedShape {
  /** The fixed shape of a geometry that is not empty. */
  static FixedShape of(Geometry shape) {
    return shape.isRectangle() || shape instanceof Point
        ? new FixedBox(shape.getEnvelopeInternal())
        : new FixedOutline(Outline.of(shape));
  }

  /** The fixed shape of a stored outline. */
  static FixedShape of(Outline outline) {
    return new FixedOutline(outline);
  }

  /** The box round it. */
  Envelope envelope();

  /** 0 for points, 1 for lines and 2 for polygons. */
  int dimension();

  /** The share of the rows that come within a distance of it. */
  double near(MutableCell rows, double distance);

  /** The share of the rows that lie inside it. */
  double holding(MutableCell rows);

  /** The share of the rows that have it inside them. */
  double heldBy(MutableCell rows);

  /** Whether a box lies wholly within a distance of it, or wholly beyond. */
  Verdict judge(double minX, double minY, double maxX, double maxY, double distance);

  /** The share of the rows that stand in a relation to it. */
  default double share(MutableCell rows, SpatialRelation relation, double distance) {
    if (relation == SpatialRelation.INTERSECTS || relation == SpatialRelation.ENVELOPES_INTERSECT) {
      return near(rows, distance);
    }
    double meeting = near(rows, 0);
    return meeting == 0
        ? 0
        : RelationChance.share(
            relation,
            rows.dimension,
            dimension(),
            meeting,
            () -> holding(rows),
            () -> heldBy(rows));
  }
}

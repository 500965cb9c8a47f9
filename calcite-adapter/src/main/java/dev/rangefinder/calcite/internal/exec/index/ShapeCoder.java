package dev.rangefinder.calcite.internal.exec.index;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedShape;
import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.sphere.SphereShape;
import dev.rangefinder.region.SpatialRelation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Writes a shape's box, grown by its reach: for a held row its lower bounds and then the negatives
 * of its upper ones, and for a streamed row the reverse. In the plane the box has two axes, and on
 * the globe three.
 */
final class ShapeCoder implements KeyCoder {
  /** Far above the rounding error of a distance, relative to the size of the coordinates. */
  private static final double ROUNDING = 1e-12;

  private final JoinKey key;
  private final KeyReader held;
  private final KeyReader streamed;
  private final ShapePairs pairs;
  private final boolean isOnSphere;
  private final boolean emptyCanMatch;
  private final int axes;

  /** The least and the greatest value on each axis, for the latest row. */
  private final double[] box;

  /** The held boxes in the plane; null if a partner may be anywhere. */
  private @Nullable List<Envelope> boxes;

  private @Nullable OccupancyGrid coverage;
  private @Nullable Geometry latest;
  private double latestReach;

  /** With {@code isForNearest}, a streamed shape that meets no held box may still have partners. */
  ShapeCoder(
      JoinKey key, KeyReader held, KeyReader streamed, ShapePairs pairs, boolean isForNearest) {
    this.key = key;
    this.held = held;
    this.streamed = streamed;
    this.pairs = pairs;
    this.isOnSphere = key.measure() == JoinKey.Measure.SPHERE;
    // JTS puts an empty geometry at distance 0 from any other.
    this.emptyCanMatch =
        !isOnSphere
            && (key.predicate().takesDistance()
                || key.predicate().relation() == SpatialRelation.EQUALS);
    this.axes = isOnSphere ? 3 : 2;
    this.box = new double[2 * axes];
    this.boxes = isOnSphere || isForNearest ? null : new ArrayList<>();
  }

  @Override
  public int width() {
    return 2 * axes;
  }

  @Override
  public boolean writeHeld(int position, Object[] row, double[] vector, int offset) {
    if (!(held.operand().apply(row) instanceof Geometry geometry)) {
      return false;
    }
    double reach = held.reach(row, key.reach());
    if (!canMatch(geometry, reach)) {
      return false;
    }
    PreparedShape shape = pairs.hold(position, geometry, reach);
    if (isOnSphere) {
      boundOnSphere(shape, reach);
    } else {
      Envelope grown = grown(geometry, reach);
      bound(grown);
      if (grown == null) {
        boxes = null;
      } else if (boxes != null) {
        boxes.add(grown);
      }
    }
    for (int axis = 0; axis < axes; axis++) {
      vector[offset + axis] = box[2 * axis];
      vector[offset + axes + axis] = -box[2 * axis + 1];
    }
    return true;
  }

  @Override
  public boolean writeStreamed(Object[] row, double[] vector, int offset) {
    if (!(streamed.operand().apply(row) instanceof Geometry geometry)) {
      return false;
    }
    double reach = streamed.reach(row, key.reach());
    if (!canMatch(geometry, reach)) {
      return false;
    } else if (isOnSphere) {
      boundOnSphere(pairs.stream(geometry, reach), reach);
    } else {
      Envelope grown = grown(geometry, reach);
      if (grown != null && boxes != null && !gridOf(boxes).mayMeet(grown)) {
        return false;
      }
      bound(grown);
    }
    latest = geometry;
    latestReach = reach;
    for (int axis = 0; axis < axes; axis++) {
      vector[offset + axis] = box[2 * axis + 1];
      vector[offset + axes + axis] = -box[2 * axis];
    }
    return true;
  }

  @Override
  public boolean accepts(int position) {
    // Most streamed shapes have no candidate, and are never prepared.
    pairs.stream(requireNonNull(latest), latestReach);
    return pairs.test(position);
  }

  @Override
  public Optional<OccupancyGrid> coverage() {
    return boxes == null ? Optional.empty() : Optional.of(gridOf(boxes));
  }

  /** The distance from a held row to the latest streamed one. */
  double distance(int position) {
    pairs.stream(requireNonNull(latest), latestReach);
    return pairs.distance(position);
  }

  /** The straight gap between boxes that a distance from the latest streamed row comes to. */
  double gapOf(double distance) {
    return isOnSphere ? SphereShape.chordOf(distance) : distance;
  }

  /** By how much rounding may set such a gap apart from the distance. */
  double roundingAt(double gap) {
    double size = gap;
    for (double bound : box) {
      size += Double.isFinite(bound) ? Math.abs(bound) : 0;
    }
    return ROUNDING * size;
  }

  private boolean canMatch(Geometry geometry, double reach) {
    return reach >= 0 && (emptyCanMatch || !geometry.isEmpty());
  }

  private OccupancyGrid gridOf(List<Envelope> all) {
    if (coverage == null) {
      coverage = new OccupancyGrid(all);
    }
    return coverage;
  }

  /** Null if the box has no bounds, as that of an empty geometry has not. */
  private static @Nullable Envelope grown(Geometry geometry, double reach) {
    Envelope grown = geometry.getEnvelopeInternal();
    if (grown.isNull() || !Double.isFinite(grown.getWidth() + grown.getHeight() + reach)) {
      return null;
    } else if (reach > 0) {
      grown.expandBy(PreparedShape.beyond(grown, reach));
    }
    return grown;
  }

  private void bound(@Nullable Envelope grown) {
    if (grown == null) {
      unbound();
    } else {
      box[0] = grown.getMinX();
      box[1] = grown.getMaxX();
      box[2] = grown.getMinY();
      box[3] = grown.getMaxY();
    }
  }

  private void boundOnSphere(PreparedShape shape, double reach) {
    shape.onSphere().writeBox(reach == 0 ? 0 : SphereShape.chordOf(reach) + ROUNDING, box);
    if (Double.isNaN(box[0] + box[4])) {
      unbound();
    }
  }

  private void unbound() {
    Arrays.setAll(box, i -> i % 2 == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
  }
}

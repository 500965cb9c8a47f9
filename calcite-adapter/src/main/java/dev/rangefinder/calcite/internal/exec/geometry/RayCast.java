package dev.rangefinder.calcite.internal.exec.geometry;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Location;

/**
 * Locates a point from the runs that a ray from it may cross, given in their order.
 *
 * <p>The point is inside if it is in some shell and in none of that shell's holes. One count over
 * all rings would be simpler, but would disagree with JTS on the nested parts and stray holes of
 * invalid polygons.
 */
final class RayCast {
  private static final int NO_PART = -1;

  private final Coordinate point;
  private SegmentRun.@Nullable Path ring;
  private RayCrossingCounter crossings;
  private int enclosingPart = NO_PART;
  private boolean isInEarlierPart;
  private boolean isOnBoundary;

  RayCast(Coordinate point) {
    this.point = point;
    this.crossings = new RayCrossingCounter(point);
  }

  @SuppressWarnings("ReferenceEquality") // The runs of a path share one object.
  void add(SegmentRun run) {
    if (run.path() != ring) {
      endRing();
      ring = run.path();
    }
    for (int i = run.first(); i < run.last(); i++) {
      crossings.countSegment(run.vertex(i), run.vertex(i + 1));
    }
  }

  /** A JTS {@link Location}. */
  int location() {
    endRing();
    if (isOnBoundary) {
      return Location.BOUNDARY;
    }
    return isInEarlierPart || enclosingPart != NO_PART ? Location.INTERIOR : Location.EXTERIOR;
  }

  private void endRing() {
    if (ring == null || crossings.getLocation() == Location.EXTERIOR) {
      return;
    }
    if (crossings.isOnSegment()) {
      isOnBoundary = true;
    } else if (!ring.isHole()) {
      isInEarlierPart |= enclosingPart != NO_PART;
      enclosingPart = ring.part();
    } else if (ring.part() == enclosingPart) {
      enclosingPart = NO_PART;
    }
    crossings = new RayCrossingCounter(point);
  }
}

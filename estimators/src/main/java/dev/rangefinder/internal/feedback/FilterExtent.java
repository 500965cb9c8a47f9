package dev.rangefinder.internal.feedback;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Where the centres of the rows that pass a filter lie.
 *
 * @param region the conjuncts of the filter that are on the axes
 * @param bounds a box round them, whose sides may be infinite
 * @param shape which points of that box pass; null if all do
 */
record FilterExtent(Region region, Box bounds, @Nullable Predicate<Coordinate> shape) {
  /** A box's share in a shape is found from a grid of so many points each way. */
  private static final int PROBES = 3;

  /** Returns a filter's extent, if it bounds every axis. */
  static Optional<FilterExtent> of(Region filter, OverlayAxes axes) {
    Box bounds = Boxes.empty(axes.dimensions());
    Predicate<Coordinate> shape = null;
    List<Region> parts = new ArrayList<>();
    boolean isPlaced = false;
    for (Region part : filter.conjuncts()) {
      if (!isPlaced && part instanceof Region.Located located && isDecidedByCentre(located, axes)) {
        isPlaced = true;
        Envelope box = located.envelope();
        box.expandBy(axes.halfSize());
        bounds = bounds.with(0, box.getMinX(), box.getMaxX()).with(1, box.getMinY(), box.getMaxY());
        shape = located instanceof Region.Spatial spatial ? shape(spatial, axes.halfSize()) : null;
        parts.add(part);
      } else if (part instanceof Region.Numbers numbers
          && axes.columns().contains(numbers.column())
          && numbers.ranges().asRanges().size() == 1) {
        int axis = axes.firstColumnAxis() + axes.columns().indexOf(numbers.column());
        bounds = bound(bounds, axis, numbers.ranges().span(), axes.isInteger(axis));
        parts.add(part);
      }
    }
    return Boxes.hasVolume(bounds)
        ? Optional.of(new FilterExtent(Regions.allOf(parts), bounds, shape))
        : Optional.empty();
  }

  /** Whether a row's centre decides the condition, since an overlay counts only centres. */
  private static boolean isDecidedByCentre(Region.Located located, OverlayAxes axes) {
    return axes.places().contains(located.place())
        && (!(located instanceof Region.Spatial spatial)
            || spatial.relation() == SpatialRelation.INTERSECTS
            || (spatial.relation() == SpatialRelation.WITHIN && axes.halfSize() == 0));
  }

  private static Predicate<Coordinate> shape(Region.Spatial spatial, double halfSize) {
    Predicate<@Nullable Object[]> matcher =
        RegionMatcher.of(
            new Region.Spatial(
                Place.of(0, 1),
                SpatialRelation.INTERSECTS,
                spatial.shape(),
                spatial.distance() + halfSize));
    return at -> matcher.test(new Object[] {at.x, at.y});
  }

  private static Box bound(Box box, int axis, Range<BigDecimal> range, boolean isInteger) {
    double far = Double.POSITIVE_INFINITY;
    double low = range.hasLowerBound() ? range.lowerEndpoint().doubleValue() : -far;
    double high = range.hasUpperBound() ? range.upperEndpoint().doubleValue() : far;
    if (isInteger) {
      boolean hasLow = range.hasLowerBound() && range.lowerBoundType() == BoundType.CLOSED;
      boolean hasHigh = range.hasUpperBound() && range.upperBoundType() == BoundType.CLOSED;
      low = hasLow ? Math.ceil(low) : Math.floor(low) + 1;
      high = hasHigh ? Math.floor(high) + 1 : Math.ceil(high);
    }
    return box.with(axis, low, high);
  }

  /** The share of a box's volume that is in the filter. */
  double cover(Box box) {
    double share = Boxes.shareIn(box, bounds);
    return share == 0 ? 0 : share * shapeShare(box.intersection(bounds));
  }

  /** How many of a box's rows are in the filter, given a way to count the rows in any box. */
  double rowsIn(Box box, ToDoubleFunction<Box> counter) {
    Box both = box.intersection(bounds);
    return Boxes.hasVolume(both) ? counter.applyAsDouble(both) * shapeShare(both) : 0;
  }

  private double shapeShare(Box box) {
    if (shape == null) {
      return 1;
    }
    int hits = 0;
    for (int i = 0; i < PROBES; i++) {
      for (int j = 0; j < PROBES; j++) {
        double x = box.low(0) + box.width(0) * (i + 0.5) / PROBES;
        double y = box.low(1) + box.width(1) * (j + 0.5) / PROBES;
        hits += shape.test(new Coordinate(x, y)) ? 1 : 0;
      }
    }
    return (double) hits / (PROBES * PROBES);
  }
}

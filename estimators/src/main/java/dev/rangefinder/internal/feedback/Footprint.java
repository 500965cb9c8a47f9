package dev.rangefinder.internal.feedback;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import dev.rangefinder.internal.region.RegionMatcher;
import dev.rangefinder.internal.region.Regions;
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
 * @param bounds a block round them, whose sides may be infinite
 * @param shape which places in that block count; null if all do
 */
record Footprint(Region region, Block bounds, @Nullable Predicate<Coordinate> shape) {
  /** A block's share in a shape is found from a grid of so many points each way. */
  private static final int PROBES = 3;

  /** Returns a filter's footprint, if it bounds every axis. */
  static Optional<Footprint> of(Region filter, Axes axes) {
    Block bounds = new Block(new double[axes.dimensions()], new double[axes.dimensions()]);
    Predicate<Coordinate> shape = null;
    List<Region> parts = new ArrayList<>();
    boolean isPlaced = false;
    for (Region part : Regions.conjuncts(filter)) {
      if (!isPlaced && part instanceof Region.Located located && isNearness(located, axes)) {
        isPlaced = true;
        Envelope box = Regions.envelope(located);
        box.expandBy(axes.reach());
        bounds = bounds.with(0, box.getMinX(), box.getMaxX()).with(1, box.getMinY(), box.getMaxY());
        shape = located instanceof Region.Spatial spatial ? shape(spatial, axes.reach()) : null;
        parts.add(part);
      } else if (part instanceof Region.Numbers numbers
          && axes.columns().contains(numbers.column())
          && numbers.ranges().asRanges().size() == 1) {
        int axis = axes.firstColumnAxis() + axes.columns().indexOf(numbers.column());
        bounds = bound(bounds, axis, numbers.ranges().span(), axes.isWhole(axis));
        parts.add(part);
      }
    }
    return bounds.isProper()
        ? Optional.of(new Footprint(Regions.allOf(parts), bounds, shape))
        : Optional.empty();
  }

  private static boolean isNearness(Region.Located located, Axes axes) {
    return axes.places().contains(located.place())
        && (!(located instanceof Region.Spatial spatial)
            || spatial.relation() == SpatialRelation.INTERSECTS
            || (spatial.relation() == SpatialRelation.WITHIN && axes.reach() == 0));
  }

  private static Predicate<Coordinate> shape(Region.Spatial spatial, double reach) {
    Predicate<@Nullable Object[]> matcher =
        RegionMatcher.of(
            new Region.Spatial(
                Place.of(0, 1),
                SpatialRelation.INTERSECTS,
                spatial.shape(),
                spatial.distance() + reach));
    return at -> matcher.test(new Object[] {at.x, at.y});
  }

  private static Block bound(Block block, int axis, Range<BigDecimal> range, boolean isWhole) {
    double far = Double.POSITIVE_INFINITY;
    double low = range.hasLowerBound() ? range.lowerEndpoint().doubleValue() : -far;
    double high = range.hasUpperBound() ? range.upperEndpoint().doubleValue() : far;
    if (isWhole) {
      boolean hasLow = range.hasLowerBound() && range.lowerBoundType() == BoundType.CLOSED;
      boolean hasHigh = range.hasUpperBound() && range.upperBoundType() == BoundType.CLOSED;
      low = hasLow ? Math.ceil(low) : Math.floor(low) + 1;
      high = hasHigh ? Math.floor(high) + 1 : Math.ceil(high);
    }
    return block.with(axis, low, high);
  }

  /** The share of a block's volume that is in the footprint. */
  double cover(Block block) {
    double share = block.shareIn(bounds);
    return share == 0 ? 0 : share * shapeShare(block.intersection(bounds));
  }

  /** How many of a block's rows are in the footprint, going by a count of rows in blocks. */
  double rowsIn(Block block, ToDoubleFunction<Block> counter) {
    Block both = block.intersection(bounds);
    return both.isProper() ? counter.applyAsDouble(both) * shapeShare(both) : 0;
  }

  private double shapeShare(Block block) {
    if (shape == null) {
      return 1;
    }
    int hits = 0;
    for (int i = 0; i < PROBES; i++) {
      for (int j = 0; j < PROBES; j++) {
        double x = block.low()[0] + block.width(0) * (i + 0.5) / PROBES;
        double y = block.low()[1] + block.width(1) * (j + 0.5) / PROBES;
        hits += shape.test(new Coordinate(x, y)) ? 1 : 0;
      }
    }
    return (double) hits / (PROBES * PROBES);
  }
}

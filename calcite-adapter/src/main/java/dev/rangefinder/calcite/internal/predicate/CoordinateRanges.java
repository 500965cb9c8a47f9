package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Joins bounds on {@code ST_X} and {@code ST_Y} into one window. Each arrives as a strip: a window
 * with an infinite side. Only points have coordinates, so meeting two strips is meeting their
 * intersection, which would not be true of other windows.
 */
public final class CoordinateRanges {
  private CoordinateRanges() {}

  /** Returns the intersection of regions. */
  public static Region intersect(List<Region> regions) {
    Map<Place, Region.Window> windows = new LinkedHashMap<>();
    List<Region> parts = new ArrayList<>();
    for (Region region : regions) {
      for (Region part : region.conjuncts()) {
        if (part instanceof Region.Window window && isStrip(window)) {
          windows.merge(window.place(), window, CoordinateRanges::intersect);
        } else {
          parts.add(part);
        }
      }
    }
    parts.addAll(windows.values());
    return Regions.allOf(parts);
  }

  /** Returns the points whose x or y lies in a set. */
  static Region of(Place place, boolean isX, RangeSet<BigDecimal> values) {
    List<Region> strips = new ArrayList<>();
    double far = Double.POSITIVE_INFINITY;
    for (Range<BigDecimal> range : values.asRanges()) {
      double low = range.hasLowerBound() ? range.lowerEndpoint().doubleValue() : -far;
      double high = range.hasUpperBound() ? range.upperEndpoint().doubleValue() : far;
      if (range.hasLowerBound() && range.lowerBoundType() == BoundType.OPEN) {
        low = Math.nextUp(low);
      }
      if (range.hasUpperBound() && range.upperBoundType() == BoundType.OPEN) {
        high = Math.nextDown(high);
      }
      strips.add(
          isX
              ? new Region.Window(place, low, -far, high, far)
              : new Region.Window(place, -far, low, far, high));
    }
    return strips.size() == 1 ? strips.get(0) : new Region.Or(strips);
  }

  private static boolean isStrip(Region.Window window) {
    return !Double.isFinite(window.minX() + window.minY() + window.maxX() + window.maxY());
  }

  private static Region.Window intersect(Region.Window a, Region.Window b) {
    return new Region.Window(
        a.place(),
        Math.max(a.minX(), b.minX()),
        Math.max(a.minY(), b.minY()),
        Math.min(a.maxX(), b.maxX()),
        Math.min(a.maxY(), b.maxY()));
  }
}

package dev.rangefinder.internal.toolkit.space;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Turns one conjunction into boxes, by narrowing a set of intervals in each dimension. */
final class RegionBoxes {
  private static final int MAX_BOXES = 512;

  private final Space space;
  private final Box bounds;
  private final List<RangeSet<Double>> allowed = new ArrayList<>();

  RegionBoxes(Space space, Box bounds) {
    this.space = space;
    this.bounds = bounds;
    for (int d = 0; d < space.dimensions(); d++) {
      allowed.add(interval(bounds.low(d), bounds.high(d)));
    }
  }

  Optional<List<Box>> of(Region region) {
    if (region.equals(Region.all()) || !narrow(region)) {
      return Optional.empty();
    }
    List<Box> boxes = List.of(bounds);
    for (int d = 0; d < allowed.size(); d++) {
      Set<Range<Double>> sides = allowed.get(d).asRanges();
      if ((long) boxes.size() * sides.size() > MAX_BOXES) {
        return Optional.empty();
      }
      List<Box> product = new ArrayList<>();
      for (Box box : boxes) {
        for (Range<Double> side : sides) {
          product.add(box.with(d, side.lowerEndpoint(), side.upperEndpoint()));
        }
      }
      boxes = product;
    }
    return Optional.of(boxes);
  }

  /** Returns whether the region could be expressed. */
  private boolean narrow(Region region) {
    if (region instanceof Region.And and) {
      return and.parts().stream().allMatch(this::narrow);
    }
    if (region instanceof Region.Window window) {
      return narrowToWindow(window);
    }
    if (region instanceof Region.Values values) {
      return narrowToValues(values);
    }
    return region instanceof Region.IsNull isNull && narrowToNull(isNull.column());
  }

  private boolean narrowToWindow(Region.Window window) {
    Optional<Plane> plane = space.planeOf(window.place());
    plane.ifPresent(
        found -> {
          keep(found.x(), grown(found.x(), window.minX(), window.maxX()));
          keep(found.y(), grown(found.y(), window.minY(), window.maxY()));
        });
    return plane.isPresent();
  }

  private boolean narrowToValues(Region.Values values) {
    int d = space.dimensionOfColumn(values.column());
    if (d < 0) {
      return false;
    }
    Dimension dimension = space.dimension(d);
    RangeSet<Double> kept = TreeRangeSet.create();
    ColumnStatistics column = space.columnAt(d);
    // A column of NULLs alone still has a core, over which a bucket may spread some of its rows.
    List<ColumnStatistics.Interval> ranges =
        column.bins().isEmpty() ? List.of() : column.intervals(values);
    for (ColumnStatistics.Interval range : ranges) {
      double start = dimension.start(range.low());
      double end = dimension.end(range.high());
      if (start == end) {
        // A value without a width may hold rows that no box can show.
        return false;
      }
      kept.addAll(interval(start, end));
    }
    keep(d, kept);
    return true;
  }

  private boolean narrowToNull(int column) {
    int d = space.dimensionOfColumn(column);
    if (d < 0 || space.dimension(d).nullEnd() == 0 || space.columnAt(d).setAsideShare() > 0) {
      return false;
    }
    allowed.get(d).removeAll(interval(0, space.dimension(d).nullEnd()).complement());
    return true;
  }

  /** Keeps only the given values of a dimension, and so no NULL. */
  private void keep(int d, RangeSet<Double> values) {
    allowed.get(d).removeAll(values.complement());
    int marksNull = d < space.placeDimensions() ? d - d % 2 : d;
    allowed.get(marksNull).removeAll(interval(0, space.dimension(marksNull).nullEnd()));
  }

  private RangeSet<Double> grown(int d, double min, double max) {
    double margin = space.meanExtent(d) / 2;
    Dimension dimension = space.dimension(d);
    return min <= max
        ? interval(dimension.start(min - margin), dimension.end(max + margin))
        : TreeRangeSet.create();
  }

  private static RangeSet<Double> interval(double start, double end) {
    return start < end
        ? TreeRangeSet.create(List.of(Range.closedOpen(start, end)))
        : TreeRangeSet.create();
  }
}

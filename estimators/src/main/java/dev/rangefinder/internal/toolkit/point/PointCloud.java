package dev.rangefinder.internal.toolkit.point;

import com.google.common.base.Suppliers;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.Plane;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Estimates by testing equally weighted points, so a region may have any shape and any mix of AND,
 * OR and NOT. Shapes over geometries that have an extent are left to the cells.
 */
public final class PointCloud implements Distribution {
  /** Each condition costs a scan, so larger regions are left to the histograms. */
  private static final int MAX_CONDITIONS = 256;

  /** More points than about this are listed in groups, which keeps joins quick. */
  private static final int CELLS = 8192;

  private final Space space;
  private final Supplier<PackedPoints> points;

  /** The points are fetched once, at their first use. */
  public PointCloud(Space space, Supplier<PackedPoints> points) {
    this.space = space;
    this.points = Suppliers.memoize(points::get);
  }

  @Override
  public OptionalDouble estimate(Region region) {
    if (region.atoms().limit(MAX_CONDITIONS + 1).count() > MAX_CONDITIONS) {
      return OptionalDouble.empty();
    }
    BitSet selected = all();
    return narrow(selected, region)
        ? OptionalDouble.of(points.get().rowsOf(selected.cardinality()))
        : OptionalDouble.empty();
  }

  /**
   * Returns the rows in a shape that no region describes, such as a ball in many dimensions.
   *
   * @param shape tests a row's position in each dimension, without keeping the array
   */
  public double estimateShape(Predicate<double[]> shape) {
    BitSet selected = all();
    narrowToShape(selected, IntStream.range(0, space.dimensions()).toArray(), shape);
    return points.get().rowsOf(selected.cardinality());
  }

  @Override
  public List<Cell> cells(Plane plane) {
    PackedPoints packed = points.get();
    List<double[]> placed =
        IntStream.range(0, packed.size())
            .filter(i -> !isNull(packed, i, plane.x()) && !isNull(packed, i, plane.y()))
            .mapToObj(i -> new double[] {packed.unit(i, plane.x()), packed.unit(i, plane.y())})
            .toList();
    List<Cell> cells = new ArrayList<>();
    new KdTree(placed, 1 + placed.size() / CELLS)
        .forEachLeaf((box, size) -> plane.cell(box, packed.rowsOf(size)).ifPresent(cells::add));
    return cells;
  }

  private BitSet all() {
    BitSet all = new BitSet();
    all.set(0, points.get().size());
    return all;
  }

  /** Drops the selected points that are not in a region, and returns whether it could tell. */
  private boolean narrow(BitSet selected, Region region) {
    Optional<List<Box>> boxes = space.boxes(region, Box.unit(space.dimensions()));
    if (boxes.isPresent()) {
      narrowToBoxes(selected, boxes.get());
      return true;
    }
    if (region instanceof Region.And and) {
      // Rows without a point would lie in a conjunction of nothing.
      return !and.parts().isEmpty() && and.parts().stream().allMatch(p -> narrow(selected, p));
    }
    if (region instanceof Region.Or or) {
      BitSet outside = (BitSet) selected.clone();
      boolean isKnown = or.parts().stream().allMatch(part -> exclude(outside, part));
      selected.andNot(outside);
      return isKnown;
    }
    if (region instanceof Region.Not not) {
      return space.holdsAllRows() && exclude(selected, not.part());
    }
    return region instanceof Region.Spatial spatial && narrowToSpatial(selected, spatial);
  }

  private boolean exclude(BitSet selected, Region region) {
    BitSet inside = (BitSet) selected.clone();
    boolean isKnown = narrow(inside, region);
    selected.andNot(inside);
    return isKnown;
  }

  /** The boxes of one conjunction are all combinations of their sides. */
  private void narrowToBoxes(BitSet selected, List<Box> boxes) {
    PackedPoints packed = points.get();
    for (int d = 0; d < space.dimensions(); d++) {
      BitSet allowed = new BitSet();
      for (Box box : boxes) {
        allowed.set(PackedPoints.stepFrom(box.low(d)), PackedPoints.stepFrom(box.high(d)));
      }
      if (allowed.nextClearBit(0) < PackedPoints.STEPS) {
        int dimension = d;
        keep(selected, i -> allowed.get(packed.step(i, dimension)));
      }
    }
  }

  private boolean narrowToSpatial(BitSet selected, Region.Spatial spatial) {
    Optional<Plane> ofPoints =
        space
            .planeOf(spatial.place())
            .filter(plane -> space.meanExtent(plane.x()) + space.meanExtent(plane.y()) == 0);
    if (ofPoints.isEmpty()) {
      return false;
    }
    // The shape's box also drops far values, whose positions are not kept.
    narrow(selected, Regions.window(spatial.place(), spatial.envelope()));
    Predicate<Geometry> test = RegionMatcher.geometryTest(spatial);
    GeometryFactory factory = spatial.shape().getFactory();
    narrowToShape(
        selected,
        new int[] {ofPoints.get().x(), ofPoints.get().y()},
        at -> test.test(factory.createPoint(new Coordinate(at[0], at[1]))));
    return true;
  }

  private void narrowToShape(BitSet selected, int[] dimensions, Predicate<double[]> shape) {
    PackedPoints packed = points.get();
    double[] position = new double[dimensions.length];
    keep(
        selected,
        i -> {
          for (int d = 0; d < dimensions.length; d++) {
            if (isNull(packed, i, dimensions[d])) {
              return false;
            }
            position[d] = space.dimension(dimensions[d]).positionAt(packed.unit(i, dimensions[d]));
          }
          return shape.test(position);
        });
  }

  private boolean isNull(PackedPoints packed, int point, int dimension) {
    return packed.unit(point, dimension) < space.dimension(dimension).nullEnd();
  }

  private static void keep(BitSet selected, IntPredicate test) {
    for (int i = selected.nextSetBit(0); i >= 0; i = selected.nextSetBit(i + 1)) {
      if (!test.test(i)) {
        selected.clear(i);
      }
    }
  }
}

package dev.rangefinder.internal.rows;

import dev.rangefinder.internal.toolkit.region.Geometries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Thins a geometry to the four vertices that touch its box, and codes a column of such shapes. */
final class ThinShapes {
  private static final GeometryFactory FACTORY = new GeometryFactory();
  private static final List<String> TYPES =
      List.of(
          "Point",
          "LineString",
          "Polygon",
          "MultiPoint",
          "MultiLineString",
          "MultiPolygon",
          "GeometryCollection",
          "LinearRing");

  /** A vertex lies at one of this many steps along a side of the box. */
  private static final int SIDE_STEPS = 7;

  /** Sizes are kept to half a percent. */
  private static final double STEPS_PER_E = 100;

  /** A box's corner is kept to about this share of the median box, so neighbours stay apart. */
  private static final double CORNER_PRECISION = 1.0 / 64;

  private static final int CORNERS = 4;

  private ThinShapes() {}

  /** Returns a point as it is, what has no place as an EMPTY one, and anything else thinned. */
  static Geometry thin(Geometry geometry) {
    if (!Geometries.isLocated(geometry)) {
      return FACTORY.createPoint();
    }
    Coordinate[] all = geometry.getCoordinates();
    int[] extremes = new int[CORNERS];
    for (int i = 1; i < all.length; i++) {
      for (int side = 0; side < CORNERS; side++) {
        double beyond = all[i].getOrdinate(side % 2) - all[extremes[side]].getOrdinate(side % 2);
        extremes[side] = (side < 2 ? beyond < 0 : beyond > 0) ? i : extremes[side];
      }
    }
    if (geometry.getDimension() < 2) {
      Arrays.sort(extremes);
    }
    Geometry thin =
        geometry instanceof Point
            ? FACTORY.createPoint(new Coordinate(all[0].x, all[0].y))
            : shape(
                Arrays.stream(extremes)
                    .mapToObj(i -> new Coordinate(all[i].x, all[i].y))
                    .toArray(Coordinate[]::new),
                Measures.of(geometry));
    thin.setSRID(geometry.getSRID());
    return thin;
  }

  private static Geometry shape(Coordinate[] corners, Measures measures) {
    Geometry shape =
        measures.area() > 0
            ? FACTORY.createMultiPointFromCoords(corners).convexHull()
            : measures.length() > 0
                ? FACTORY.createLineString(corners)
                : FACTORY.createMultiPointFromCoords(corners);
    if (measures.area() > 0 && shape.getDimension() < 2) {
      shape = shape.getEnvelope();
    }
    shape.setUserData(measures);
    return shape;
  }

  /** Codes thinned geometries as several columns of numbers. */
  static SampleColumn code(ValueCoder coder, List<? extends @Nullable Object> values) {
    double unit =
        Math.scalb(1.0, (int) new WholeNumbers(coder.coder()).codeSigned(unitExponent(values)));
    Parts parts = new Parts(coder, values);
    SampleColumn types =
        coder.wholes(
            SampleColumn.mapped(
                values,
                value ->
                    value instanceof Geometry shape
                        ? (Long)
                            (shape.isEmpty()
                                ? -1L
                                : Math.max(0, TYPES.indexOf(Measures.of(shape).type())))
                        : null));
    SampleColumn srids = parts.wholes(Geometry::getSRID);
    SampleColumn xs = parts.reals(Point::getX);
    SampleColumn ys = parts.reals(Point::getY);
    List<SampleColumn> numbers = new ArrayList<>();
    for (int part = 0; part < Numbers.COUNT; part++) {
      int index = part;
      numbers.add(parts.ofShapes(shape -> Numbers.of(shape, unit, index)));
    }
    List<@Nullable Geometry> shapes = new ArrayList<>();
    for (int row = 0; coder.coder().isReading() && row < coder.rows(); row++) {
      int at = row;
      Geometry shape =
          !(types.get(row) instanceof Long type)
              ? null
              : type < 0
                  ? FACTORY.createPoint()
                  : xs.get(row) instanceof Double x && ys.get(row) instanceof Double y
                      ? FACTORY.createPoint(new Coordinate(x, y))
                      : Numbers.toShape(
                          TYPES.get((int) (type % TYPES.size())),
                          numbers.stream().mapToLong(column -> column.whole(at)).toArray(),
                          unit);
      if (shape != null && srids.get(row) instanceof Long srid) {
        shape.setSRID(srid.intValue());
      }
      shapes.add(shape);
    }
    return SampleColumn.unsorted(shapes);
  }

  private static int unitExponent(List<? extends @Nullable Object> values) {
    double[] sizes =
        values.stream()
            .mapToDouble(
                value ->
                    value instanceof Geometry shape ? shape.getEnvelopeInternal().maxExtent() : 0)
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    return sizes.length == 0
        ? -Float.SIZE
        : Math.getExponent(CORNER_PRECISION * sizes[sizes.length / 2]);
  }

  /** Codes one number of each geometry that has it. */
  private record Parts(ValueCoder coder, List<? extends @Nullable Object> values) {
    SampleColumn wholes(ToLongFunction<Geometry> part) {
      return coder.wholes(
          SampleColumn.mapped(
              values,
              value -> value instanceof Geometry shape ? (Long) part.applyAsLong(shape) : null));
    }

    SampleColumn reals(ToDoubleFunction<Point> part) {
      return coder.reals(
          SampleColumn.mapped(
              values,
              value ->
                  value instanceof Point point && !point.isEmpty() && point.getUserData() == null
                      ? (Double) part.applyAsDouble(point)
                      : null));
    }

    SampleColumn ofShapes(ToLongFunction<Geometry> part) {
      return coder.wholes(
          values.stream()
              .map(
                  value ->
                      value instanceof Geometry shape && shape.getUserData() != null
                          ? (Long) part.applyAsLong(shape)
                          : null)
              .toList());
    }
  }

  /** The whole numbers that describe a thinned shape: its box, its measures and its vertices. */
  private static final class Numbers {
    static final int COUNT = 7 + CORNERS;
    private static final long ZERO = -1_000_000;

    private Numbers() {}

    static long of(Geometry shape, double unit, int index) {
      Envelope box = shape.getEnvelopeInternal();
      Measures measures = Measures.of(shape);
      return switch (index) {
        case 0 -> Math.round(box.getMinX() / unit);
        case 1 -> Math.round(box.getMinY() / unit);
        case 2 -> logarithm(box.getWidth());
        case 3 -> logarithm(box.getHeight());
        case 4 -> logarithm(measures.area() / box.getArea());
        case 5 -> logarithm(measures.length() / box.getDiameter());
        case 6 -> measures.vertices();
        default -> {
          Coordinate[] corners = shape.getCoordinates();
          Coordinate corner = corners[Math.min(index - 7, corners.length - 1)];
          yield step(corner.x - box.getMinX(), box.getWidth()) * (SIDE_STEPS + 1)
              + step(corner.y - box.getMinY(), box.getHeight());
        }
      };
    }

    static Geometry toShape(String type, long[] numbers, double unit) {
      double width = power(numbers[2]);
      double height = power(numbers[3]);
      Coordinate[] corners = new Coordinate[CORNERS];
      Arrays.setAll(
          corners,
          i -> {
            long across = numbers[7 + i] / (SIDE_STEPS + 1);
            long up = numbers[7 + i] % (SIDE_STEPS + 1);
            return new Coordinate(
                Geometries.clamp(numbers[0] * unit + width * across / SIDE_STEPS),
                Geometries.clamp(numbers[1] * unit + height * up / SIDE_STEPS));
          });
      return shape(
          corners,
          new Measures(
              type,
              power(numbers[4]) * width * height,
              power(numbers[5]) * Math.hypot(width, height),
              (int) numbers[6]));
    }

    private static long step(double offset, double side) {
      return side > 0 ? Math.round(SIDE_STEPS * offset / side) : 0;
    }

    private static long logarithm(double size) {
      return size > 0 ? Math.round(STEPS_PER_E * Math.log(Geometries.clamp(size))) : ZERO;
    }

    private static double power(long logarithm) {
      return Geometries.clamp(Math.exp(logarithm / STEPS_PER_E));
    }
  }
}

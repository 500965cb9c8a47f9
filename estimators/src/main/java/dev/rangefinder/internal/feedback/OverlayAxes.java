package dev.rangefinder.internal.feedback;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * The space in which an {@link Overlay} counts rows: the centre of a place, if any, and then some
 * numeric or time columns.
 *
 * @param places one place, or none
 * @param columns the ordinals of the columns, ascending
 * @param integerColumns for each column, whether it holds integers; a value v then spans v to v + 1
 * @param halfSize how far the place's geometries typically extend from their centres
 */
record OverlayAxes(
    List<Place> places, List<Integer> columns, List<Boolean> integerColumns, double halfSize) {
  /** With more, a few hundred queries say too little about any one spot. */
  static final int MAX_DIMENSIONS = 4;

  /** Returns the axes of a filter that has only numeric ranges and one condition on a place. */
  static Optional<OverlayAxes> of(Feedback result, List<Column> table) {
    List<Place> places = new ArrayList<>();
    List<Integer> columns = new ArrayList<>();
    for (Region part : result.region().conjuncts()) {
      if (part instanceof Region.Located located && places.isEmpty()) {
        places.add(located.place());
      } else if (part instanceof Region.Numbers numbers) {
        columns.add(numbers.column());
      } else {
        return Optional.empty();
      }
    }
    Collections.sort(columns);
    double halfSize = places.isEmpty() ? 0 : medianHalfSize(places.get(0), result.sample());
    return Optional.of(of(places, columns, table, halfSize))
        .filter(axes -> axes.dimensions() > 0 && axes.dimensions() <= MAX_DIMENSIONS);
  }

  private static OverlayAxes of(
      List<Place> places, List<Integer> columns, List<Column> table, double halfSize) {
    List<Boolean> integerColumns =
        columns.stream().map(column -> table.get(column).type() != ColumnType.REAL).toList();
    return new OverlayAxes(places, columns, integerColumns, halfSize);
  }

  private static double medianHalfSize(Place place, List<@Nullable Object[]> rows) {
    double[] halfSizes =
        rows.stream()
            .map(place::geometryOf)
            .filter(Objects::nonNull)
            .map(Geometry::getEnvelopeInternal)
            .mapToDouble(box -> (box.getWidth() + box.getHeight()) / 4)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return halfSizes.length == 0 ? 0 : halfSizes[halfSizes.length / 2];
  }

  int dimensions() {
    return firstColumnAxis() + columns.size();
  }

  int firstColumnAxis() {
    return 2 * places.size();
  }

  boolean isInteger(int axis) {
    return axis >= firstColumnAxis() && integerColumns.get(axis - firstColumnAxis());
  }

  boolean spansSameAs(OverlayAxes other) {
    return places.equals(other.places) && columns.equals(other.columns);
  }

  /** Returns where a row lies; a coordinate is NaN where its value is missing. */
  double[] point(@Nullable Object[] row) {
    double[] point = new double[dimensions()];
    Arrays.fill(point, Double.NaN);
    Geometry shape = places.isEmpty() ? null : places.get(0).geometryOf(row);
    if (shape != null && !shape.isEmpty()) {
      Coordinate centre = shape.getEnvelopeInternal().centre();
      point[0] = centre.x;
      point[1] = centre.y;
    }
    for (int axis = firstColumnAxis(); axis < point.length; axis++) {
      if (row[columns.get(axis - firstColumnAxis())] instanceof Number value) {
        point[axis] = value.doubleValue() + (isInteger(axis) ? 0.5 : 0);
      }
    }
    return point;
  }

  /** Returns how many rows have their centres in a box, going by an estimator of regions. */
  double rows(Box box, ToDoubleFunction<Region> estimator) {
    List<Region> parts = new ArrayList<>();
    // A window also counts the geometries that reach into it from outside.
    double centredShare = 1;
    for (Place place : places) {
      parts.add(
          new Region.Window(
              place,
              box.low(0),
              box.low(1),
              Math.nextDown(box.high(0)),
              Math.nextDown(box.high(1))));
      centredShare = 1 / (1 + 2 * halfSize / box.width(0)) / (1 + 2 * halfSize / box.width(1));
    }
    for (int axis = firstColumnAxis(); axis < dimensions(); axis++) {
      int column = columns.get(axis - firstColumnAxis());
      parts.add(Region.between(column, box.low(axis), Math.nextDown(box.high(axis))));
    }
    return Boxes.hasVolume(box) ? centredShare * estimator.applyAsDouble(Regions.allOf(parts)) : 0;
  }

  void write(ByteWriter out) {
    List<Integer> place = places.isEmpty() ? List.of() : places.get(0).columns();
    for (List<Integer> ordinals : List.of(place, columns)) {
      out.writeUnsigned(ordinals.size());
      ordinals.forEach(out::writeUnsigned);
    }
    out.writeDecimal(halfSize);
  }

  static OverlayAxes read(ByteReader in, List<Column> table) {
    List<Place> places =
        switch (in.readIndex(3)) {
          case 0 -> List.of();
          case 1 -> List.of(Place.of(readColumn(in, table, ColumnType.GEOMETRY::equals)));
          default ->
              List.of(
                  Place.of(
                      readColumn(in, table, ColumnType::isNumeric),
                      readColumn(in, table, ColumnType::isNumeric)));
        };
    List<Integer> columns = new ArrayList<>();
    for (long count = in.readAtMost(MAX_DIMENSIONS - 2L * places.size()); count > 0; count--) {
      columns.add(readColumn(in, table, type -> type.isOrdered() && type != ColumnType.TEXT));
    }
    OverlayAxes axes = of(places, columns, table, in.readDecimal());
    checkArgument(
        axes.dimensions() > 0 && axes.halfSize >= 0 && Double.isFinite(axes.halfSize),
        "a correction has impossible axes");
    return axes;
  }

  private static int readColumn(
      ByteReader in, List<Column> table, Predicate<ColumnType> isAllowed) {
    int ordinal = in.readIndex(table.size());
    checkArgument(
        isAllowed.test(table.get(ordinal).type()), "column %s has the wrong type", ordinal);
    return ordinal;
  }
}

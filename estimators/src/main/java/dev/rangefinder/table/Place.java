package dev.rangefinder.table;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Where a row lies in the plane: a geometry column, or two numeric columns read as a point. */
public sealed interface Place extends Serializable {
  /** The place held by a geometry column. */
  static Place of(int column) {
    return new Shape(column);
  }

  /** The point whose coordinates are two numeric columns. */
  static Place of(int x, int y) {
    return new Coordinates(x, y);
  }

  /** The ordinals of the columns that this place reads. */
  List<Integer> columns();

  /** Returns a row's geometry, or null if a column of this place is NULL. */
  @Nullable Geometry geometryOf(@Nullable Object[] row);

  /** A geometry column. */
  record Shape(int column) implements Place {
    @Override
    public List<Integer> columns() {
      return List.of(column);
    }

    @Override
    public @Nullable Geometry geometryOf(@Nullable Object[] row) {
      return (Geometry) row[column];
    }
  }

  /** Two numeric columns, as in {@code ST_Point(x, y)}. */
  record Coordinates(int x, int y) implements Place {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    @Override
    public List<Integer> columns() {
      return List.of(x, y);
    }

    @Override
    public @Nullable Geometry geometryOf(@Nullable Object[] row) {
      return row[x] instanceof Number east && row[y] instanceof Number north
          ? FACTORY.createPoint(new Coordinate(east.doubleValue(), north.doubleValue()))
          : null;
    }
  }
}

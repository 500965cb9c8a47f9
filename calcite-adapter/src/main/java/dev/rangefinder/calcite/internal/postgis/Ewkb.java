package dev.rangefinder.calcite.internal.postgis;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Writes PostGIS's hexadecimal EWKB. The writer of JTS 1.19 drops measures. */
final class Ewkb {
  private static final int HAS_Z = 0x80000000;
  private static final int HAS_M = 0x40000000;
  private static final int HAS_SRID = 0x20000000;

  /** In the order of their codes, which start at 1. */
  private static final List<String> KINDS =
      List.of(
          Geometry.TYPENAME_POINT,
          Geometry.TYPENAME_LINESTRING,
          Geometry.TYPENAME_POLYGON,
          Geometry.TYPENAME_MULTIPOINT,
          Geometry.TYPENAME_MULTILINESTRING,
          Geometry.TYPENAME_MULTIPOLYGON,
          Geometry.TYPENAME_GEOMETRYCOLLECTION);

  private final ByteArrayDataOutput out = ByteStreams.newDataOutput();
  private final boolean hasZ;
  private final boolean hasM;

  private Ewkb(boolean hasZ, boolean hasM) {
    this.hasZ = hasZ;
    this.hasM = hasM;
  }

  /** A shape with no SRID takes the column's, and an empty one takes its dimensions. */
  static String write(Geometry shape, DeclaredShapes column) {
    Ewkb writer =
        shape.isEmpty()
            ? new Ewkb(column.haveZ(), column.haveM())
            : new Ewkb(has(shape, Coordinate::getZ), has(shape, Coordinate::getM));
    writer.shape(shape, shape.getSRID() == 0 ? column.srid() : shape.getSRID());
    return HexFormat.of().formatHex(writer.out.toByteArray());
  }

  private static boolean has(Geometry shape, ToDoubleFunction<Coordinate> ordinate) {
    return !Arrays.stream(shape.getCoordinates()).mapToDouble(ordinate).allMatch(Double::isNaN);
  }

  private void shape(Geometry shape, int srid) {
    String kind =
        shape instanceof LineString ? Geometry.TYPENAME_LINESTRING : shape.getGeometryType();
    int flags = (hasZ ? HAS_Z : 0) | (hasM ? HAS_M : 0) | (srid == 0 ? 0 : HAS_SRID);
    out.writeByte(0); // Big-endian.
    out.writeInt(flags | (KINDS.indexOf(kind) + 1));
    if (srid != 0) {
      out.writeInt(srid);
    }
    if (shape instanceof Point point) {
      vertex(point.isEmpty() ? new Coordinate(Double.NaN, Double.NaN) : point.getCoordinate());
    } else if (shape instanceof LineString line) {
      vertices(line);
    } else if (shape instanceof Polygon polygon) {
      int rings = polygon.isEmpty() ? 0 : 1 + polygon.getNumInteriorRing();
      out.writeInt(rings);
      for (int i = 0; i < rings; i++) {
        vertices(i == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i - 1));
      }
    } else {
      out.writeInt(shape.getNumGeometries());
      for (int i = 0; i < shape.getNumGeometries(); i++) {
        shape(shape.getGeometryN(i), 0);
      }
    }
  }

  private void vertices(LineString line) {
    out.writeInt(line.getNumPoints());
    Arrays.stream(line.getCoordinates()).forEach(this::vertex);
  }

  private void vertex(Coordinate vertex) {
    out.writeDouble(vertex.getX());
    out.writeDouble(vertex.getY());
    if (hasZ) {
      out.writeDouble(vertex.getZ());
    }
    if (hasM) {
      out.writeDouble(vertex.getM());
    }
  }
}

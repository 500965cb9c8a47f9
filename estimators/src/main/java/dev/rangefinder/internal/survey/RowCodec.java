package dev.rangefinder.internal.survey;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.table.Column;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** Packs a row into bytes, which take a fraction of the heap that its objects do. */
record RowCodec(List<Column> columns) implements Serializable {
  /** A geometry with more vertices is simplified, so that one row cannot crowd out a sample. */
  private static final int MAX_VERTICES = 50_000;

  private static final GeometryFactory FACTORY = new GeometryFactory();

  byte[] pack(@Nullable Object[] row) {
    ByteWriter out = new ByteWriter();
    for (int i = 0; i < row.length; i++) {
      Object value = row[i];
      out.writeByte(value == null ? 0 : 1);
      if (value != null) {
        switch (columns.get(i).type()) {
          case REAL -> out.writeDouble(((Number) value).doubleValue());
          case BOOLEAN -> out.writeByte((Boolean) value ? 1 : 0);
          case TEXT -> out.writeString((String) value);
          case GEOMETRY -> out.writeBytes(pack((Geometry) value));
          case OTHER -> out.writeSigned(Hashes.ofOther(value));
          default -> out.writeSigned(((Number) value).longValue());
        }
      }
    }
    return out.toBytes();
  }

  private static byte[] pack(Geometry geometry) {
    if (!Geometries.isLocated(geometry)) {
      return new byte[0];
    } else if (geometry instanceof Point point) {
      return new ByteWriter().writeDouble(point.getX()).writeDouble(point.getY()).toBytes();
    }
    Geometry small = geometry;
    double tolerance = geometry.getEnvelopeInternal().getDiameter() / MAX_VERTICES;
    while (small.getNumPoints() > MAX_VERTICES && Double.isFinite(tolerance)) {
      DouglasPeuckerSimplifier simplifier = new DouglasPeuckerSimplifier(small);
      simplifier.setEnsureValid(false);
      simplifier.setDistanceTolerance(tolerance);
      Geometry smaller = simplifier.getResultGeometry();
      if (smaller.isEmpty() || smaller.getNumPoints() == small.getNumPoints()) {
        break;
      }
      small = smaller;
      tolerance *= 4;
    }
    return new WKBWriter().write(small);
  }

  /** Unpacks a row; without {@code withGeometry}, geometries are left NULL to save time. */
  @Nullable Object[] unpack(byte[] bytes, boolean withGeometry) {
    ByteReader in = new ByteReader(bytes);
    @Nullable Object[] row = new Object[columns.size()];
    for (int i = 0; i < row.length; i++) {
      if (in.readByte() != 0) {
        row[i] =
            switch (columns.get(i).type()) {
              case REAL -> in.readDouble();
              case BOOLEAN -> in.readByte() != 0;
              case TEXT -> in.readString();
              case GEOMETRY -> {
                byte[] geometry = in.readBytes();
                yield withGeometry ? unpackGeometry(geometry) : null;
              }
              default -> in.readSigned();
            };
      }
    }
    return row;
  }

  private static Geometry unpackGeometry(byte[] bytes) {
    if (bytes.length == 0) {
      return FACTORY.createPoint();
    } else if (bytes.length == 2 * Double.BYTES) {
      // No well-known binary has this length.
      ByteBuffer point = ByteBuffer.wrap(bytes);
      return FACTORY.createPoint(new Coordinate(point.getDouble(), point.getDouble()));
    }
    try {
      return new WKBReader(FACTORY).read(bytes);
    } catch (ParseException e) {
      throw new IllegalStateException(e);
    }
  }
}

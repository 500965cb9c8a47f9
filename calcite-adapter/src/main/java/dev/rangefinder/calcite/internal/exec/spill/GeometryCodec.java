package dev.rangefinder.calcite.internal.exec.spill;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequenceFactory;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.MultiLineString;
import org.locationtech.jts.geom.MultiPoint;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;

/**
 * Writes geometries and reads them back exactly. WKB would not do: it loses measures, the
 * difference of a ring from a line, and the precision model.
 */
final class GeometryCodec {
  private static final List<Class<?>> CLASSES =
      List.of(
          Point.class,
          LineString.class,
          LinearRing.class,
          Polygon.class,
          MultiPoint.class,
          MultiLineString.class,
          MultiPolygon.class,
          GeometryCollection.class);

  /** Readers make a factory for each geometry, so they are told apart by their settings. */
  private record Settings(
      PrecisionModel precision, int srid, CoordinateSequenceFactory sequences) {}

  private final List<Settings> settings = new ArrayList<>();
  private final List<GeometryFactory> factories = new ArrayList<>();

  /** Whether a geometry is of JTS's own classes, and carries no object of a user's. */
  static boolean canWrite(Geometry shape) {
    return CLASSES.contains(shape.getClass())
        && shape.getUserData() == null
        && (!(shape instanceof GeometryCollection)
            || IntStream.range(0, shape.getNumGeometries())
                .allMatch(part -> canWrite(shape.getGeometryN(part))));
  }

  void write(Geometry shape, DataOutput out) throws IOException {
    out.writeByte(CLASSES.indexOf(shape.getClass()));
    out.writeInt(numberOf(shape.getFactory()));
    out.writeInt(shape.getSRID());
    if (shape instanceof Point point) {
      write(point.getCoordinateSequence(), out);
    } else if (shape instanceof LineString line) {
      write(line.getCoordinateSequence(), out);
    } else if (shape instanceof Polygon polygon) {
      write(polygon.getExteriorRing(), out);
      writeParts(polygon.getNumInteriorRing(), polygon::getInteriorRingN, out);
    } else {
      writeParts(shape.getNumGeometries(), shape::getGeometryN, out);
    }
  }

  Geometry read(DataInput in) throws IOException {
    String type = CLASSES.get(in.readByte()).getSimpleName();
    GeometryFactory factory = factories.get(in.readInt());
    int srid = in.readInt();
    Geometry shape =
        switch (type) {
          case "Point" -> factory.createPoint(readSequence(factory, in));
          case "LineString" -> factory.createLineString(readSequence(factory, in));
          case "LinearRing" -> factory.createLinearRing(readSequence(factory, in));
          case "Polygon" ->
              factory.createPolygon((LinearRing) read(in), readParts(LinearRing[]::new, in));
          case "MultiPoint" -> factory.createMultiPoint(readParts(Point[]::new, in));
          case "MultiLineString" -> factory.createMultiLineString(readParts(LineString[]::new, in));
          case "MultiPolygon" -> factory.createMultiPolygon(readParts(Polygon[]::new, in));
          default -> factory.createGeometryCollection(readParts(Geometry[]::new, in));
        };
    shape.setSRID(srid);
    return shape;
  }

  private int numberOf(GeometryFactory factory) {
    Settings own =
        new Settings(
            factory.getPrecisionModel(), factory.getSRID(), factory.getCoordinateSequenceFactory());
    if (!settings.contains(own)) {
      settings.add(own);
      factories.add(factory);
    }
    return settings.indexOf(own);
  }

  private void writeParts(int count, IntFunction<Geometry> parts, DataOutput out)
      throws IOException {
    out.writeInt(count);
    for (int i = 0; i < count; i++) {
      write(parts.apply(i), out);
    }
  }

  private <G extends Geometry> G[] readParts(IntFunction<G[]> newArray, DataInput in)
      throws IOException {
    G[] parts = newArray.apply(in.readInt());
    Geometry[] slots = parts;
    for (int i = 0; i < parts.length; i++) {
      slots[i] = read(in);
    }
    return parts;
  }

  private static void write(CoordinateSequence points, DataOutput out) throws IOException {
    int dimension = points.getDimension();
    out.writeInt(points.size());
    out.writeByte(dimension);
    out.writeByte(points.getMeasures());
    ByteBuffer bytes = ByteBuffer.allocate(points.size() * dimension * Double.BYTES);
    for (int i = 0; i < points.size() * dimension; i++) {
      bytes.putDouble(points.getOrdinate(i / dimension, i % dimension));
    }
    out.write(bytes.array());
  }

  private static CoordinateSequence readSequence(GeometryFactory factory, DataInput in)
      throws IOException {
    int size = in.readInt();
    int dimension = in.readByte();
    CoordinateSequence points =
        factory.getCoordinateSequenceFactory().create(size, dimension, in.readByte());
    ByteBuffer bytes = ByteBuffer.allocate(size * dimension * Double.BYTES);
    in.readFully(bytes.array());
    for (int i = 0; i < size * dimension; i++) {
      points.setOrdinate(i / dimension, i % dimension, bytes.getDouble());
    }
    return points;
  }
}

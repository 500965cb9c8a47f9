package dev.rangefinder.flink.internal.job;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.io.WKTReader;

/** Reads the geometries of a table, whose classes may come from a JTS in the user's own jar. */
public final class RawGeometries {
  private static final Pattern SRID = Pattern.compile("(?i)^\\s*SRID=\\d+;");

  private RawGeometries() {}

  /** Whether a class is a JTS geometry, in any class loader. */
  public static boolean isGeometry(Class<?> type) {
    return baseOf(type) != null;
  }

  /** Reads a geometry, WKB, or WKT or hexadecimal WKB in a text. */
  static Geometry of(Object value) throws ParseException {
    if (value instanceof Geometry geometry) {
      return geometry;
    } else if (value instanceof String text) {
      // WKB starts with its byte order, 00 or 01.
      return text.startsWith("0")
          ? of(WKBReader.hexToBytes(text))
          : new WKTReader().read(SRID.matcher(text).replaceFirst(""));
    }
    return new WKBReader().read(value instanceof byte[] bytes ? bytes : bytesOf(value));
  }

  private static byte[] bytesOf(Object foreign) {
    try {
      Class<?> writer =
          Class.forName(WKBWriter.class.getName(), true, foreign.getClass().getClassLoader());
      return (byte[])
          writer
              .getMethod("write", baseOf(foreign.getClass()))
              .invoke(writer.getConstructor().newInstance(), foreign);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("it is a " + foreign.getClass().getName(), e);
    }
  }

  private static @Nullable Class<?> baseOf(@Nullable Class<?> type) {
    return type == null || type.getName().equals(Geometry.class.getName())
        ? type
        : baseOf(type.getSuperclass());
  }
}

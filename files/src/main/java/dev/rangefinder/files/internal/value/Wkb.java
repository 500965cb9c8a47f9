package dev.rangefinder.files.internal.value;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBConstants;
import org.locationtech.jts.io.WKBReader;

/** Geometries as well-known binary: plain, ISO or PostGIS's extended form. */
public final class Wkb {
  /** The byte order, the type, and the first count or part of a coordinate. */
  private static final int HEAD_BYTES = 9;

  /** Real collections nest two or three deep, and JTS recurses without limit. */
  static final int DEEPEST_NESTING = 64;

  static final String TOO_DEEP = "it nests deeper than " + DEEPEST_NESTING;

  private static final int EXTENDED_Z = 0x80000000;
  private static final int EXTENDED_M = 0x40000000;
  private static final int EXTENDED_SRID = 0x20000000;

  /** ISO's form adds this to the type for Z, twice this for M, and three times for both. */
  private static final int ISO_STEP = 1000;

  private Wkb() {}

  /** Whether bytes start as a geometry does. The rest is checked when it is read. */
  public static boolean resembles(byte[] bytes) {
    return bytes.length >= HEAD_BYTES
        && GeometryText.resembles(HexFormat.of().formatHex(bytes, 0, HEAD_BYTES));
  }

  /** Returns the geometry, or throws {@link IllegalArgumentException} with the cause. */
  public static Geometry read(byte[] bytes) {
    try {
      ByteBuffer rest = ByteBuffer.wrap(bytes);
      skipGeometry(rest, 1);
      checkArgument(!rest.hasRemaining(), "more bytes follow the geometry");
      return new WKBReader(GeometryText.FACTORY).read(bytes);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("the geometry is cut off", e);
    } catch (ParseException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Walks over a geometry, so that JTS gets only one whose depth and counts are sound. */
  private static void skipGeometry(ByteBuffer bytes, int depth) {
    checkArgument(depth <= DEEPEST_NESTING, TOO_DEEP);
    byte order = bytes.get();
    checkArgument(order == 0 || order == 1, "this is not WKB");
    int code = bytes.order(order == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getInt();
    int iso = (code & 0xffff) / ISO_STEP;
    boolean hasZ = (code & EXTENDED_Z) != 0 || iso == 1 || iso == 3;
    boolean hasM = (code & EXTENDED_M) != 0 || iso == 2 || iso == 3;
    long vertex = (long) Double.BYTES * (2 + (hasZ ? 1 : 0) + (hasM ? 1 : 0));
    skip(bytes, (code & EXTENDED_SRID) != 0 ? Integer.BYTES : 0);
    int type = (code & 0xffff) % ISO_STEP;
    switch (type) {
      case WKBConstants.wkbPoint -> skip(bytes, vertex);
      case WKBConstants.wkbLineString -> skip(bytes, vertex * count(bytes));
      case WKBConstants.wkbPolygon -> {
        for (long rings = count(bytes); rings > 0; rings--) {
          skip(bytes, vertex * count(bytes));
        }
      }
      case WKBConstants.wkbMultiPoint,
          WKBConstants.wkbMultiLineString,
          WKBConstants.wkbMultiPolygon,
          WKBConstants.wkbGeometryCollection -> {
        for (long members = count(bytes); members > 0; members--) {
          skipGeometry(bytes, depth + 1);
        }
      }
      default ->
          throw new IllegalArgumentException(
              "WKB's type " + type + " is not read; make curves and surfaces linear first");
    }
  }

  private static long count(ByteBuffer bytes) {
    return Integer.toUnsignedLong(bytes.getInt());
  }

  private static void skip(ByteBuffer bytes, long count) {
    if (count > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    bytes.position(bytes.position() + (int) count);
  }
}

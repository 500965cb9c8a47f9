package dev.rangefinder.calcite.internal.exec.spill;

import com.google.common.base.CharMatcher;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Writes the values of a running plan, and reads them back exactly as they were. A value of any
 * other class stays in memory, and only its number is written.
 */
final class ValueCodec {
  private enum Tag {
    NULL,
    BOOLEAN,
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    DECIMAL,
    TEXT,
    BINARY,
    ARRAY,
    LIST,
    MAP,
    GEOMETRY,
    SERIALIZED,
    KEPT
  }

  private static final List<Tag> TAGS = List.of(Tag.values());
  private static final Map<Class<?>, Tag> TAGS_BY_CLASS =
      Map.ofEntries(
          Map.entry(Boolean.class, Tag.BOOLEAN),
          Map.entry(Byte.class, Tag.BYTE),
          Map.entry(Short.class, Tag.SHORT),
          Map.entry(Integer.class, Tag.INT),
          Map.entry(Long.class, Tag.LONG),
          Map.entry(Float.class, Tag.FLOAT),
          Map.entry(Double.class, Tag.DOUBLE),
          Map.entry(BigDecimal.class, Tag.DECIMAL),
          Map.entry(String.class, Tag.TEXT),
          Map.entry(ByteString.class, Tag.BINARY),
          Map.entry(Object[].class, Tag.ARRAY),
          Map.entry(ArrayList.class, Tag.LIST),
          Map.entry(Arrays.asList().getClass(), Tag.LIST),
          Map.entry(LinkedHashMap.class, Tag.MAP),
          Map.entry(java.util.Date.class, Tag.SERIALIZED),
          Map.entry(java.sql.Date.class, Tag.SERIALIZED),
          Map.entry(Time.class, Tag.SERIALIZED),
          Map.entry(Timestamp.class, Tag.SERIALIZED),
          Map.entry(java.util.UUID.class, Tag.SERIALIZED),
          Map.entry(byte[].class, Tag.SERIALIZED));

  private static final CharMatcher SURROGATES =
      CharMatcher.inRange(Character.MIN_SURROGATE, Character.MAX_SURROGATE);

  private final GeometryCodec geometries = new GeometryCodec();
  private final List<Object> kept = new ArrayList<>();

  void write(@Nullable Object value, DataOutput out) throws IOException {
    if (value == null) {
      out.writeByte(Tag.NULL.ordinal());
      return;
    }
    Tag tag = tagOf(value);
    out.writeByte(tag.ordinal());
    switch (tag) {
      case BOOLEAN -> out.writeBoolean((Boolean) value);
      case BYTE -> out.writeByte((Byte) value);
      case SHORT -> out.writeShort((Short) value);
      case INT -> out.writeInt((Integer) value);
      case LONG -> out.writeLong((Long) value);
      case FLOAT -> out.writeFloat((Float) value);
      case DOUBLE -> out.writeDouble((Double) value);
      case DECIMAL, TEXT -> writeBytes(value.toString().getBytes(StandardCharsets.UTF_8), out);
      case BINARY -> writeBytes(((ByteString) value).getBytes(), out);
      case SERIALIZED -> writeBytes(serialized(value), out);
      case ARRAY -> writeAll(Arrays.asList((Object[]) value), out);
      case LIST -> writeAll((List<?>) value, out);
      case MAP -> {
        writeAll(((Map<?, ?>) value).keySet(), out);
        writeAll(((Map<?, ?>) value).values(), out);
      }
      case GEOMETRY -> geometries.write((Geometry) value, out);
      default -> {
        out.writeInt(kept.size());
        kept.add(value);
      }
    }
  }

  @Nullable Object read(DataInput in) throws IOException {
    return switch (TAGS.get(in.readByte())) {
      case NULL -> null;
      case BOOLEAN -> in.readBoolean();
      case BYTE -> in.readByte();
      case SHORT -> in.readShort();
      case INT -> in.readInt();
      case LONG -> in.readLong();
      case FLOAT -> in.readFloat();
      case DOUBLE -> in.readDouble();
      case DECIMAL -> new BigDecimal(readText(in));
      case TEXT -> readText(in);
      case BINARY -> new ByteString(readBytes(in));
      case SERIALIZED -> deserialized(readBytes(in));
      case ARRAY -> readAll(in);
      case LIST -> Arrays.asList(readAll(in));
      case MAP -> {
        @Nullable Object[] keys = readAll(in);
        @Nullable Object[] values = readAll(in);
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        for (int i = 0; i < keys.length; i++) {
          map.put(keys[i], values[i]);
        }
        yield map;
      }
      case GEOMETRY -> geometries.read(in);
      case KEPT -> kept.get(in.readInt());
    };
  }

  private static Tag tagOf(Object value) {
    if (value instanceof Geometry shape && GeometryCodec.canWrite(shape)) {
      return Tag.GEOMETRY;
    }
    // UTF-8 would lose half of a surrogate pair.
    return value instanceof String text && SURROGATES.matchesAnyOf(text)
        ? Tag.SERIALIZED
        : TAGS_BY_CLASS.getOrDefault(value.getClass(), Tag.KEPT);
  }

  private void writeAll(Collection<?> values, DataOutput out) throws IOException {
    out.writeInt(values.size());
    for (Object value : values) {
      write(value, out);
    }
  }

  private @Nullable Object[] readAll(DataInput in) throws IOException {
    @Nullable Object[] values = new Object[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = read(in);
    }
    return values;
  }

  private static void writeBytes(byte[] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  private static byte[] serialized(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  /** The bytes are our own, from a file that only this process has open. */
  private static Object deserialized(byte[] bytes) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }

  private static String readText(DataInput in) throws IOException {
    return new String(readBytes(in), StandardCharsets.UTF_8);
  }
}

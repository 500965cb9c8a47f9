package dev.rangefinder.calcite.internal.exec.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.ByteString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.io.WKTWriter;

/** Rows come back from the file as they went in. */
class RowBufferTest {
  private static Object[] throughFile(Object... row) {
    try (RowBuffer buffer = new RowBuffer(0)) {
      buffer.add(row);
      buffer.read().next();
      RowSource again = buffer.read();
      Object[] read = again.next();
      assertThat(again.next()).isNull();
      assertThat(read).isNotSameAs(row);
      return read;
    }
  }

  @Test
  void aShapeThatManyRowsShareTakesItsRoomOnce() {
    Geometry disc = new GeometryFactory().createPoint(new Coordinate(0, 0)).buffer(1, 250);
    Object[] copied = {disc.copy()};
    try (RowBuffer buffer = new RowBuffer(3 * RowSizes.of(disc) / 2)) {
      IntStream.range(0, 100).forEach(id -> buffer.add(new Object[] {disc}));
      buffer.add(copied);
      RowSource rows = buffer.read();

      IntStream.range(0, 100).forEach(id -> assertThat(rows.next()[0]).isSameAs(disc));
      assertThat(rows.next()).isNotSameAs(copied).isEqualTo(copied);
    }
  }

  @Test
  void keepsEveryValueAndItsClass() {
    Object[] row = {
      null,
      true,
      (byte) -1,
      (short) 2,
      3,
      4L,
      -0.0f,
      Double.NaN,
      new BigDecimal("1.500"),
      new BigDecimal("1E+3"),
      "",
      "\u00e9\u20ac\0",
      "\ud83d \u20ac\0".repeat(30_000),
      new ByteString(new byte[] {0, -1}),
      Arrays.asList(1, null, Arrays.asList("a")),
      new LinkedHashMap<>(Map.of("k", 1L)),
      new Object[] {1, "nested"},
      Timestamp.valueOf("2020-01-01 00:00:00.123456789"),
      new java.util.UUID(1, 2),
      new byte[] {1},
      new Object()
    };
    assertThat(throughFile(row)).isEqualTo(row);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POINT EMPTY",
        "POINT ZM(1 2 3 4)",
        "LINESTRING M(0 0 1, 0.1 0.30000000000000004 2)",
        "LINEARRING (0 0, 1 0, 1 1, 0 0)",
        "POLYGON EMPTY",
        "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1)))",
        "GEOMETRYCOLLECTION (MULTIPOINT ((1 1)), MULTILINESTRING ((0 0, 1 1)))"
      })
  void keepsGeometriesExactly(String wkt) throws org.locationtech.jts.io.ParseException {
    Geometry shape = new WKTReader().read(wkt);
    shape.setSRID(4326);
    Geometry read = (Geometry) throughFile(shape)[0];
    assertThat((Object) read).isNotSameAs(shape).isEqualTo(shape);
    assertThat(read.getSRID()).isEqualTo(4326);
    assertThat(new WKTWriter(4).write(read)).isEqualTo(new WKTWriter(4).write(shape));
  }
}

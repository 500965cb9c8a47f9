package dev.rangefinder.files.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.io.WKTReader;

class NotationTest {
  private static Notation notationOf(String text) {
    return Notation.first(Notation.fitting(text));
  }

  private static Object read(String text) {
    return notationOf(text).read(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "00501",
        "-007",
        "+4930123456",
        "555 123 456",
        "12E345",
        "1.2.3",
        "1_000",
        "0x1F",
        "1d",
        "9223372036854775808",
        "2023-02-30",
        "25:00",
        "1.2.24",
        "09:00-17:00",
        "Route 66 West 12",
        "Point (Pleasant)",
        "1,23,4"
      })
  void codesAndNearMissesStayText(String text) {
    assertThat(notationOf(text)).isEqualTo(Notation.TEXT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-1.5|-1.5", ".5|0.5", "1e3|1000", "2.5E-2|0.025", "1,234.5|1234.5", "1.234,5|1234.5",
        "1 234,5|1234.5", "1\u00a0234|1234", "12,5|12.5", "\u22123.75|-3.75", "-inf|-Infinity",
            "+2.5|2.5"
      })
  void readsNumbers(String text, double value) {
    assertThat(read(text)).isEqualTo(value);
  }

  @Test
  void keepsEveryDigitOfAnInteger() {
    assertThat(read("9223372036854775807")).isEqualTo(Long.MAX_VALUE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-31 15:04:00",
        "2024-01-31T15:04:00Z",
        "2024-01-31 17:04:00.000+02",
        "2024/1/31 15:04",
        "31.01.2024 15:04",
        "31/01/2024 15:04:00",
        "1/31/2024 3:04 PM",
        "31-Jan-2024 15:04",
        "January 31, 2024 3:04pm",
        "31-Jan-24 15:04",
        "1/31/24 15:04",
        "Wed, 31 Jan 2024 15:04:00 GMT",
        "2024-02-01T00:34:00+09:30"
      })
  void readsOneMomentInAnySpelling(String text) {
    assertThat(read(text)).isEqualTo(Instant.parse("2024-01-31T15:04:00Z").toEpochMilli());
  }

  @Test
  void readsDatesAsDaysAndTimesAsMilliseconds() {
    assertThat(read("1969-12-31")).isEqualTo(-1);
    assertThat(read("12:00:01.5 am")).isEqualTo(1500);
    assertThat(read("01:00:00+02")).isEqualTo(23 * 3_600_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POINT (-0.1 2)",
        "POINT(1e3 2E-2)",
        "point z (1 2 3)",
        "POINT EMPTY",
        "LINESTRING (0 0,1 1.25)",
        "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1))",
        "MULTIPOINT (1 2, 3 4)",
        "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))",
        "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), EMPTY)",
        "GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 1 1))"
      })
  void readsGeometriesAsJtsDoes(String wkt) throws ParseException {
    Geometry expected = new WKTReader().read(wkt);
    assertThat(read(wkt)).isEqualTo(expected);
    assertThat(((Geometry) read("SRID=4326;" + wkt)).getSRID()).isEqualTo(4326);
    for (int byteOrder = 1; byteOrder <= 2; byteOrder++) {
      String hex = WKBWriter.toHex(new WKBWriter(2, byteOrder, byteOrder == 2).write(expected));
      assertThat(read(hex)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POINT (1 2) POINT (3 4)",
        "POINT (12)",
        "POINT (1-2 3)",
        "POLYGON ((0 0, 1 0, 1 1))",
        "LINESTRING (0 0, 1 1",
        "01020000000000FF7F0000",
        "0101000000000000000000F03",
        "0101000000000000000000F03F000000000000004000",
        "{\"type\": \"Point\", \"coordinates\": [1, 2]} x"
      })
  void refusesBrokenGeometries(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> read(text));
  }
}

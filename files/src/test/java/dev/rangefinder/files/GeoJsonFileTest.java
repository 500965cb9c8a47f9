package dev.rangefinder.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.ColumnType;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeoJsonFileTest extends FileFixture {
  private static final String FIRST =
      """
      {"type": "Feature", "id": 7, "properties": {"zip": "02345", "size": 1, "day": "1970-01-03"},
       "geometry": {"type": "Point", "coordinates": [1, 2.5]}}""";
  private static final String SECOND =
      """
      {"geometry": null, "properties": {"size": 2.5, "tags": ["a"]}, "type": "Feature"}""";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"type\": \"FeatureCollection\", \"features\": [%s, %s]}",
        "\ufeff{\"bbox\": [0, 0, 1, 1], \"features\": [%s, %s], \"crs\": {\"type\": \"name\"}}",
        "%s\n%s\n",
        "\u001e%s\n\u001e%s\n",
        "[%s, %s]"
      })
  void collectionsAndSequencesGiveOneTable(String layout) {
    assertThat(linesOf(open(layout.formatted(FIRST, SECOND))))
        .containsExactly(
            "[id INTEGER, zip TEXT, size REAL, day DATE, tags TEXT, geom GEOMETRY]",
            "[7, 02345, 1.0, 2, null, POINT (1 2.5)]",
            "[null, null, 2.5, null, [\"a\"], null]");
  }

  @Test
  void aJsonFileIsNeverReadAsCsv() {
    Path file =
        write("t.geojson", ("Copied from the web\n" + FIRST).getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> DataFiles.open(file)).hasMessageContaining("line 1: this is not JSON");
  }

  private static String features(String... values) {
    return Stream.of(values)
        .map("{\"type\": \"Feature\", \"properties\": {\"p\": %s}}\n"::formatted)
        .collect(Collectors.joining());
  }

  @Test
  void aStrayStringAmongNumbersIsNamed() {
    DataFile file = open(features("1", "2.5", "\"many\""));
    assertThat(linesOf(file)).startsWith("[p TEXT, geom GEOMETRY]").endsWith("[many, null]");
    assertThat(file.warnings())
        .singleElement()
        .asString()
        .contains("line 3, column p: 'many'", "--null many");
  }

  @Test
  void datesWithTwoReadingsAreSettledOrStayText() {
    String open = features("\"01/02/1970\"");
    assertThat(linesOf(open(open + features("\"13/01/1970\"")))).contains("[31, null]");
    assertThat(linesOf(open(open, new ReadOptions(null, null, ReadOptions.DateOrder.MDY))))
        .endsWith("[1, null]");
    assertThat(linesOf(open(open))).endsWith("[01/02/1970, null]");
    assertThat(open(open).warnings()).singleElement().asString().contains("--date-order");
  }

  @Test
  void aFeatureMayHaveMembersOfItsOwn() {
    assertThat(linesOf(open(FIRST.replace("\"id\"", "\"coordinates\": [0, 0], \"id\""))))
        .isEqualTo(linesOf(open(FIRST)));
  }

  @Test
  void ordinatesMayBeQuoted() {
    assertThat(linesOf(open(FIRST.replace("[1, 2.5]", "[\"1\", \"2.5\"]"))))
        .isEqualTo(linesOf(open(FIRST)));
    assertThatThrownBy(() -> linesOf(open(FIRST.replace("2.5", "\"2,5\""))))
        .hasMessageContaining("expected a position");
  }

  @Test
  void quotedNumbersFollowTheRulesForCsv() {
    assertThat(linesOf(open(features("\"900\"", "\"1,200.5\"", "\"\"", "\"n/a\"", "3"))))
        .containsExactly(
            "[p REAL, geom GEOMETRY]",
            "[900.0, null]",
            "[1200.5, null]",
            "[null, null]",
            "[null, null]",
            "[3.0, null]");
    assertThat(linesOf(open(features("\"12\""), declaring("P", ColumnType.TEXT))))
        .startsWith("[p TEXT, geom GEOMETRY]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"features\": [], \"type\": \"Feature\"",
        "\"type\": \"Feature\", \"features\": [1]"
      })
  void aMemberNamedFeaturesMakesNoCollection(String members) {
    assertThat(linesOf(open("{" + members + ", \"properties\": {\"p\": 1}}\n" + features("2"))))
        .endsWith("[1, null]", "[2, null]");
  }

  @Test
  void aLimitIsNamedAsOne() {
    assertThatThrownBy(() -> open(features("1", "[".repeat(5000))))
        .hasMessageContainingAll("line 2: this is past a limit", "1000");
  }

  @Test
  void aBareGeometryIsARow() {
    String collection =
        """
        {"type": "GeometryCollection", "geometries": [
          {"type": "MultiPolygon", "coordinates": [[[[0, 0], [1, 0], [1, 1], [0, 0]]]]},
          {"type": "LineString", "coordinates": []}]}""";
    assertThat(linesOf(open(collection)))
        .endsWith("[GEOMETRYCOLLECTION (MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0))), LINESTRING EMPTY)]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"type": "Point", "coordinates": [1, null]} | line 3, column geom: expected a position
          {"type": "Circle", "coordinates": [1, 2]}   | line 3, column geom: 'Circle' is not a type
          {"name": "package"}                         | line 3: expected a GeoJSON object
          {"type": "FeatureCollection", "features": [ | line 3: this is not JSON
          """)
  void aFaultNamesItsPlace(String text, String message) {
    assertThatThrownBy(() -> linesOf(open(FIRST + "\n" + text))).hasMessageContaining(message);
  }
}

package dev.rangefinder.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.ColumnType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class GeoPackageTest extends FileFixture {
  private static final String POINT = "0101000000000000000000F03F0000000000000040";

  private Path geoPackage(String... more) throws SQLException {
    Path file = folder.resolve("the town?.gpkg");
    List<String> statements =
        new ArrayList<>(
            List.of(
                "CREATE TABLE gpkg_contents (table_name TEXT, data_type TEXT)",
                "CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT)",
                "INSERT INTO gpkg_contents VALUES ('shops', 'features'), ('a \"b\"', 'attributes'), ('map', 'tiles')",
                "INSERT INTO gpkg_geometry_columns VALUES ('shops', 'shape')",
                "CREATE TABLE shops (fid INTEGER PRIMARY KEY, shape POINT, name TEXT(9), open BOOLEAN, size FLOAT, day DATE, at DATETIME, raw BLOB)",
                "INSERT INTO shops VALUES (1, X'47500001E6100000"
                    + POINT
                    + "', '007', 1, 2, '1970-01-03', '1970-01-01T00:00:01.500Z', X'0A')",
                "INSERT INTO shops (shape) VALUES (X'47500003E6100000"
                    + "00".repeat(32)
                    + POINT
                    + "'), (NULL)",
                "CREATE VIEW \"a \"\"b\"\"\" AS SELECT fid * 1.5 AS x FROM shops WHERE fid = 1"));
    statements.addAll(List.of(more));
    try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
        Statement statement = database.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
    return file;
  }

  private DataFile table(String name) {
    return DataFiles.tablesIn(List.of(folder)).get(name).open(ReadOptions.NONE);
  }

  @Test
  void eachLayerIsATableAndNothingIsWritten() throws SQLException, IOException {
    Path file = geoPackage("PRAGMA journal_mode = WAL");
    byte[] before = Files.readAllBytes(file);
    assertThat(DataFiles.tablesIn(List.of(folder))).containsOnlyKeys("shops", "a \"b\"");
    assertThat(table("shops").rowCount()).isEqualTo(3);
    assertThat(linesOf(table("shops")))
        .containsExactly(
            "[fid INTEGER, shape GEOMETRY, name TEXT, open BOOLEAN, size REAL, day DATE, at TIMESTAMP, raw OTHER]",
            "[1, POINT (1 2), 007, true, 2.0, 2, 1500, 0a]",
            "[2, POINT (1 2), null, null, null, null, null, null]",
            "[3, null, null, null, null, null, null, null]");
    assertThat(linesOf(table("a \"b\""))).containsExactly("[x REAL]", "[1.5]");
    assertThat(file).hasBinaryContent(before);
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void aGeometryAsTextIsWkt() throws SQLException {
    geoPackage();
    DataFile shops =
        DataFiles.tablesIn(List.of(folder)).get("shops").open(declaring("shape", ColumnType.TEXT));
    assertThat(linesOf(shops).get(1)).startsWith("[1, POINT (1 2), ");
  }

  @Test
  void aValueOfAnotherTypeIsNamed() throws SQLException {
    geoPackage("UPDATE shops SET size = 'big' WHERE fid = 2");
    assertThatThrownBy(() -> linesOf(table("shops")))
        .hasMessageContaining("gpkg, layer shops, row 2, column size: cannot read");
  }

  @Test
  void aDamagedFileFailsOnlyWhenItIsUsed() throws SQLException, IOException {
    byte[] whole = Files.readAllBytes(geoPackage());
    write("cut.gpkg", Arrays.copyOf(whole, whole.length - 100));
    write("text.gpkg", "a,b".getBytes(UTF_8));
    Arrays.fill(whole, 100, 200, (byte) -1);
    write("bad.gpkg", whole);
    assertThat(table("shops").rowCount()).isEqualTo(3);
    assertThatThrownBy(() -> table("cut"))
        .hasMessageEndingWith("cut.gpkg: the GeoPackage is cut off");
    assertThatThrownBy(() -> table("text"))
        .hasMessageEndingWith("text.gpkg: this is not a GeoPackage");
    assertThatThrownBy(() -> table("bad"))
        .hasMessageContaining("bad.gpkg: the GeoPackage is damaged");
  }
}

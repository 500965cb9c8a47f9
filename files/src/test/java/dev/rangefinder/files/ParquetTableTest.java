package dev.rangefinder.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.table.ColumnType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads files that Parquet's own writer has made. */
class ParquetTableTest extends FileFixture {
  private static final Binary POINT =
      Binary.fromConstantByteArray(
          HexFormat.of().parseHex("0101000000000000000000F03F0000000000000040"));

  private UnaryOperator<ExampleParquetWriter.Builder> settings = builder -> builder;

  private Path parquet(String name, String fields, int rows, ObjIntConsumer<Group> fill)
      throws IOException {
    return parquet(
        name, MessageTypeParser.parseMessageType("message m {" + fields + "}"), rows, fill);
  }

  private Path parquet(String name, MessageType schema, int rows, ObjIntConsumer<Group> fill)
      throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (ParquetWriter<Group> writer =
        settings
            .apply(
                ExampleParquetWriter.builder(new LocalOutputFile(file))
                    .withConf(new PlainParquetConfiguration())
                    .withType(schema))
            .build()) {
      for (int i = 0; i < rows; i++) {
        Group row = new SimpleGroup(schema);
        fill.accept(row, i);
        writer.write(row);
      }
    }
    return file;
  }

  private void encodeAs(String encoding) {
    String geo =
        "{\"version\": \"1.1.0\", \"columns\": {\"g\": {\"encoding\": \"" + encoding + "\"}}}";
    settings = builder -> builder.withExtraMetaData(Map.of("geo", geo));
  }

  @Test
  void readsEachTypeAndItsNull() throws IOException {
    Path file =
        parquet(
            "t.parquet",
            """
            optional int32 u (INTEGER(32,false)); optional int64 big; optional float f; optional boolean b;
            optional int64 price (DECIMAL(9,2)); optional int32 day (DATE); optional int64 t (TIME(MICROS,true));
            optional int64 at (TIMESTAMP(NANOS,true)); optional int96 old; optional binary s (STRING); optional binary raw;
            """,
            2,
            (row, i) -> {
              if (i == 0) {
                row.append("u", -1)
                    .append("big", Long.MAX_VALUE)
                    .append("f", 0.5f)
                    .append("b", true)
                    .append("price", 1234L)
                    .append("day", -1)
                    .append("t", 1_500_000L)
                    .append("at", -1L)
                    .append("old", new NanoTime(2_440_589, 1_000_000))
                    .append("s", "Zoe\u0308")
                    .append("raw", "AB");
              }
            });
    assertThat(linesOf(DataFiles.open(file)))
        .containsExactly(
            "[u INTEGER, big INTEGER, f REAL, b BOOLEAN, price REAL, day DATE, t TIME, at TIMESTAMP, old TIMESTAMP, s TEXT, raw OTHER]",
            "[4294967295, 9223372036854775807, 0.5, true, 12.34, -1, 1500, -1, 86400001, Zoë, 4142]",
            Collections.nCopies(11, null).toString());
    assertThat(linesOf(DataFiles.open(file, declaring("raw", ColumnType.TEXT))).get(1))
        .endsWith(" AB]");
  }

  @ParameterizedTest
  @CsvSource({
    "UNCOMPRESSED, PARQUET_1_0",
    "SNAPPY, PARQUET_2_0",
    "ZSTD, PARQUET_1_0",
    "LZ4_RAW, PARQUET_2_0"
  })
  void readsAcrossPagesAndRowGroups(CompressionCodecName codec, WriterVersion version)
      throws IOException {
    settings =
        builder ->
            builder
                .withCompressionCodec(codec)
                .withWriterVersion(version)
                .withPageRowCountLimit(70)
                .withRowGroupRowCountLimit(300);
    Path file =
        parquet(
            "t.parquet",
            "required int32 id; optional binary s (STRING); repeated int32 r;",
            1000,
            (row, i) -> {
              row.append("id", i).append("s", "s" + i % 3);
              IntStream.range(0, i % 3).forEach(k -> row.append("r", k));
            });
    List<String> lists = List.of("[]", "[0]", "[0,1]");
    assertThat(linesOf(DataFiles.open(file)).subList(1, 1001))
        .isEqualTo(
            IntStream.range(0, 1000)
                .mapToObj(i -> "[%d, s%d, %s]".formatted(i, i % 3, lists.get(i % 3)))
                .toList());
  }

  @ParameterizedTest
  @CsvSource({"1, 9999-12-31T23:59:59.999Z", "-1, 0001-01-01T00:00:00Z"})
  void infinityIsAnEndOfTheCalendar(int sign, Instant end) throws IOException {
    Path file =
        parquet(
            "t.parquet",
            "required int32 d (DATE); required int64 ms (TIMESTAMP(MILLIS,true)); required int64 ns (TIMESTAMP(NANOS,false));",
            1,
            (row, i) ->
                row.append("d", sign * Integer.MAX_VALUE)
                    .append("ms", sign * Long.MAX_VALUE)
                    .append("ns", sign * Long.MAX_VALUE));
    long millis = end.toEpochMilli();
    assertThat(linesOf(DataFiles.open(file)))
        .endsWith(List.of(Math.floorDiv(millis, 86_400_000), millis, millis).toString());
  }

  @Test
  void aGeometryAsTextIsWkt() throws IOException {
    encodeAs("WKB");
    Path file = parquet("t.parquet", "required binary g;", 1, (row, i) -> row.append("g", POINT));
    assertThat(linesOf(DataFiles.open(file, declaring("g", ColumnType.TEXT))))
        .containsExactly("[g TEXT]", "[POINT (1 2)]");
  }

  @Test
  void aBoundingBoxIsFourColumnsAndOtherNestingIsJson() throws IOException {
    Path file =
        parquet(
            "t.parquet",
            """
            optional group bbox {required float xmin; required float ymin; required float xmax; required float ymax;}
            optional group names {optional binary first (STRING); optional int32 since (DATE);}
            optional group tags (MAP) {repeated group key_value {required binary key (STRING); optional int32 value;}}
            """,
            2,
            (row, i) -> {
              if (i == 1) {
                row.addGroup("bbox")
                    .append("xmin", 1f)
                    .append("ymin", 2f)
                    .append("xmax", 3f)
                    .append("ymax", 4f);
                row.addGroup("names").append("since", 1);
                row.addGroup("tags").addGroup(0).append("key", "k").append("value", 5);
              }
            });
    assertThat(linesOf(DataFiles.open(file)))
        .containsExactly(
            "[bbox_xmin REAL, bbox_ymin REAL, bbox_xmax REAL, bbox_ymax REAL, names OTHER, tags OTHER]",
            "[null, null, null, null, null, null]",
            "[1.0, 2.0, 3.0, 4.0, {\"first\":null,\"since\":\"1970-01-02\"}, {\"k\":5}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          point           | 0 | POINT (0 0)
          linestring      | 1 | LINESTRING (0 0, 1 0, 1 1, 0 0)
          multipoint      | 1 | MULTIPOINT ((0 0), (1 0), (1 1), (0 0))
          polygon         | 2 | POLYGON ((0 0, 1 0, 1 1, 0 0))
          multilinestring | 2 | MULTILINESTRING ((0 0, 1 0, 1 1, 0 0))
          multipolygon    | 3 | MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)))
          """)
  void readsTheNativeEncodings(String encoding, int depth, String wkt) throws IOException {
    encodeAs(encoding);
    String field =
        "optional group g "
            + "(LIST) {repeated group list {required group element ".repeat(depth)
            + "{required double x; required double y;}"
            + "}}".repeat(depth);
    Path file =
        parquet(
            "t.parquet",
            field,
            4,
            (row, i) -> {
              if (i > 0) {
                addRing(row.addGroup("g"), depth, i == 2);
              }
            });
    String empty = "[" + encoding.toUpperCase(Locale.ROOT) + " EMPTY]";
    assertThat(linesOf(DataFiles.open(file)))
        .containsExactly("[g GEOMETRY]", "[null]", "[" + wkt + "]", empty, "[" + wkt + "]");
  }

  private static void addRing(Group field, int depth, boolean isEmpty) {
    if (depth == 0) {
      field.append("x", isEmpty ? Double.NaN : 0).append("y", isEmpty ? Double.NaN : 0);
    } else if (depth > 1 && !isEmpty) {
      addRing(field.addGroup(0).addGroup(0), depth - 1, false);
    } else if (!isEmpty) {
      for (double[] at : new double[][] {{0, 0}, {1, 0}, {1, 1}, {0, 0}}) {
        field.addGroup(0).addGroup(0).append("x", at[0]).append("y", at[1]);
      }
    }
  }

  @Test
  void wkbIsKnownByMetadataByTypeOrByItsValues() throws IOException {
    Path bare =
        parquet(
            "bare.parquet",
            "optional binary g;",
            2000,
            (row, i) -> {
              if (i == 1999) {
                row.append("g", POINT);
              }
            });
    assertThat(linesOf(DataFiles.open(bare))).startsWith("[g GEOMETRY]").endsWith("[POINT (1 2)]");
    MessageType typed =
        Types.buildMessage()
            .optional(PrimitiveTypeName.BINARY)
            .as(LogicalTypeAnnotation.geometryType(null))
            .named("a")
            .optional(PrimitiveTypeName.BINARY)
            .as(LogicalTypeAnnotation.geographyType())
            .named("b")
            .named("m");
    assertThat(
            linesOf(
                DataFiles.open(
                    parquet("typed.parquet", typed, 1, (row, i) -> row.append("b", POINT)))))
        .containsExactly("[a GEOMETRY, b GEOMETRY]", "[null, POINT (1 2)]");
    encodeAs("WKB");
    assertThat(linesOf(DataFiles.open(parquet("none.parquet", "optional binary g;", 0, null))))
        .containsExactly("[g GEOMETRY]");
    encodeAs("circle");
    Path unknown = parquet("unknown.parquet", "optional binary g;", 0, null);
    assertThatThrownBy(() -> DataFiles.open(unknown))
        .hasMessageContainingAll("unknown.parquet", "encoding 'circle'");
  }

  @Test
  void aFolderOfPartsIsOneTable() throws IOException {
    parquet("trips/month=01/a.parquet", "required int32 n;", 1, (row, i) -> row.append("n", 1));
    parquet(
        "trips/month=12/a.parquet",
        "required binary s (STRING); required double n;",
        1,
        (row, i) -> row.append("s", "x").append("n", 2.5));
    write("trips/_SUCCESS", new byte[0]);
    String version = DataFiles.tablesIn(List.of(folder)).get("trips").version();
    for (Path named : List.of(folder, folder.resolve("trips"))) {
      DataFile trips = DataFiles.tablesIn(List.of(named)).get("trips").open(ReadOptions.NONE);
      assertThat(linesOf(trips))
          .containsExactly("[n REAL, s TEXT, month INTEGER]", "[1.0, null, 1]", "[2.5, x, 12]");
      assertThat(trips.warnings()).singleElement().asString().contains("lacks the column s");
    }
    parquet("trips/month=12/b.parquet", "required boolean n;", 0, null);
    FoundTable changed = DataFiles.tablesIn(List.of(folder)).get("trips");
    assertThat(changed.version()).isNotEqualTo(version);
    assertThatThrownBy(() -> changed.open(ReadOptions.NONE))
        .hasMessageContainingAll("column n is INTEGER", "BOOLEAN in", "b.parquet");
  }

  @Test
  void aPartWithoutAnExtensionIsNotLost() throws IOException {
    for (String part : List.of("000000_0", "part-1.parquet")) {
      parquet("t.parquet/" + part, "required int32 n;", 1, (row, i) -> row.append("n", 1));
    }
    write("t.parquet/LICENSE", "Free".getBytes(UTF_8));
    assertThat(DataFiles.open(folder.resolve("t.parquet")).rowCount()).isEqualTo(2);
  }

  @Test
  void filesWithNamesOfTheirOwnAreTablesOfTheirOwn() throws IOException {
    parquet("a.parquet", "required int32 n;", 0, null);
    parquet("b.parquet", "required int32 n;", 0, null);
    assertThat(DataFiles.tablesIn(List.of(folder))).containsOnlyKeys("a", "b");
    Path converted = write("b.csv", "n\n1".getBytes(UTF_8));
    assertThat(DataFiles.tablesIn(List.of(folder)).get("b").path()).isEqualTo(converted);
  }

  @Test
  void largeRowGroupsAreParts() throws IOException {
    settings = builder -> builder.withRowGroupRowCountLimit(250_000);
    DataFile file =
        DataFiles.open(parquet("t.parquet", "optional boolean b;", 500_010, (row, i) -> {}));
    List<Object[]> last = new ArrayList<>();
    file.scan(1, last::add);
    assertThat(file.parts()).isEqualTo(2);
    assertThat(last).hasSize(10);
  }

  @Test
  void aColumnThatIsNotWantedIsNotRead() throws IOException {
    byte[] bytes =
        Files.readAllBytes(
            parquet(
                "t.parquet",
                "required binary s (STRING); required int64 n;",
                1,
                (row, i) -> row.append("s", "x").append("n", 7L)));
    Arrays.fill(bytes, 4, 12, (byte) -1);
    DataFile file = DataFiles.open(write("t.parquet", bytes));
    try (RowCursor rows = file.cursor(BitSet.valueOf(new long[] {0b10}))) {
      assertThat(rows.next()).containsExactly(null, 7L);
    }
    assertThatThrownBy(() -> linesOf(file))
        .hasMessageContaining("t.parquet, row 1, column s: the file is damaged");
  }

  @Test
  void anyDamageIsAFaultOfTheFile() throws IOException {
    encodeAs("WKB");
    byte[] whole =
        Files.readAllBytes(
            parquet(
                "t.parquet",
                "required binary g; repeated int32 r;",
                20,
                (row, i) -> row.append("g", POINT).append("r", i)));
    assertThatThrownBy(() -> DataFiles.open(write("t.parquet", Arrays.copyOf(whole, 100))))
        .hasMessageContaining("t.parquet: the Parquet file is cut off");
    assertThatThrownBy(() -> DataFiles.open(write("t.parquet", "a,b".getBytes(UTF_8))))
        .hasMessageContaining("not a Parquet file");
    Random random = new Random(1);
    int faults = 0;
    for (int i = 0; i < whole.length; i++) {
      byte[] damaged = whole.clone();
      damaged[i] = (byte) random.nextInt();
      try {
        assertThat(linesOf(DataFiles.open(write("t.parquet", damaged)))).hasSize(21);
      } catch (DataFileException fault) {
        assertThat(fault).hasMessageContaining("t.parquet");
        faults++;
      }
    }
    assertThat(faults).isGreaterThan(whole.length / 4);
  }
}

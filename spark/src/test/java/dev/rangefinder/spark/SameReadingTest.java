package dev.rangefinder.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.spark.internal.InputOptions;
import dev.rangefinder.table.Rows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.UUIDType;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The job reads a file as the command line does. */
class SameReadingTest extends SparkFixture {
  static Stream<String> awkwardFiles() {
    return Stream.of(
        "id,note\n" + "1,\"two\nlines\"\n".repeat(100),
        "Shops of the town\n\nname;price;seen\nKöln;1.234,5;28-Aug-04\n;;\nB;NULL;n/a\n",
        "at,time,g\n2024-01-31 12:00:00+00,12:00:00+00,\"{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[1,2]}\"\n",
        "geom\nSRID=4326;POINT(1 2)\nSRID=4326;POINT(3 4)\n",
        "name,,,\na,1,2,3\nb,4,5,6\n",
        "depth,seen\nm,\n1.5,28-08-04\n",
        "{\"type\": \"Feature\", \"features\": [], \"properties\": {\"area\": \"12.5\"}}",
        "g\nPOINT(1 1) garbage\n",
        "g\n" + "GEOMETRYCOLLECTION(".repeat(20_000) + "POINT(1 1)" + ")".repeat(20_000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("awkwardFiles")
  void theJobReadsAFileAsTheCommandLineDoes(String text) throws IOException {
    assertReadAlike(
        Files.writeString(files.resolve("t.txt"), text, Charset.forName("windows-1252")));
  }

  @Test
  void aLargeFileIsCutOnlyBetweenRecords() throws IOException {
    String filler = "x".repeat(1000);
    spark.conf().set("spark.sql.files.maxPartitionBytes", 300_000);
    try {
      String plain = "id,note\n" + ("1," + filler + "\r\n").repeat(1500);
      assertThat(assertReadAlike(Files.writeString(files.resolve("t.csv"), plain + "?,x\n")))
          .contains("line 1502");
      // Each line within these quotes would pass for a record.
      String broken = "id,note\n" + ("1,\"" + ("\n2," + filler).repeat(100) + "\"\n").repeat(15);
      assertThat(assertReadAlike(Files.writeString(files.resolve("t.csv"), broken)))
          .contains("15 rows");
    } finally {
      spark.conf().unset("spark.sql.files.maxPartitionBytes");
    }
  }

  @Test
  void aPartitionedFolderWithLeadingNullsHasItsGeometry() {
    Path data = files.resolve("t");
    spark
        .range(0, 1200, 1, 1)
        .selectExpr(
            "IF(id < 1100, NULL, X'010100000000000000000022400000000000002240') geom",
            "named_struct('xmin', 9F, 'ymin', 9F, 'xmax', 9F, 'ymax', 9F) bbox",
            "2020 + id DIV 1150 year")
        .write()
        .partitionBy("year")
        .parquet(data.toString());
    assertThat(assertReadAlike(data)).contains("geom GEOMETRY, bbox_xmin REAL", "year INTEGER");
    assertThat(job(0, "--data", data.toString(), "--option", "mergeSchema=true"))
        .contains("geom GEOMETRY, bbox OTHER");
  }

  @ParameterizedTest
  @CsvSource({"t.parquet, 000000_0", "t, a.parq"})
  void aPartitionedFolderIsParquetByEitherName(String folder, String part) throws IOException {
    Path data = files.resolve(folder);
    spark
        .range(0, 5, 1, 1)
        .selectExpr("id", "2020 year")
        .write()
        .partitionBy("year")
        .parquet(data.toString());
    try (Stream<Path> written = Files.list(data.resolve("year=2020"))) {
      Path file =
          written.filter(one -> one.toString().endsWith(".parquet")).findAny().orElseThrow();
      Files.move(file, file.resolveSibling(part));
    }
    assertThat(job(0, "--data", data.toString())).contains("5 rows", "id INTEGER, year INTEGER");
    assertReadAlike(data);
  }

  @Test
  void parquetsOwnGeometryTypeIsReadThoughSparksLibraryLacksIt() throws IOException {
    Path parts = files.resolve("parts");
    spark
        .range(0, 5, 1, 1)
        .selectExpr("X'010100000000000000000022400000000000002240' geom")
        .selectExpr("geom", "geom bare")
        .write()
        .parquet(parts.toString());
    Path data = files.resolve("t.parquet");
    try (Stream<Path> written = Files.list(parts)) {
      Path part =
          written.filter(file -> file.toString().endsWith(".parquet")).findAny().orElseThrow();
      Files.write(data, withGeometryType(Files.readAllBytes(part)));
    }
    assertThat(assertReadAlike(data)).contains("geom GEOMETRY, bare OTHER");
    assertThat(job(1, "--data", data.toString(), "--option", "mergeSchema=true"))
        .contains("t.parquet: Spark's own reader", "GEOMETRY");
  }

  /** Marks the first column as a UUID, and turns Thrift's field 14 for that into field 17. */
  private static byte[] withGeometryType(byte[] file) throws IOException {
    int end = file.length - 8;
    int start = end - ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
    FileMetaData data = Util.readFileMetaData(new ByteArrayInputStream(file, start, end - start));
    data.getSchema().get(1).setLogicalType(LogicalType.UUID(new UUIDType()));
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    Util.writeFileMetaData(data, written);
    byte[] footer =
        written
            .toString(StandardCharsets.ISO_8859_1)
            .replace("\354\0\0", "\14\42\0\0")
            .getBytes(StandardCharsets.ISO_8859_1);
    return ByteBuffer.allocate(start + footer.length + 8)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(file, 0, start)
        .put(footer)
        .putInt(footer.length)
        .put(file, 0, 4)
        .array();
  }

  @Test
  void anOpenedTableOutlastsTheCollectionOfGarbage() throws IOException, InterruptedException {
    Path data = Files.writeString(files.resolve("t.csv"), "n\n1\n2\n");
    Rows table =
        CommandLine.populateCommand(new InputOptions(), "--data=" + data, "--data=" + data)
            .open(spark, List.of("first", "last"), warning -> {})
            .get(0);
    for (int i = 0; i < 3; i++) {
      System.gc();
      // Spark drops what was collected on a thread of its own.
      Thread.sleep(200);
    }
    assertThat(Analyzer.create().analyze(table).rowCount()).isEqualTo(2);
  }

  @Test
  void sparksOwnReaderKeepsAQuotedLineBreak() throws IOException {
    Path data = Files.writeString(files.resolve("t.csv"), "id:note\n" + "1:\"a\nb\"\n".repeat(100));
    assertThat(job(0, "--data", data.toString(), "--option", "sep=:"))
        .contains("100 rows", "id INTEGER, note TEXT");
  }

  /** Compares the job with the reader of the command line, and returns what the job printed. */
  private String assertReadAlike(Path data) {
    DataFile local;
    List<Object[]> rows = new ArrayList<>();
    try {
      local = DataFiles.open(data);
      local.scan(0, rows::add);
    } catch (DataFileException fault) {
      String printed = job(1, "--data", data.toString());
      assertThat(printed.strip()).isEqualTo("error: " + fault.getMessage());
      return printed;
    }
    String printed = job(0, "--data", data.toString(), "--budget", "4k");
    assertThat(stored("t").columns()).isEqualTo(local.columns());
    assertThat(stored("t").rowCount()).isEqualTo(rows.size());
    assertThat(printed.lines().filter(line -> line.startsWith("warning: ")))
        .isEqualTo(local.warnings().stream().map("warning: "::concat).toList());
    return printed;
  }
}

package dev.rangefinder.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.RowCursor;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.Random;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** A made-up CSV file: a key, a text, a date, a number, and points clumped round towns. */
final class Visits {
  private static final int TOWNS = 2_000;
  private static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);

  private Visits() {}

  static Path write(Path file, int rows) throws IOException {
    Random random = new Random(1);
    double[] x = random.doubles(TOWNS, -170, 170).toArray();
    double[] y = random.doubles(TOWNS, -60, 70).toArray();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,region,visited,spent,geom\n");
      for (int id = 0; id < rows; id++) {
        int town = (int) Math.pow(TOWNS, random.nextDouble()) - 1;
        out.write(
            String.join(
                ",",
                Integer.toString(id),
                "region " + (int) (x[town] + 180) / 10,
                FIRST_DAY.plusDays(random.nextInt(1_500)).toString(),
                decimal(Math.exp(3 + random.nextGaussian()), 2),
                "POINT (" + near(x[town], random) + " " + near(y[town], random) + ")\n"));
      }
    }
    return file;
  }

  /**
   * Copies the rows of such a file to GeoParquet, with Snappy and a million rows in a row group.
   */
  static Path copyToParquet(DataFile visits, Path file) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message visits {optional int64 id; optional binary region (STRING); optional int32 visited (DATE);"
                + " optional double spent; optional binary geom;}");
    String geo =
        """
        {"version": "1.1.0", "primary_column": "geom", "columns": {"geom": {"encoding": "WKB", "geometry_types": []}}}""";
    WKBWriter wkb = new WKBWriter();
    try (RowCursor rows = visits.cursor();
        ParquetWriter<Group> out =
            ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .withExtraMetaData(Map.of("geo", geo))
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupRowCountLimit(1_000_000)
                .build()) {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        out.write(
            new SimpleGroup(schema)
                .append("id", (Long) requireNonNull(row[0]))
                .append("region", (String) row[1])
                .append("visited", (Integer) requireNonNull(row[2]))
                .append("spent", (Double) requireNonNull(row[3]))
                .append("geom", Binary.fromConstantByteArray(wkb.write((Geometry) row[4]))));
      }
    }
    return file;
  }

  private static String near(double centre, Random random) {
    return decimal(centre + random.nextGaussian() / 2, 5);
  }

  private static String decimal(double value, int digits) {
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, digits)), digits).toPlainString();
  }
}

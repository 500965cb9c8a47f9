package dev.rangefinder.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;

class SparkStatisticsTest extends SparkFixture {
  private static final int ROWS = 12_000;
  private static final Map<String, ColumnType> GEOMETRY = Map.of("geom", ColumnType.GEOMETRY);
  private static final Analyzer ANALYZER = Analyzer.create().budget(8 << 10).threads(1);
  private static final List<Geometry> BOXES = boxes();

  @Test
  void eulerCountersEqualThoseOfOneThread() {
    Analyzer analyzer = ANALYZER.kind("euler++");
    Dataset<Row> table = dataset();
    TableStatistics statistics =
        SparkStatistics.analyze(table, Map.of("geom", ColumnType.GEOMETRY), analyzer);
    StatisticsCatalog.inFolder(folder).put(List.of("SHOP", "PARCELS"), statistics);
    assertThat(synopsisBytes(stored("SHOP", "PARCELS")))
        .isEqualTo(synopsisBytes(analyzer.analyze(localRows())));
  }

  @Test
  void autoIsAsAccurateAsOnOneThread() {
    TableStatistics onSpark = SparkStatistics.analyze(dataset(), GEOMETRY, ANALYZER);
    assertThat(onSpark.rowCount()).isEqualTo(ROWS);
    assertThat(meanError(onSpark))
        .isLessThan(0.1)
        .isLessThan(1.25 * meanError(ANALYZER.analyze(localRows())) + 0.005);
  }

  @Test
  void theJobReadsParquetWithWkbAndSparksOwnTypes() {
    StructType schema =
        StructType.fromDDL(
            "geom BINARY, day DATE, seen TIMESTAMP, price DECIMAL(6,2), zip STRING, tags ARRAY<INT>");
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      rows.add(
          RowFactory.create(
              i < 10 ? null : new WKBWriter().write(BOXES.get(i)),
              Date.valueOf(LocalDate.ofEpochDay(i)),
              new Timestamp(1_000L * i),
              BigDecimal.valueOf(i, 1),
              "1" + i,
              List.of(i)));
    }
    Path data = files.resolve("sales.parquet");
    spark.createDataFrame(rows, schema).write().parquet(data.toString());

    assertThat(job(0, "--data", data.toString(), "--table", "SHOP.SALES"))
        .contains("SHOP.SALES\t100 rows")
        .contains("geom GEOMETRY, day DATE, seen TIMESTAMP, price REAL, zip TEXT, tags OTHER");
    TableStatistics stored = stored("SHOP", "SALES");
    assertThat(rows(stored, window(new Envelope(-1e3, 1e3, -1e3, 1e3)))).isCloseTo(90, within(1.0));
    assertThat(rows(stored, Region.between(1, 0, 19))).isCloseTo(20, within(1.0));
    assertThat(rows(stored, Region.between(2, 0, 29_000))).isCloseTo(30, within(1.0));
    assertThat(rows(stored, Region.between(3, 0, 3.95))).isCloseTo(40, within(1.0));
  }

  @Test
  void theJobInfersTheTypesOfACsvFile() throws IOException {
    Path data =
        Files.writeString(
            files.resolve("stops.csv"),
            """
            id,zip,fare,open,day,first,seen,name,geom
            1,00501,2,true,2024-01-31,06:30:00,2024-01-31 06:30:00,"A ""b"", c","LINESTRING (0 0, 1 1)"
            2,10001,2.5,false,2024-02-01,07:00,2024-02-01T07:00:00Z,,SRID=4326;POINT (5 5)
            3,10002,,,,,,d,010100000000000000000022400000000000002240
            """);
    assertThat(job(0, "--data", data.toString()))
        .contains(
            "id INTEGER, zip TEXT, fare REAL, open BOOLEAN, day DATE, first TIME, seen TIMESTAMP,"
                + " name TEXT, geom GEOMETRY");
    TableStatistics stored = stored("stops");
    assertThat(rows(stored, Region.equalTo(7, "A \"b\", c"))).isCloseTo(1, within(0.1));
    assertThat(rows(stored, new Region.Window(Place.of(8), 4, 4, 10, 10)))
        .isCloseTo(2, within(0.5));
  }

  @Test
  void badInputIsNamedAndNothingIsStored() throws IOException {
    String data =
        Files.writeString(files.resolve("bad.csv"), "geom\nPOINT (1 1)\nPOINT (2 2)\nnowhere\n")
            .toString();
    assertThat(job(1, "--data", data))
        .startsWith("error: " + data + ", line 4, column geom: 'nowhere' is not a geometry");
    assertThat(job(1, "--data", data, "--type", "geom=text", "--type", "shape=geometry"))
        .contains("there is no column named shape; the columns are geom");
    assertThat(job(1, "--data", data, "--synopsis", "oiler")).contains("euler++");
    assertThat(job(1, "--data", data + ".gz")).contains("bad.csv.gz");
    assertThat(job(2)).contains("--data");
    assertThat(StatisticsCatalog.inFolder(folder).entries()).isEmpty();
  }

  @Test
  void aTableWithNoPartitionsHasNoRows() {
    Dataset<Row> empty = spark.createDataFrame(List.<Row>of(), StructType.fromDDL("geom STRING"));
    assertThat(SparkStatistics.analyze(empty, GEOMETRY, ANALYZER).rowCount()).isZero();
  }

  @Test
  void anInterruptCancelsTheAnalysis() {
    Dataset<Row> endless = spark.range(0, Long.MAX_VALUE, 1, 2).toDF();
    Thread caller = Thread.currentThread();
    SparkListener interrupter =
        new SparkListener() {
          @Override
          public void onTaskStart(SparkListenerTaskStart start) {
            spark.sparkContext().removeSparkListener(this);
            caller.interrupt();
          }
        };
    spark.sparkContext().addSparkListener(interrupter);
    assertThatThrownBy(() -> SparkStatistics.analyze(endless, Map.of(), ANALYZER))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    // This would wait for ever if the cancelled tasks still held both cores.
    assertThat(spark.range(0, 10, 1, 2).javaRDD().count()).isEqualTo(10);
  }

  private static List<Geometry> boxes() {
    Random random = new Random(1);
    List<Geometry> boxes = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      // Towns follow each other, so every partition has its own.
      int town = 9 * i / ROWS;
      int x = (int) (town * 370 % 800 + 40 * random.nextGaussian());
      int y = (int) (town * 530 % 800 + 40 * random.nextGaussian());
      boxes.add(
          new GeometryFactory()
              .toGeometry(
                  new Envelope(x, x + 1 + random.nextInt(9), y, y + 1 + random.nextInt(9))));
    }
    return boxes;
  }

  private static Dataset<Row> dataset() {
    List<Row> rows = BOXES.stream().map(box -> RowFactory.create(box.toText())).toList();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return spark.createDataFrame(context.parallelize(rows, 7), StructType.fromDDL("geom STRING"));
  }

  private static Rows localRows() {
    return Rows.of(
        List.of(new Column("geom", ColumnType.GEOMETRY)),
        BOXES.stream().map(box -> new Object[] {box}).toList());
  }

  private static byte[] synopsisBytes(TableStatistics statistics) {
    return TableSummary.of(statistics).groupSynopses().get(0).synopsis().toBytes();
  }

  /** The mean relative error of windows round some of the boxes. */
  private static double meanError(TableStatistics statistics) {
    double sum = 0;
    for (int i = 0; i < 200; i++) {
      Envelope window = BOXES.get(i * ROWS / 200).getEnvelopeInternal();
      window.expandBy(10.5 + i % 50);
      long truth = BOXES.stream().filter(b -> b.getEnvelopeInternal().intersects(window)).count();
      sum += Math.abs(rows(statistics, window(window)) / truth - 1);
    }
    return sum / 200;
  }

  private static Region window(Envelope box) {
    return new Region.Window(
        Place.of(0), box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
  }

  private static double rows(TableStatistics statistics, Region region) {
    return statistics.estimate(region).orElseThrow().rows();
  }
}

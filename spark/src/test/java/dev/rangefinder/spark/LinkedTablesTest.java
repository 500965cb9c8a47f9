package dev.rangefinder.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Date;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;

/** Spark stores the rows and links that an analysis on threads does. */
class LinkedTablesTest extends SparkFixture {
  private static final List<String> ORDERS = List.of("orders");
  private static final List<String> SHOPS = List.of("shops");
  private static final Analyzer ANALYZER = Analyzer.create().budget(16 << 10);
  private static final int PARTS = 5;
  private static final int SHOP_COUNT = 2_000;
  private static final int ORDER_COUNT = 8_000;

  @Test
  void tablesInTheSamePartsGetTheSameBytes() {
    Rows shops =
        new Parted(
            List.of(
                new Column("id", ColumnType.INTEGER),
                new Column("name", ColumnType.TEXT),
                new Column("geom", ColumnType.GEOMETRY)),
            SHOP_COUNT,
            i -> new Object[] {(long) i, "shop " + i, placeOf(i)});
    Rows orders =
        new Parted(
            List.of(
                new Column("shop_id", ColumnType.INTEGER),
                new Column("day", ColumnType.DATE),
                new Column("price", ColumnType.REAL)),
            ORDER_COUNT,
            i -> new Object[] {(long) shopOf(i), i % 365, i % 7 == 0 ? null : i % 90 / 10.0});
    Dataset<Row> shopsOnSpark =
        dataset(
            "id INT, name STRING, geom BINARY",
            SHOP_COUNT,
            i -> RowFactory.create(i, "shop " + i, new WKBWriter().write(placeOf(i))));
    Dataset<Row> ordersOnSpark =
        dataset(
            "shop_id INT, day DATE, price DECIMAL(3,1)",
            ORDER_COUNT,
            i ->
                RowFactory.create(
                    shopOf(i),
                    Date.valueOf(LocalDate.ofEpochDay(i % 365)),
                    i % 7 == 0 ? null : BigDecimal.valueOf(i % 90, 1)));

    Map<List<String>, TableStatistics> onSpark =
        SparkStatistics.analyzeTogether(
            Map.of(SHOPS, shopsOnSpark, ORDERS, ordersOnSpark),
            Map.of(SHOPS, Map.of("geom", ColumnType.GEOMETRY)),
            ANALYZER);

    assertThat(onSpark.get(ORDERS).links()).contains("(shop_id) = shops(id)");
    assertThat(onSpark.get(ORDERS).sampledRows()).isBetween(100, ORDER_COUNT - 1);
    ANALYZER
        .analyzeTogether(Map.of(SHOPS, shops, ORDERS, orders))
        .forEach(
            (name, local) ->
                assertThat(onSpark.get(name).toBytes()).as("%s", name).isEqualTo(local.toBytes()));
  }

  @Test
  void typesOfAnUnknownTableAreRefused() {
    assertThatThrownBy(
            () ->
                SparkStatistics.analyzeTogether(
                    Map.of(SHOPS, spark.range(1).toDF()), Map.of(ORDERS, Map.of()), ANALYZER))
        .hasMessageContaining("orders");
  }

  @Test
  void theJobTakesTheOptionsOfRowsAndLinks() throws IOException {
    Path shops = csv("shops", "id,name,floor", 300, i -> i + ",shop " + i + "," + i % 9);
    Path orders = csv("orders", "shop_id,aisle", 2_000, i -> shopOf(i) % 300 + "," + i % 11);
    Map<List<String>, Rows> tables =
        Map.of(SHOPS, DataFiles.open(shops), ORDERS, DataFiles.open(orders));
    String both = "--budget=16k --data=" + shops + " --data=" + orders;
    String link = "orders(aisle)=shops(floor)";

    assertThat(job(0, (both + " --omit=name --link=" + link).split(" (?=--)")))
        .contains("link (aisle) = shops(floor)");
    ANALYZER
        .omit("name")
        .link(TableLink.parse(link))
        .analyzeTogether(tables)
        .forEach(
            (name, local) -> assertThat(stored(name.get(0)).toBytes()).isEqualTo(local.toBytes()));

    job(0, (both + " --alone --omit=name").split(" (?=--)"));
    assertThat(stored("orders").toBytes())
        .isEqualTo(ANALYZER.analyze(tables.get(ORDERS)).toBytes());
    job(0, "--data=" + orders, "--no-row-sample");
    assertThat(stored("orders").sampledRows()).isZero();
    assertThat(job(1, "--data=" + orders, "--link=" + link)).contains("needs one table shops");
  }

  private static int shopOf(int order) {
    return (int) (SHOP_COUNT * Math.pow(order * 7919 % ORDER_COUNT / (double) ORDER_COUNT, 2));
  }

  private static Geometry placeOf(int shop) {
    return new GeometryFactory()
        .toGeometry(
            new Envelope(shop % 47, shop % 47 + 0.1 * (shop % 5), shop % 31, shop % 31 + 0.3));
  }

  private Path csv(String name, String header, int rows, IntFunction<String> line)
      throws IOException {
    return Files.write(
        files.resolve(name + ".csv"),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(line)).toList());
  }

  private static Dataset<Row> dataset(String schema, int rows, IntFunction<Row> row) {
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, rows).mapToObj(row).toList(), PARTS),
        StructType.fromDDL(schema));
  }

  /** Rows in the even parts that Spark gives a list. */
  private record Parted(List<Column> columns, int rows, IntFunction<Object[]> row) implements Rows {
    @Override
    public int parts() {
      return PARTS;
    }

    @Override
    public void scan(int part, Consumer<Object[]> sink) {
      IntStream.range(part * rows / PARTS, (part + 1) * rows / PARTS).mapToObj(row).forEach(sink);
    }
  }
}

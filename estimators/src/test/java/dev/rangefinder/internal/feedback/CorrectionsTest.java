package dev.rangefinder.internal.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Feedback on statistics whose synopsis does not learn by itself. */
class CorrectionsTest {
  private static final int BUDGET = 32 * 1024;
  private static final List<Column> COLUMNS =
      List.of(new Column("geom", ColumnType.GEOMETRY), new Column("day", ColumnType.DATE));
  private static final GeometryFactory GEOMETRIES = new GeometryFactory();
  private static final List<Object[]> BEFORE = cloud(0, 4000);
  private static final TableStatistics ANALYSED =
      Analyzer.create().kind("euler++").budget(BUDGET).analyze(Rows.of(COLUMNS, BEFORE));

  private final Random random = new Random(1);

  private static List<Object[]> cloud(int shift, int size) {
    Random random = new Random(shift);
    List<Object[]> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Coordinate at =
          new Coordinate(shift + 10 * random.nextGaussian(), 10 * random.nextGaussian());
      rows.add(new Object[] {GEOMETRIES.createPoint(at), 10 * shift + random.nextInt(400)});
    }
    return rows;
  }

  private Region query(String form, List<Object[]> rows) {
    Object[] row = rows.get(random.nextInt(rows.size()));
    Point at = (Point) row[0];
    double r = 2 + 5 * random.nextDouble();
    Region window =
        new Region.Window(Place.of(0), at.getX() - r, at.getY() - r, at.getX() + r, at.getY() + r);
    return switch (form) {
      case "window" -> window;
      case "circle" -> new Region.Spatial(Place.of(0), SpatialRelation.INTERSECTS, at, r);
      case "range" -> Region.between(1, (int) row[1] - 5 * r, (int) row[1] + 5 * r);
      default ->
          Region.and(window, Region.between(1, (int) row[1] - 100, Double.POSITIVE_INFINITY));
    };
  }

  private static Feedback run(Region region, List<Object[]> rows) {
    List<Object[]> result = rows.stream().filter(RegionMatcher.of(region)).toList();
    return new Feedback(region, result.size(), result);
  }

  private TableStatistics teach(String form, List<Object[]> rows, int queries) {
    TableStatistics statistics = ANALYSED;
    for (int i = 0; i < queries; i += 5) {
      statistics =
          statistics.refine(Stream.generate(() -> run(query(form, rows), rows)).limit(5).toList());
    }
    return statistics;
  }

  private double medianError(TableStatistics statistics, String form, List<Object[]> rows) {
    double[] errors = new double[51];
    for (int i = 0; i < errors.length; i++) {
      Feedback truth = run(query(form, rows), rows);
      double estimate = Math.max(1, statistics.estimate(truth.region()).orElseThrow().rows());
      errors[i] = Math.max(estimate / truth.rowCount(), truth.rowCount() / estimate);
    }
    Arrays.sort(errors);
    return errors[errors.length / 2];
  }

  @ParameterizedTest
  @CsvSource({"window, 1.3", "circle, 1.3", "range, 1.3", "window and range, 2.5"})
  void unseenQueriesRecoverFromAShiftAndTheResultIsStoredWithinTheBudget(
      String form, double bound) {
    List<Object[]> after = cloud(25, 4000);
    assertThat(medianError(ANALYSED, form, after)).isGreaterThan(2 * bound);
    TableStatistics taught = teach(form, after, 150);
    assertThat(medianError(taught, form, after)).as(form).isLessThan(bound);
    assertThat(taught.toBytes()).hasSizeLessThanOrEqualTo(BUDGET);
    Region region = query(form, after);
    assertThat(TableSummary.fromBytes(taught.toBytes()).estimate(region))
        .isEqualTo(taught.estimate(region));
  }

  @Test
  void rowsThatHaveLeftAreUnlearnt() {
    Region centre = new Region.Window(Place.of(0), -9, -9, 9, 9);
    TableStatistics taught = ANALYSED.refine(List.of(run(centre, cloud(500, 4000))));
    assertThat(taught.estimate(new Region.Window(Place.of(0), -5, -5, 5, 5)).orElseThrow().rows())
        .isLessThan(1);
  }

  @Test
  void evenGrowthIsLearntFromAFewFilters() {
    List<Object[]> tripled = cloud(0, 12_000);
    assertThat(medianError(teach("window", tripled, 20), "range", tripled)).isLessThan(1.15);
  }

  @Test
  void aRightEstimateChangesNothing() {
    assertThat(ANALYSED.refine(List.of(run(Region.between(1, 0, 200), BEFORE)))).isSameAs(ANALYSED);
  }

  @Test
  void absurdResultsLeaveEstimatesFinite() {
    double far = Double.MAX_VALUE;
    List<Object[]> wild = new ArrayList<>(cloud(25, 500));
    wild.add(new Object[] {GEOMETRIES.createPoint(new Coordinate(far, -far)), Integer.MIN_VALUE});
    wild.addAll(
        Collections.nCopies(500, new Object[] {GEOMETRIES.createPoint(new Coordinate(1, 1)), 7}));
    List<Region> regions =
        List.of(
            Regions.anywhere(Place.of(0)),
            new Region.Window(Place.of(0), -far, -far, far, far),
            new Region.Window(Place.of(0), 1, 1, 1, 1),
            new Region.Window(Place.of(0), 1, 1, Math.nextUp(1.0), 2),
            new Region.Window(Place.of(0), 0, 0, 1e-300, 1e300),
            Region.between(1, Double.NEGATIVE_INFINITY, 7));
    TableStatistics taught = ANALYSED.refine(regions.stream().map(r -> run(r, wild)).toList());
    for (Region region : regions) {
      assertThat(TableSummary.fromBytes(taught.toBytes()).estimate(region).orElseThrow().rows())
          .as("%s", region)
          .isCloseTo(run(region, wild).rowCount(), within(1 + 0.15 * run(region, wild).rowCount()));
    }
  }

  @Test
  void damagedCorrectionsAreRefusedOrStillGiveNumbers() {
    byte[] bytes = teach("window", cloud(25, 4000), 10).toBytes();
    int start = ANALYSED.toBytes().length;
    for (int trial = 0; trial < 200; trial++) {
      byte[] damaged = bytes.clone();
      damaged[start + random.nextInt(Math.min(80, bytes.length - start))] = (byte) random.nextInt();
      TableStatistics read;
      try {
        read = TableSummary.fromBytes(damaged);
      } catch (IllegalArgumentException refused) {
        continue;
      }
      assertThat(read.estimate(query("window", BEFORE)).orElseThrow().rows())
          .isBetween(0.0, (double) read.rowCount());
    }
  }
}

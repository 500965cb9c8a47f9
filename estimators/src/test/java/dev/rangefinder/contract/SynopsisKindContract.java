package dev.rangefinder.contract;

import static dev.rangefinder.contract.Fixtures.EVERYWHERE;
import static dev.rangefinder.contract.Fixtures.box;
import static dev.rangefinder.contract.Fixtures.window;
import static dev.rangefinder.testing.Tables.PLACE;
import static dev.rangefinder.testing.Tables.estimate;
import static dev.rangefinder.testing.Tables.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.Member;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jol.info.GraphLayout;

/** What every kind of synopsis must do. A kind's test extends this and names the kind. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class SynopsisKindContract {
  static final int BUDGET = 8 << 10;
  private static final int ROWS = 1_500;
  private static final double ROUNDING = 1e-3;
  private static final Rows POINTS = Fixtures.of(Fixtures.clustered(ROWS, 0));
  private static final Rows BOXES = Fixtures.of(Fixtures.clustered(ROWS, 8));
  private static final Rows MIXED = Fixtures.mixed(ROWS);

  private final Map<Rows, TableStatistics> analysed = new IdentityHashMap<>();

  /** The name of the kind under test. */
  protected abstract String kind();

  /** The laws that the kind's algorithm cannot keep. Its Javadoc says why. */
  protected Set<Law> waivedLaws() {
    return Set.of();
  }

  /** The analyzer for all tables. A kind may add settings that make it quicker. */
  protected Analyzer analyzer() {
    return Analyzer.create().kind(kind()).budget(BUDGET);
  }

  @ParameterizedTest
  @ValueSource(ints = {2 << 10, 32 << 10})
  void keepsItsBudgetAndEightTimesThatInHeap(int budget) {
    for (Rows table : List.of(BOXES, MIXED)) {
      byte[] bytes = analyzer().budget(budget).analyze(table).toBytes();
      TableStatistics loaded = TableSummary.fromBytes(bytes);
      assertThat(loaded.estimate(EVERYWHERE).orElseThrow().source()).startsWith(kind() + "(");
      assertThat(bytes.length).isLessThanOrEqualTo(budget);
      assertThat(GraphLayout.parseInstance(loaded).totalSize()).isLessThanOrEqualTo(8L * budget);
    }
  }

  @Test
  void answersTheSameWhenReadBack() {
    for (Rows table : List.of(BOXES, MIXED)) {
      TableStatistics built = statistics(table);
      TableStatistics read = TableSummary.fromBytes(built.toBytes());
      assertThat(read.toBytes()).isEqualTo(built.toBytes());
      Random random = new Random(1);
      for (int i = 0; i < 50; i++) {
        Region region = region(table, random.nextLong(), 1);
        assertThat(estimate(read, region))
            .isEqualTo(estimate(built, region))
            .isBetween(0.0, 1.0 * ROWS);
      }
    }
  }

  @Test
  void partsMergeToTheSameBytesOnOneThreadOrManyOrOnACluster() {
    TableStatistics merged = analyzer().seed(7).threads(1).analyze(new Parts(MIXED, 400));
    assertThat(analyzer().seed(7).threads(3).analyze(new Parts(MIXED, 400)).toBytes())
        .isEqualTo(merged.toBytes());
    assertThat(analyzer().seed(7).analyze(new ShippedParts(MIXED, 400)).toBytes())
        .isEqualTo(merged.toBytes());
    // The clusters follow each other, so a lost or doubled part shows in one of them.
    for (Region cluster : List.of(strip(0, 33), strip(33, 63), strip(63, 120))) {
      assertThat(estimate(merged, cluster)).isCloseTo(ROWS / 3.0, withinPercentage(25));
    }
  }

  @Test
  void damagedBytesAreRefusedOrStillGiveNumbers() {
    TableSummary summary = TableSummary.of(analyzer().budget(2 << 10).analyze(MIXED));
    Member member = summary.members().get(0);
    SynopsisKind kind = Kinds.named(kind());
    SynopsisContext context = summary.frame().contextOf(member.group());
    byte[] whole = member.synopsis().toBytes();
    assertThatThrownBy(() -> kind.read(Arrays.copyOf(whole, 2), context))
        .isInstanceOf(IllegalArgumentException.class);
    Random random = new Random(2);
    for (int i = 0; i < 300; i++) {
      byte[] bytes =
          Arrays.copyOf(whole, i % 5 == 0 ? random.nextInt(whole.length) + 1 : whole.length);
      bytes[random.nextInt(Math.min(bytes.length, i % 2 == 0 ? 80 : BUDGET))] =
          (byte) random.nextInt();
      Synopsis read;
      try {
        read = kind.read(bytes, context);
      } catch (IllegalArgumentException refused) {
        continue;
      }
      assertThat(read.estimate(window(10, 10, 60, 60)).orElse(0)).isFinite();
    }
  }

  @Test
  void cellsHoldAllRowsWhereTheyAre() {
    for (Rows table : List.of(BOXES, MIXED)) {
      Synopsis synopsis = TableSummary.of(statistics(table)).members().get(0).synopsis();
      List<Cell> cells = synopsis.cells(PLACE).orElseThrow();
      assertThat(cells).allMatch(c -> c.rows() >= 0 && c.width() >= 0 && c.height() >= 0);
      assertThat(cells.stream().mapToDouble(Cell::rows).sum()).isCloseTo(ROWS, withinPercentage(2));
      assertThat(cells.stream().mapToDouble(c -> c.rows() * c.centres().centre().x).sum() / ROWS)
          .isCloseTo(table == BOXES ? 52 : 50, within(3.0));
    }
  }

  @Test
  void feedbackKeepsTheBudget() {
    List<Feedback> feedback = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      Region region = region(MIXED, i, 1);
      List<@Nullable Object[]> result = Fixtures.select(MIXED, region);
      feedback.add(new Feedback(region, 2.0 * result.size(), result));
    }
    byte[] bytes = statistics(MIXED).refine(feedback).toBytes();
    assertThat(bytes.length).isLessThanOrEqualTo(BUDGET);
    assertThat(estimate(TableSummary.fromBytes(bytes), EVERYWHERE))
        .isBetween(0.5 * ROWS, 1.0 * ROWS);
  }

  @Test
  void neverFallsAsARegionOverPointsGrows() {
    require(Law.GROWS_OVER_POINTS);
    checkGrowth(POINTS);
    checkGrowth(MIXED);
  }

  @Test
  void neverFallsAsARegionOverBoxesGrows() {
    require(Law.GROWS_OVER_BOXES);
    checkGrowth(BOXES);
  }

  @Test
  void theHalvesOfASplitRangeAddUp() {
    require(Law.HALVES_ADD_UP);
    Random random = new Random(3);
    for (int i = 0; i < 50; i++) {
      double[] x = random.doubles(3, 0, 100).sorted().toArray();
      for (TableStatistics table : List.of(statistics(POINTS), statistics(MIXED))) {
        double left = estimate(table, window(x[0], 30, x[1], 72));
        double right = estimate(table, window(Math.nextUp(x[1]), 30, x[2], 72));
        assertThat(left + right)
            .isCloseTo(estimate(table, window(x[0], 30, x[2], 72)), within(0.5));
      }
    }
  }

  @Test
  void theWholeDomainGivesAllRowsEvenIfTheySpanManyCells() {
    require(Law.WHOLE_DOMAIN);
    double far = Double.POSITIVE_INFINITY;
    Rows large = Fixtures.of(Fixtures.clustered(300, 90));
    for (Rows table : List.of(POINTS, BOXES, MIXED, large)) {
      TableStatistics statistics = statistics(table);
      Synopsis synopsis = TableSummary.of(statistics).members().get(0).synopsis();
      double all = statistics.rowCount();
      assertThat(estimate(statistics, EVERYWHERE)).isCloseTo(all, within(0.5));
      assertThat(estimate(statistics, window(-far, -far, far, far))).isCloseTo(all, within(0.5));
      assertThat(synopsis.estimate(EVERYWHERE).orElse(all)).isLessThan(all + 0.5);
    }
  }

  @Test
  void rowsThatCanMatchNothingAreSetAside() {
    List<@Nullable Object[]> rows = new ArrayList<>();
    Geometry[] unplaced = {null, Fixtures.empty(), point(Double.NaN, 1), point(1, -1 / 0.0)};
    Double[] odd = {null, Double.NaN, 1 / 0.0, -1 / 0.0};
    for (Geometry point : Fixtures.clustered(1_000, 0)) {
      int i = rows.size();
      Geometry place = i % 10 < 4 ? unplaced[i % 10] : point;
      rows.add(new Object[] {place, i % 50 >= 46 ? odd[i % 50 - 46] : (Double) (i / 10.0), null});
    }
    Rows table = Fixtures.of(rows, ColumnType.GEOMETRY, ColumnType.REAL, ColumnType.INTEGER);
    TableStatistics statistics = statistics(table);
    assertThat(statistics.column(0).setAsideShare()).isCloseTo(0.3, within(0.01));
    assertThat(estimate(statistics, EVERYWHERE)).isCloseTo(600, withinPercentage(10));
    assertThat(estimate(statistics, Region.and(EVERYWHERE, Region.between(1, -1, 200))))
        .isCloseTo(520, withinPercentage(15));
    assertThat(estimate(statistics, Region.and(EVERYWHERE, Region.between(2, -9, 9))))
        .isLessThan(1);
    assertThat(estimate(statistics(Fixtures.of(Arrays.asList(unplaced))), EVERYWHERE))
        .isLessThan(0.5);
  }

  @Test
  void aFewAbsurdCoordinatesBarelyMoveOtherEstimates() {
    List<Geometry> geometries = Fixtures.clustered(ROWS, 0);
    geometries.add(point(1.79e308, -1.79e308));
    geometries.add(point(-1.79e308, 50));
    geometries.add(Fixtures.union(point(-1.79e308, 1.79e308), point(1.79e308, 1.79e308)));
    geometries.add(point(3e9, 3e9));
    geometries.add(point(50, 50));
    geometries.get(ROWS + 4).getCoordinate().setZ(1e38);
    assertThat(error(statistics(Fixtures.of(geometries))))
        .isLessThan(1.5 * error(statistics(POINTS)) + 4);
  }

  @Test
  void tinyTablesAreRightToWithinARow() {
    require(Law.TINY_TABLES);
    List<Geometry> five =
        List.of(point(1, 1), point(2, 3), point(3, 2), point(4, 4), point(9e5, 9e5));
    for (int size : new int[] {0, 1, 5}) {
      Rows table = Fixtures.of(five.subList(0, size));
      for (Region region :
          List.of(
              window(0, 0, 5, 5),
              window(0, 0, 2.5, 5),
              window(6, 6, 1e5, 1e5),
              window(0, 0, 1e6, 1e6))) {
        assertThat(estimate(statistics(table), region))
            .isCloseTo(Fixtures.select(table, region).size(), within(1 + ROUNDING));
      }
    }
  }

  @Test
  void equalPointsALineAndAConstantColumnAreCovered() {
    for (TableStatistics flat : flatTables()) {
      assertThat(estimate(flat, window(4, 0, 6, 100))).isCloseTo(300, withinPercentage(2));
      assertThat(estimate(flat, Region.and(EVERYWHERE, Region.between(1, 7, 7))))
          .isCloseTo(300, withinPercentage(2));
    }
  }

  @Test
  void aWindowBesideFlatDataIsEmpty() {
    require(Law.EMPTY_WHERE_NO_ROWS_ARE);
    for (TableStatistics flat : flatTables()) {
      assertThat(estimate(flat, window(5.5, 0, 60, 100))).isLessThan(1);
      assertThat(estimate(flat, Region.and(EVERYWHERE, Region.between(1, 7.5, 9)))).isLessThan(1);
    }
  }

  @Test
  void theMiddleIsEmptyBetweenClustersAtTheAntimeridian() {
    require(Law.EMPTY_WHERE_NO_ROWS_ARE);
    Random random = new Random(4);
    List<Geometry> geometries = new ArrayList<>();
    for (int i = 0; i < 1_000; i++) {
      geometries.add(box(i % 2 * 354 - 180 + 5 * random.nextDouble(), random.nextDouble(20), 1, 1));
    }
    geometries.add(Fixtures.union(box(-180, 5, 1, 1), box(179, 5, 1, 1)));
    assertThat(estimate(statistics(Fixtures.of(geometries)), window(-90, 0, 90, 20))).isLessThan(5);
  }

  @Test
  void aProbeFindsPolygonsStackedFiftyDeep() {
    require(Law.PROBES_STACKS);
    Rows stack =
        Fixtures.of(
            IntStream.range(0, 50).mapToObj(i -> box(i / 50.0, i % 7 / 7.0, 30, 30)).toList());
    Region probe = new Region.Spatial(PLACE, SpatialRelation.INTERSECTS, point(12, 21), 0);
    assertThat(estimate(statistics(stack), probe)).isCloseTo(50, withinPercentage(10));
  }

  @Test
  void countsPastTwoToTheThirtyFirst() {
    RepeatedTable table = new RepeatedTable(statistics(POINTS), Tables.list(POINTS), 24);
    Synopsis synopsis = table.build(Kinds.named(kind()));
    assertThat(synopsis.estimate(strip(0, 33)).orElseThrow())
        .isCloseTo(table.rowCount() / 3.0, withinPercentage(25));
  }

  @Test
  void aNarrowRangeOfHugeIntegersDoesNotCollapse() {
    long base = (1L << 60) + 1;
    List<@Nullable Object[]> rows = new ArrayList<>();
    Fixtures.clustered(1_000, 0).forEach(p -> rows.add(new Object[] {p, base + rows.size() % 200}));
    Range<BigDecimal> range = Range.closed(new BigDecimal(base + 20), new BigDecimal(base + 69));
    Region region = Region.and(EVERYWHERE, new Region.Numbers(1, ImmutableRangeSet.of(range)));
    assertThat(
            estimate(
                statistics(Fixtures.of(rows, ColumnType.GEOMETRY, ColumnType.INTEGER)), region))
        .isCloseTo(250, withinPercentage(30));
  }

  private List<TableStatistics> flatTables() {
    List<TableStatistics> tables = new ArrayList<>();
    for (double step : new double[] {0, 0.3}) {
      List<@Nullable Object[]> rows = new ArrayList<>();
      IntStream.range(0, 300).forEach(i -> rows.add(new Object[] {point(5, 5 + step * i), 7.0}));
      tables.add(statistics(Fixtures.of(rows, ColumnType.GEOMETRY, ColumnType.REAL)));
    }
    return tables;
  }

  private void checkGrowth(Rows table) {
    for (int seed = 0; seed < 30; seed++) {
      double before = 0;
      for (double scale = 0.02; scale < 6; scale *= 1.3) {
        double rows = estimate(statistics(table), region(table, seed, scale));
        assertThat(rows).isGreaterThanOrEqualTo(before - ROUNDING);
        before = rows;
      }
    }
  }

  /** The mean number of rows by which windows over {@link #POINTS} are missed. */
  private static double error(TableStatistics statistics) {
    return IntStream.range(0, 40)
        .mapToObj(seed -> region(POINTS, seed, 1))
        .mapToDouble(w -> Math.abs(estimate(statistics, w) - Fixtures.select(POINTS, w).size()))
        .average()
        .orElseThrow();
  }

  /** A region that grows with {@code scale}. Over {@link #MIXED}, it also narrows the columns. */
  private static Region region(Rows table, long seed, double scale) {
    SplittableRandom random = new SplittableRandom(seed);
    double x = random.nextDouble(15, 85);
    double y = 83 - x * 2 / 3 + random.nextDouble(-8, 8);
    double half = scale * random.nextDouble(2, 15);
    Region window = window(x - half, y - half, x + half, y + half);
    return table != MIXED || seed % 3 == 0
        ? window
        : Region.and(
            window,
            Region.between(1, x / 10 - 2 * scale, x / 10 + 2 * scale),
            Region.between(2, y + 5 - half, seed % 3 == 1 ? y + 5 + half : 1e3));
  }

  private static Region strip(double minX, double maxX) {
    return window(minX, -1e3, maxX, 1e3);
  }

  private TableStatistics statistics(Rows table) {
    return analysed.computeIfAbsent(table, analyzer()::analyze);
  }

  private void require(Law law) {
    assumeFalse(waivedLaws().contains(law), () -> kind() + " waives " + law);
  }
}

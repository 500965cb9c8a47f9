package dev.rangefinder.contract;

import static dev.rangefinder.contract.KindUnderTest.BOXES;
import static dev.rangefinder.contract.KindUnderTest.BUDGET;
import static dev.rangefinder.contract.KindUnderTest.MIXED;
import static dev.rangefinder.contract.KindUnderTest.PLACELESS;
import static dev.rangefinder.contract.KindUnderTest.POINTS;
import static dev.rangefinder.contract.KindUnderTest.ROWS;
import static dev.rangefinder.contract.SeededRegions.select;
import static dev.rangefinder.contract.SeededTables.EVERYWHERE;
import static dev.rangefinder.contract.SeededTables.PLACE;
import static dev.rangefinder.contract.SeededTables.box;
import static dev.rangefinder.contract.SeededTables.point;
import static dev.rangefinder.contract.SeededTables.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jol.info.GraphLayout;

/**
 * What every kind of synopsis must do. A kind's test extends this and names the kind.
 *
 * <p>A kind that covers a place is tested on geometries, alone and beside other columns. Any other
 * kind is tested on a table of a whole number, a real and two texts, and skips the laws of places.
 * Later releases may add tests.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class SynopsisKindContract {
  private static final double ROUNDING = 1e-3;

  static {
    // JOL measures the heap, and cannot otherwise look into records and lambdas.
    System.getProperties().putIfAbsent("jol.magicFieldOffset", "true");
    System.getProperties().putIfAbsent("jol.skipDynamicAttach", "true");
  }

  private final Supplier<KindUnderTest> tested =
      Suppliers.memoize(() -> new KindUnderTest(kind(), settings(), analyzer()));

  /** The name of the kind under test. */
  protected abstract String kind();

  /** The laws that the kind's algorithm cannot keep. Its Javadoc says why. */
  protected Set<Law> waivedLaws() {
    return Set.of();
  }

  /** The kind's settings for all tables, such as those that make it quicker. */
  protected Map<String, String> settings() {
    return Map.of();
  }

  /** An analyzer with the kind, its settings and a budget of 8k. */
  protected final Analyzer analyzer() {
    Analyzer analyzer = Analyzer.create().kind(kind()).budget(BUDGET);
    for (Map.Entry<String, String> setting : settings().entrySet()) {
      analyzer = analyzer.setting(setting.getKey(), setting.getValue());
    }
    return analyzer;
  }

  @ParameterizedTest
  @ValueSource(ints = {2 << 10, 32 << 10})
  void keepsItsBudgetAndEightTimesThatInHeap(int budget, @TempDir Path folder) {
    for (Rows table : tested().coveredTables()) {
      TableStatistics statistics = analyzer().budget(budget).analyze(table);
      TableStatistics loaded = readBack(statistics, folder);
      assertThat(loaded.estimate(tested().third(0)).orElseThrow().source())
          .startsWith(kind() + "(");
      assertThat(statistics.toBytes().length).isLessThanOrEqualTo(budget);
      assertThat(GraphLayout.parseInstance(loaded).totalSize()).isLessThanOrEqualTo(8L * budget);
    }
  }

  @Test
  void answersTheSameWhenReadBack(@TempDir Path folder) {
    for (Rows table : tested().coveredTables()) {
      TableStatistics written = statistics(table);
      TableStatistics read = readBack(written, folder);
      assertThat(read.toBytes()).isEqualTo(written.toBytes());
      Random random = new Random(1);
      for (int i = 0; i < 50; i++) {
        Region region = tested().region(table, random.nextLong(), 1);
        assertThat(estimate(read, region))
            .isEqualTo(estimate(written, region))
            .isBetween(0.0, 1.0 * ROWS);
      }
    }
  }

  @Test
  void partsMergeToTheSameBytesOnOneThreadOrManyOrOnACluster() {
    Rows parts = new Parts(tested().widestTable(), 400);
    TableStatistics merged = analyzer().seed(7).threads(1).analyze(parts);
    assertThat(analyzer().seed(7).threads(3).analyze(parts).toBytes()).isEqualTo(merged.toBytes());
    Rows shipped = new ShippedParts(tested().widestTable(), 400);
    assertThat(analyzer().seed(7).analyze(shipped).toBytes()).isEqualTo(merged.toBytes());
    // The thirds follow each other, so a lost or doubled part shows in one of them.
    for (int i = 0; i < 3; i++) {
      assertThat(estimate(merged, tested().third(i))).isCloseTo(ROWS / 3.0, withinPercentage(25));
    }
  }

  @Test
  void damagedBytesAreRefusedOrStillGiveNumbers() {
    DirectBuild context = tested().directBuild(tested().widestTable(), 2 << 10, 0);
    SynopsisKind kind = context.kind();
    byte[] whole = context.bytes();
    Region region = tested().coversAPlace() ? window(10, 10, 60, 60) : tested().third(1);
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
      assertThat(read.estimate(region).orElse(0)).isFinite();
    }
  }

  @Test
  void cellsHoldAllRowsWhereTheyAre() {
    requirePlace();
    for (Rows table : List.of(BOXES, MIXED)) {
      List<Cell> cells = cellsOf(tested().synopsis(table));
      assertThat(cells).allMatch(c -> c.rows() >= 0 && c.width() >= 0 && c.height() >= 0);
      assertThat(cells.stream().mapToDouble(Cell::rows).sum()).isCloseTo(ROWS, withinPercentage(2));
      assertThat(cells.stream().mapToDouble(c -> c.rows() * c.centres().centre().x).sum() / ROWS)
          .isCloseTo(table == BOXES ? 52 : 50, within(3.0));
    }
  }

  @Test
  void listedCellsKeepTheirOrderAndHoldTheirShapes() {
    requirePlace();
    new CapabilityLaws(tested()).checkCellList();
  }

  @Test
  void theSharesOfCellsAddUpToTheEstimate() {
    requirePlace();
    new CapabilityLaws(tested()).checkCellShares();
  }

  @Test
  void bucketsLieWhereTheRowsAre() {
    requirePlace();
    new CapabilityLaws(tested()).checkBuckets();
  }

  @Test
  void aGroupThatItCanCoverGetsOneSynopsis() {
    new CapabilityLaws(tested()).checkDeclaredGroups(analyzer());
  }

  @Test
  void feedbackKeepsTheBudget(@TempDir Path folder) {
    Rows table = tested().widestTable();
    List<Feedback> feedback = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      Region region = tested().region(table, i, 1);
      List<@Nullable Object[]> result = select(table, region);
      feedback.add(new Feedback(region, 2.0 * result.size(), result));
    }
    TableStatistics refined = statistics(table).refine(feedback);
    assertThat(refined.toBytes().length).isLessThanOrEqualTo(BUDGET);
    Region everything = tested().allRows();
    // Filters that are all wrong by one factor may be taken for the table's growth.
    assertThat(estimate(readBack(refined, folder), everything))
        .isBetween(0.5 * ROWS, 1.0 * refined.rowCount());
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
    Rows large = SeededTables.of(SeededTables.clustered(300, 90));
    for (Rows table : List.of(POINTS, BOXES, MIXED, large)) {
      TableStatistics statistics = statistics(table);
      Synopsis synopsis = tested().synopsis(table);
      double all = statistics.rowCount();
      assertThat(estimate(statistics, EVERYWHERE)).isCloseTo(all, within(0.5));
      assertThat(estimate(statistics, window(-far, -far, far, far))).isCloseTo(all, within(0.5));
      assertThat(synopsis.estimate(EVERYWHERE).orElse(all)).isLessThan(all + 0.5);
    }
  }

  @Test
  void rowsThatCanMatchNothingAreSetAside() {
    requirePlace();
    List<@Nullable Object[]> rows = new ArrayList<>();
    Geometry[] unplaced = {null, SeededTables.empty(), point(Double.NaN, 1), point(1, -1 / 0.0)};
    Double[] odd = {null, Double.NaN, 1 / 0.0, -1 / 0.0};
    for (Geometry point : SeededTables.clustered(1_000, 0)) {
      int i = rows.size();
      Geometry place = i % 10 < 4 ? unplaced[i % 10] : point;
      rows.add(new Object[] {place, i % 50 >= 46 ? odd[i % 50 - 46] : (Double) (i / 10.0), null});
    }
    Rows table = SeededTables.of(rows, ColumnType.GEOMETRY, ColumnType.REAL, ColumnType.INTEGER);
    TableStatistics statistics = statistics(table);
    assertThat(statistics.column(0).setAsideShare()).isCloseTo(0.3, within(0.01));
    assertThat(estimate(statistics, EVERYWHERE)).isCloseTo(600, withinPercentage(10));
    assertThat(estimate(statistics, Region.and(EVERYWHERE, Region.between(1, -1, 200))))
        .isCloseTo(520, withinPercentage(15));
    assertThat(estimate(statistics, Region.and(EVERYWHERE, Region.between(2, -9, 9))))
        .isLessThan(1);
    assertThat(estimate(statistics(SeededTables.of(Arrays.asList(unplaced))), EVERYWHERE))
        .isLessThan(0.5);
  }

  @Test
  void aFewAbsurdCoordinatesBarelyMoveOtherEstimates() {
    requirePlace();
    List<Geometry> geometries = SeededTables.clustered(ROWS, 0);
    geometries.add(point(1.79e308, -1.79e308));
    geometries.add(point(-1.79e308, 50));
    geometries.add(SeededTables.union(point(-1.79e308, 1.79e308), point(1.79e308, 1.79e308)));
    geometries.add(point(3e9, 3e9));
    geometries.add(point(50, 50));
    geometries.get(ROWS + 4).getCoordinate().setZ(1e38);
    assertThat(error(statistics(SeededTables.of(geometries))))
        .isLessThan(1.5 * error(statistics(POINTS)) + 4);
  }

  @Test
  void tinyTablesAreRightToWithinARow() {
    require(Law.TINY_TABLES);
    List<Geometry> five =
        List.of(point(1, 1), point(2, 3), point(3, 2), point(4, 4), point(9e5, 9e5));
    for (int size : new int[] {0, 1, 5}) {
      Rows table = SeededTables.of(five.subList(0, size));
      for (Region region :
          List.of(
              window(0, 0, 5, 5),
              window(0, 0, 2.5, 5),
              window(6, 6, 1e5, 1e5),
              window(0, 0, 1e6, 1e6))) {
        assertThat(estimate(statistics(table), region))
            .isCloseTo(select(table, region).size(), within(1 + ROUNDING));
      }
    }
  }

  @Test
  void equalPointsALineAndAConstantColumnAreCovered() {
    requirePlace();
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
    geometries.add(SeededTables.union(box(-180, 5, 1, 1), box(179, 5, 1, 1)));
    assertThat(estimate(statistics(SeededTables.of(geometries)), window(-90, 0, 90, 20)))
        .isLessThan(5);
  }

  @Test
  void aProbeFindsPolygonsStackedFiftyDeep() {
    require(Law.PROBES_STACKS);
    Rows stack =
        SeededTables.of(
            IntStream.range(0, 50).mapToObj(i -> box(i / 50.0, i % 7 / 7.0, 30, 30)).toList());
    Region probe = new Region.Spatial(PLACE, SpatialRelation.INTERSECTS, point(12, 21), 0);
    assertThat(estimate(statistics(stack), probe)).isCloseTo(50, withinPercentage(10));
  }

  @Test
  void countsPastTwoToTheThirtyFirst() {
    DirectBuild repeated =
        tested().directBuild(tested().coversAPlace() ? POINTS : PLACELESS, BUDGET, 24);
    Synopsis synopsis = repeated.synopsis();
    double rows = synopsis.estimate(tested().third(0)).orElseGet(() -> firstThirdByCells(synopsis));
    assertThat(rows).isCloseTo(repeated.rowCount() / 3.0, withinPercentage(25));
  }

  @Test
  void aNarrowRangeOfHugeIntegersDoesNotCollapse() {
    requirePlace();
    long base = (1L << 60) + 1;
    List<@Nullable Object[]> rows = new ArrayList<>();
    SeededTables.clustered(1_000, 0)
        .forEach(p -> rows.add(new Object[] {p, base + rows.size() % 200}));
    Range<BigDecimal> range = Range.closed(new BigDecimal(base + 20), new BigDecimal(base + 69));
    Region region = Region.and(EVERYWHERE, new Region.Numbers(1, ImmutableRangeSet.of(range)));
    assertThat(
            estimate(
                statistics(SeededTables.of(rows, ColumnType.GEOMETRY, ColumnType.INTEGER)), region))
        .isCloseTo(250, withinPercentage(30));
  }

  private List<TableStatistics> flatTables() {
    List<TableStatistics> tables = new ArrayList<>();
    for (double step : new double[] {0, 0.3}) {
      List<@Nullable Object[]> rows = new ArrayList<>();
      IntStream.range(0, 300).forEach(i -> rows.add(new Object[] {point(5, 5 + step * i), 7.0}));
      tables.add(statistics(SeededTables.of(rows, ColumnType.GEOMETRY, ColumnType.REAL)));
    }
    return tables;
  }

  private void checkGrowth(Rows table) {
    for (int seed = 0; seed < 30; seed++) {
      double before = 0;
      for (double scale = 0.02; scale < 6; scale *= 1.3) {
        double rows = estimate(statistics(table), tested().region(table, seed, scale));
        assertThat(rows).isGreaterThanOrEqualTo(before - ROUNDING);
        before = rows;
      }
    }
  }

  /** The mean number of rows by which windows over the table of points are missed. */
  private static double error(TableStatistics statistics) {
    return IntStream.range(0, 40)
        .mapToObj(seed -> SeededRegions.windowNearRows(seed, 1))
        .mapToDouble(w -> Math.abs(estimate(statistics, w) - select(POINTS, w).size()))
        .average()
        .orElseThrow();
  }

  private static List<Cell> cellsOf(Synopsis synopsis) {
    return synopsis
        .cellList(PLACE)
        .map(CapabilityLaws::cellsOf)
        .or(() -> synopsis.cells(PLACE))
        .orElseThrow();
  }

  private static double firstThirdByCells(Synopsis synopsis) {
    return cellsOf(synopsis).stream()
        .filter(cell -> cell.centres().centre().x < SeededRegions.END_OF_FIRST_THIRD)
        .mapToDouble(Cell::rows)
        .sum();
  }

  private static double estimate(TableStatistics statistics, Region region) {
    return statistics.estimate(region).orElseThrow().rows();
  }

  private static TableStatistics readBack(TableStatistics statistics, Path folder) {
    StatisticsCatalog.inFolder(folder).put(List.of("table"), statistics);
    return StatisticsCatalog.inFolder(folder).get(List.of("table")).orElseThrow().statistics();
  }

  private TableStatistics statistics(Rows table) {
    return tested().statistics(table);
  }

  private KindUnderTest tested() {
    return tested.get();
  }

  private void requirePlace() {
    assumeTrue(tested().coversAPlace(), () -> kind() + " covers no place");
  }

  private void require(Law law) {
    requirePlace();
    assumeFalse(waivedLaws().contains(law), () -> kind() + " waives " + law);
  }
}

package dev.rangefinder.contract;

import static dev.rangefinder.region.Region.and;
import static dev.rangefinder.region.Region.between;
import static dev.rangefinder.region.Region.not;
import static dev.rangefinder.testing.Tables.columns;
import static dev.rangefinder.testing.Tables.count;
import static dev.rangefinder.testing.Tables.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jol.info.GraphLayout;

/** What a kind that covers columns of every ordered type must do for a table without a place. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class PlacelessContract {
  private static final int BUDGET = 8 << 10;
  private static final int ROWS = 12_000;
  private static final double ROUNDING = 0.01;

  /** Far more than the budget holds. */
  private static final Rows ORDERS = Orders.of(ROWS);

  private TableStatistics orders;

  /** The name of the kind under test. */
  protected abstract String kind();

  protected final Analyzer analyzer() {
    return Analyzer.create().kind(kind()).budget(BUDGET);
  }

  @BeforeAll
  void analyzeOrders() {
    orders = analyzer().analyze(ORDERS);
  }

  @ParameterizedTest
  @CsvSource({"2, 2", "6, 2", "6, 16", "80, 8", "80, 32"})
  void keepsItsBudgetAndEightTimesThatInHeap(int columns, int kilobytes) {
    // Values that are mostly zero store in far fewer bits than they unpack into.
    Rows sparse =
        Tables.generate(
            columns(
                IntStream.range(0, columns)
                    .mapToObj(i -> "c" + i + " INTEGER")
                    .toArray(String[]::new)),
            5_000,
            (i, random) -> random.ints(columns, -900, 100).mapToObj(n -> Math.max(0, n)).toArray());
    int budget = kilobytes << 10;
    byte[] bytes = analyzer().budget(budget).analyze(sparse).toBytes();
    TableStatistics loaded = TableSummary.fromBytes(bytes);
    assertThat(estimate(loaded, and(between(0, 0, 0), between(1, 0, 0))))
        .isCloseTo(0.81 * 5_000, withinPercentage(15));
    assertThat(bytes.length).isLessThanOrEqualTo(budget);
    assertThat(GraphLayout.parseInstance(loaded).totalSize()).isLessThanOrEqualTo(8L * budget);
  }

  @Test
  void answersTheSameWhenReadBack() {
    TableStatistics read = TableSummary.fromBytes(orders.toBytes());
    assertThat(read.toBytes()).isEqualTo(orders.toBytes());
    for (int seed = 0; seed < 50; seed++) {
      Region region = Orders.filter(seed, 1);
      assertThat(read.estimate(region).orElseThrow().source()).startsWith(kind() + "(");
      assertThat(estimate(read, region))
          .isEqualTo(estimate(orders, region))
          .isBetween(0.0, 1.0 * ROWS);
    }
  }

  @Test
  void partsMergeToTheSameBytesOnOneThreadOrManyOrOnACluster() {
    // So small a budget samples only some of the rows, and needs the second pass.
    Rows table = Orders.of(70_000);
    Analyzer analyzer = analyzer().budget(1 << 10).seed(7);
    TableStatistics merged = analyzer.threads(1).analyze(new Parts(table, 20_000));
    assertThat(merged.synopses()).hasSize(1);
    assertThat(analyzer.threads(3).analyze(new Parts(table, 20_000)).toBytes())
        .isEqualTo(merged.toBytes());
    assertThat(analyzer.analyze(new ShippedParts(table, 20_000)).toBytes())
        .isEqualTo(merged.toBytes());
  }

  @Test
  void damagedBytesAreRefusedOrStillGiveNumbers() {
    TableSummary summary = TableSummary.of(analyzer().budget(2 << 10).analyze(Orders.of(1_000)));
    GroupSynopsis member = summary.groupSynopses().get(0);
    SynopsisKind kind = Kinds.named(kind());
    SynopsisContext context = summary.base().contextOf(member.group());
    byte[] whole = member.synopsis().toBytes();
    assertThatThrownBy(() -> kind.read(Arrays.copyOf(whole, whole.length / 2), context))
        .isInstanceOf(IllegalArgumentException.class);
    Random random = new Random(2);
    for (int i = 0; i < 300; i++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(i % 2 == 0 ? 40 : bytes.length)] = (byte) random.nextInt();
      Synopsis read;
      try {
        read = kind.read(bytes, context);
      } catch (IllegalArgumentException refused) {
        continue;
      }
      assertThat(read.estimate(Orders.filter(i, 1)).orElse(0)).isBetween(0.0, 1_000.0);
    }
  }

  @Test
  void neverFallsAsARegionGrows() {
    for (int seed = 0; seed < 30; seed++) {
      double before = 0;
      for (double scale = 0.02; scale < 30; scale *= 1.5) {
        double rows = estimate(orders, Orders.filter(seed, scale));
        assertThat(rows).isGreaterThanOrEqualTo(before - ROUNDING);
        before = rows;
      }
    }
  }

  @Test
  void aConditionThatAllRowsMeetChangesNothing() {
    Region anyDay = between(Orders.DAY, -1e9, 1e9);
    assertThat(estimate(orders, and(anyDay, between(Orders.PAID, 0, 1))))
        .isCloseTo(ROWS, within(ROUNDING));
    for (int size = 0; size < 100; size += 7) {
      for (Region alone :
          List.of(
              between(Orders.SIZE, size, size + 2),
              Orders.sort(size),
              between(Orders.PRICE, size, 3 * size))) {
        assertThat(estimate(orders, and(alone, anyDay)))
            .isCloseTo(estimate(orders, alone), within(ROUNDING));
      }
    }
  }

  @Test
  void theHalvesOfASplitRangeAddUp() {
    Random random = new Random(3);
    for (int seed = 0; seed < 50; seed++) {
      Region rest = Orders.filter(seed, 3);
      double[] price = random.doubles(3, 0, 300).sorted().toArray();
      double lower =
          estimate(orders, and(rest, between(Orders.PRICE, price[0], Math.nextDown(price[1]))));
      double upper = estimate(orders, and(rest, between(Orders.PRICE, price[1], price[2])));
      double both = estimate(orders, and(rest, between(Orders.PRICE, price[0], price[2])));
      // A histogram gives each closed end one value's rows.
      assertThat(lower + upper).isCloseTo(both, within(0.01 * both + 2));
    }
  }

  @Test
  void aRegionAndItsComplementAddUp() {
    for (int seed = 0; seed < 50; seed++) {
      Region region = Orders.filter(seed, 2);
      // A bound between whole numbers closes both sides, and each gets one value.
      assertThat(estimate(orders, region) + estimate(orders, not(region)))
          .isCloseTo(ROWS, within(3.0));
    }
  }

  @Test
  void rowsThatCanMatchNothingAreSetAside() {
    Double[] odd = {null, Double.NaN, 1 / 0.0, -1 / 0.0};
    Rows table =
        Tables.generate(
            columns("a REAL", "b INTEGER", "nothing INTEGER", "constant REAL"),
            1_000,
            (i, random) ->
                new Object[] {
                  i % 10 < 4 ? odd[i % 10] : (Double) (i % 70 / 7.0), i % 10, null, 7.0
                });
    TableStatistics statistics = analyzer().analyze(table);
    for (Region first :
        List.of(
            between(0, -1, 200),
            new Region.IsNull(0),
            between(2, -9, 9),
            new Region.IsNull(2),
            between(3, 7, 7),
            between(3, 7.5, 9))) {
      Region region = and(first, between(1, 0, 5));
      assertThat(estimate(statistics, region)).isCloseTo(count(table, region), within(1.0));
    }
  }

  @Test
  void aFewAbsurdValuesBarelyMoveOtherEstimates() {
    List<Object[]> rows = new ArrayList<>(Tables.list(ORDERS));
    rows.add(new Object[] {Long.MAX_VALUE, 1.79e308, "", true, 0, 0L});
    rows.add(new Object[] {Long.MIN_VALUE, -1.79e308, "", true, 0, Long.MAX_VALUE});
    TableStatistics spoilt = analyzer().analyze(Rows.of(ORDERS.columns(), rows));
    assertThat(Orders.meanError(spoilt, ORDERS) - 1)
        .isLessThan(3 * (Orders.meanError(orders, ORDERS) - 1));
  }

  @Test
  void tinyTablesAreRightToWithinARow() {
    for (int size : new int[] {0, 1, 5}) {
      Rows table = Orders.of(size);
      TableStatistics statistics = analyzer().analyze(table);
      for (int seed = 0; seed < 20; seed++) {
        Region region = Orders.filter(seed, 4);
        assertThat(estimate(statistics, region)).isCloseTo(count(table, region), within(1.0));
      }
    }
  }

  @Test
  void countsPastTwoToTheThirtyFirst() {
    DirectBuild repeated =
        new DirectBuild(Kinds.named(kind()), Map.of(), BUDGET, ORDERS, orders, 20);
    Region region = and(between(Orders.SIZE, 0, 49), between(Orders.PAID, 1, 1));
    assertThat(repeated.synopsis().estimate(region).orElseThrow())
        .isCloseTo(count(ORDERS, region) << 20, withinPercentage(10));
  }

  @Test
  void aNarrowRangeOfHugeIntegersDoesNotCollapse() {
    long base = (1L << 60) + 1;
    Rows table =
        Tables.generate(
            columns("a INTEGER", "b INTEGER"),
            1_000,
            (i, random) -> new Object[] {base + i % 200, i % 200 / 10});
    Range<BigDecimal> range = Range.closed(new BigDecimal(base + 20), new BigDecimal(base + 69));
    Region region = and(new Region.Numbers(0, ImmutableRangeSet.of(range)), between(1, 0, 4));
    assertThat(estimate(analyzer().analyze(table), region)).isCloseTo(150, withinPercentage(10));
  }
}

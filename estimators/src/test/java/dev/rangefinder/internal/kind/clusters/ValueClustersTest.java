package dev.rangefinder.internal.kind.clusters;

import static dev.rangefinder.region.Region.and;
import static dev.rangefinder.region.Region.between;
import static dev.rangefinder.testing.Tables.columns;
import static dev.rangefinder.testing.Tables.count;
import static dev.rangefinder.testing.Tables.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.ObjectArrays;
import dev.rangefinder.contract.Orders;
import dev.rangefinder.contract.PlacelessContract;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValueClustersTest extends PlacelessContract {
  @Override
  protected String kind() {
    return "clusters";
  }

  @Test
  void aSmallTableIsEstimatedAlmostExactly() {
    Rows table = Orders.of(1_000);
    TableStatistics statistics = analyzer().budget(256 << 10).analyze(table);
    for (int seed = 0; seed < 120; seed++) {
      Region filter = Orders.filter(seed, 1);
      assertThat(estimate(statistics, filter)).isCloseTo(count(table, filter), within(2.0));
    }
  }

  @Test
  void columnsOfEveryTypeAreSeenTogetherInABitOrTwoForEachRow() {
    Rows table = Orders.of(30_000);
    TableStatistics statistics = analyzer().analyze(table);
    assertThat(Orders.meanError(statistics, table)).isLessThan(1.1);
    Region unpaidButShipped = and(between(Orders.PAID, 0, 0), between(Orders.SHIPPED, 0, 1e15));
    assertThat(estimate(statistics, unpaidButShipped)).isLessThan(1);
  }

  @Test
  void eightyRelatedColumnsDoNotMultiply() {
    Rows table =
        Tables.generate(
            columns(
                IntStream.range(0, 80).mapToObj(i -> "c" + i + " INTEGER").toArray(String[]::new)),
            3_000,
            (i, random) -> random.ints(80, 0, 10).mapToObj(noise -> i % 100 + noise).toArray());
    TableStatistics statistics = analyzer().budget(64 << 10).analyze(table);
    for (int low = 0; low < 70; low += 10) {
      int from = low;
      Region all =
          new Region.And(
              IntStream.range(0, 80).mapToObj(c -> between(c, from, from + 40)).toList());
      assertThat(Tables.qError(estimate(statistics, all), count(table, all))).isLessThan(1.5);
    }
  }

  @Test
  void aBudgetWhoseHeapCannotHoldTheColumnsIsRefused() {
    Rows table =
        Tables.generate(
            columns(
                IntStream.range(0, 30).mapToObj(i -> "c" + i + " INTEGER").toArray(String[]::new)),
            10,
            (i, random) -> random.ints(30, 0, 10).boxed().toArray());
    assertThatThrownBy(() -> analyzer().budget(1 << 10).analyze(table))
        .hasMessageEndingWith("give at least 3k");
    assertThat(analyzer().budget(3 << 10).analyze(table).rowCount()).isEqualTo(10);
  }

  @Test
  void unrelatedColumnsAreNotMadeNoisyByTheSample() {
    Rows table =
        Tables.generate(
            columns("a INTEGER", "b INTEGER", "c INTEGER"),
            100_000,
            (i, random) -> random.ints(3, 0, 1_000).boxed().toArray());
    TableStatistics statistics = analyzer().budget(4 << 10).analyze(table);
    for (int low = 0; low < 900; low += 50) {
      Region cube = and(between(0, low, low + 49), between(1, 0, 49), between(2, 500, 599));
      assertThat(estimate(statistics, cube)).isCloseTo(25, withinPercentage(40));
    }
  }

  @Test
  void nextToNothingIsSpentOnKeys() {
    List<Object[]> rows =
        Tables.list(
            Tables.generate(
                columns("a INTEGER", "b INTEGER"),
                20_000,
                (i, random) -> random.ints(2, 0, 100).boxed().toArray()));
    Rows keyed =
        Tables.generate(
            columns("id INTEGER", "name TEXT", "a INTEGER", "b INTEGER"),
            rows.size(),
            (i, random) ->
                ObjectArrays.concat(
                    new Object[] {i, "n" + random.nextLong()}, rows.get(i), Object.class));
    TableStatistics with = analyzer().budget(64 << 10).analyze(keyed);
    TableStatistics without =
        analyzer().budget(64 << 10).analyze(Rows.of(columns("a INTEGER", "b INTEGER"), rows));
    assertThat(with.synopses().get(0).bytes())
        .isCloseTo(without.synopses().get(0).bytes(), within(300));
    assertThat(estimate(with, and(between(0, 0, 9_999), between(2, 0, 49))))
        .isCloseTo(5_000, withinPercentage(3));
  }

  @Test
  void aKeyThatFollowsAnotherColumnIsSeenWithIt() {
    Rows table =
        Tables.generate(
            columns("id INTEGER", "day DATE"),
            20_000,
            (i, random) -> new Object[] {i, i / 100 + random.nextInt(3)});
    assertThat(estimate(analyzer().analyze(table), and(between(0, 0, 5_000), between(1, 100, 300))))
        .isLessThan(1);
  }
}

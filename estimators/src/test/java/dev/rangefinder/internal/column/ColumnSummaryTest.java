package dev.rangefinder.internal.column;

import static dev.rangefinder.testing.Tables.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.math.BigDecimal;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

class ColumnSummaryTest {
  private static Rows column(String type, int size, BiFunction<Integer, Random, Object> value) {
    return Tables.generate(
        Tables.columns("c " + type), size, (i, random) -> new Object[] {value.apply(i, random)});
  }

  private static TableStatistics analyze(Rows rows) {
    return Analyzer.create().kind("euler++").budget(4096).analyze(rows);
  }

  @Test
  void skewedNumbersAreEstimatedIntoTheirTail() {
    Rows rows =
        column(
            "REAL", 20_000, (i, random) -> i % 4 == 0 ? 0.0 : Math.exp(2 * random.nextGaussian()));
    TableStatistics statistics = analyze(rows);
    assertThat(estimate(statistics, Region.between(0, 0, 0))).isCloseTo(5000, within(1.0));
    for (double low = 0.01; low < 200; low *= 3) {
      Region range = Region.between(0, low, 2 * low);
      assertThat(Tables.qError(estimate(statistics, range), Tables.count(rows, range)))
          .isLessThan(1.15);
    }
  }

  @Test
  void frequentTextsAreExactAndAbsentOnesRare() {
    Rows rows =
        column(
            "TEXT",
            5000,
            (i, random) -> i % 10 == 0 ? null : i % 2 == 0 ? "name " + i : "kind" + i % 7);
    TableStatistics statistics = analyze(rows);
    Region frequent = Region.equalTo(0, "kind3");
    assertThat(estimate(statistics, frequent))
        .isCloseTo(Tables.count(rows, frequent), within(0.01));
    assertThat(estimate(statistics, Region.equalTo(0, "name 12"))).isCloseTo(1, within(0.01));
    assertThat(estimate(statistics, Region.equalTo(0, "kind33"))).isLessThan(1.01);
    assertThat(estimate(statistics, new Region.IsNull(0))).isCloseTo(500, within(0.01));
    assertThat(statistics.column(0).distinctCount()).isEqualTo(2007);
    Region range = new Region.Texts(0, ImmutableRangeSet.of(Range.closedOpen("name 2", "name 3")));
    assertThat(Tables.qError(estimate(statistics, range), Tables.count(rows, range)))
        .isLessThan(1.2);
  }

  @Test
  void longTextsThatStartAlikeAreStillDistinct() {
    TableStatistics statistics = analyze(column("TEXT", 1000, (i, random) -> "x".repeat(80) + i));
    assertThat(estimate(statistics, Region.equalTo(0, "x".repeat(80) + 5)))
        .isCloseTo(1, within(0.1));
  }

  @Test
  void narrowRangesOfHugeIntegersDoNotCollapse() {
    long base = Long.MAX_VALUE - 5000;
    TableStatistics statistics = analyze(column("INTEGER", 4000, (i, random) -> base + i));
    Region range =
        new Region.Numbers(
            0,
            ImmutableRangeSet.of(
                Range.closed(BigDecimal.valueOf(base + 10), BigDecimal.valueOf(base + 19))));
    assertThat(estimate(statistics, range)).isCloseTo(10, within(0.1));
  }

  @Test
  void anEvenKeyCostsAFewBytes() {
    assertThat(
            Analyzer.create()
                .rowSample(false)
                .analyze(column("INTEGER", 20_000, (i, random) -> (long) i))
                .toBytes())
        .hasSizeLessThan(50);
  }

  @Test
  void anIntegerColumnSeesThroughFractions() {
    TableStatistics statistics = analyze(column("INTEGER", 1000, (i, random) -> (long) i % 10));
    assertThat(estimate(statistics, Region.between(0, 2.5, 4.5))).isCloseTo(200, within(0.01));
    assertThat(estimate(statistics, Region.between(0, 2.2, 2.8))).isZero();
  }

  @Test
  void nanIsSetAsideAndInfinityIsJustLarge() {
    TableStatistics statistics =
        analyze(
            column(
                "REAL",
                100,
                (i, random) -> i < 10 ? Double.NaN : i < 15 ? Double.POSITIVE_INFINITY : i));
    assertThat(statistics.column(0).setAsideShare()).isEqualTo(0.1);
    assertThat(estimate(statistics, Region.between(0, 1000, Double.POSITIVE_INFINITY)))
        .isCloseTo(5, within(0.01));
    assertThat(estimate(statistics, Region.between(0, 0, 1000))).isCloseTo(85, within(0.01));
  }
}

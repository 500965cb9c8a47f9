package dev.rangefinder.internal.kind.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.point.KdTree;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

class SynthesisTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "synthesis";
  }

  /** The contract's tables would fit the budget whole, and leave nothing to generate. */
  @Override
  protected Map<String, String> settings() {
    return Map.of("rows", "500");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 80})
  void aPointIsPlacedInTheZoneThatWasChosen(int dimensions) {
    Random random = new Random(dimensions);
    for (int i = 0; i < 300; i++) {
      double[] a = random.doubles(dimensions).toArray();
      double[] b = random.doubles(dimensions).toArray();
      Zone zone = Zone.random(random);
      double[] point = Spread.values()[i % 2].place(a, b, zone, random);

      double apart = KdTree.squaredDistance(a, b);
      double toA = KdTree.squaredDistance(point, a);
      assertThat(Zone.of(toA, KdTree.squaredDistance(point, b), apart)).isEqualTo(zone);
      assertThat(toA).isLessThanOrEqualTo(4 * apart);
    }
  }

  /** Sections 3.1 to 3.3: only the naive placement is far from a third in each zone. */
  @Test
  void onlyTheNaivePlacementIsUnbalanced() {
    assertThat(imbalance(Placement.NAIVE)).isGreaterThan(1);
    assertThat(imbalance(Placement.HOLISTIC_RANDOM)).isLessThan(0.1);
    assertThat(imbalance(Placement.HOLISTIC_ALL_PAIRS)).isLessThan(0.1);
    assertThat(imbalance(Placement.NEAREST_NEIGHBOUR)).isLessThan(0.5);
  }

  /** Figure 1. */
  @Test
  void generatedPointsFillTheGapsThatASampleMisses() {
    Rows table =
        Tables.geometries(
            2_000, (i, random) -> Tables.point(random.nextDouble(10), random.nextDouble(10)));

    assertThat(emptyWindows(analyzer().setting("rows", "100").analyze(table)))
        .isLessThan(
            emptyWindows(analyzer().kind("sample").setting("rows", "100").analyze(table)) / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "nearest-neighbour, axis",
    "naive, hypersphere",
    "holistic-random, axis",
    "holistic-all-pairs, hypersphere"
  })
  void eightyColumnsKeepTheBudgetInStoreAndInHeap(String placement, String spread) {
    List<Column> columns =
        IntStream.range(0, 80).mapToObj(i -> new Column("c" + i, ColumnType.REAL)).toList();
    Rows table =
        Tables.generate(
            columns,
            1_000,
            (i, random) -> random.doubles(80).mapToObj(v -> v + i % 2 * 9).toArray());
    int budget = 24 << 10;
    TableStatistics statistics =
        analyzer()
            .budget(budget)
            .setting("placement", placement)
            .setting("spread", spread)
            .setting("factor", "9")
            .analyze(table);
    Region low =
        new Region.And(IntStream.range(0, 80).mapToObj(c -> Region.between(c, 0, 5)).toList());

    // Independent columns would give nothing.
    assertThat(Tables.estimate(statistics, low)).isBetween(40.0, 650.0);
    assertThat(Tables.estimate(TableSummary.fromBytes(statistics.toBytes()), low))
        .isEqualTo(Tables.estimate(statistics, low));
    assertThat(statistics.toBytes().length).isLessThanOrEqualTo(budget);
    assertThat(GraphLayout.parseInstance(statistics).totalSize()).isLessThanOrEqualTo(8L * budget);
  }

  @Test
  void aWrongPlacementGetsTheOnesThatExist() {
    assertThatThrownBy(
            () -> analyzer().setting("placement", "holistic").analyze(Fixtures.mixed(10)))
        .hasMessageContaining("nearest-neighbour, naive, holistic-random, holistic-all-pairs");
  }

  private static long emptyWindows(TableStatistics statistics) {
    return IntStream.range(0, 100)
        .mapToObj(i -> Fixtures.window(i % 10, i / 10, i % 10 + 1, i / 10 + 1))
        .filter(window -> Tables.estimate(statistics, window) == 0)
        .count();
  }

  private static double imbalance(Placement placement) {
    Random random = new Random(1);
    List<double[]> sample = Stream.generate(() -> random.doubles(2).toArray()).limit(200).toList();
    ZoneBalance balance = new ZoneBalance(sample);
    new Synthesizer(sample, Spread.AXIS, 2, (from, point) -> {})
        .generate(placement, 3, 0.05)
        .forEach(point -> balance.add(balance.effectOf(point)));
    return balance.imbalance();
  }
}

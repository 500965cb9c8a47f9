package dev.rangefinder.internal.kind.euler;

import static dev.rangefinder.testing.Tables.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.Law;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.space.Core;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Rows;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EulerPlusPlusTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "euler++";
  }

  @Override
  protected Set<Law> waivedLaws() {
    return Set.of(Law.GROWS_OVER_BOXES);
  }

  @Test
  void beatsItsBaselineOffTheGridLines() {
    Rows table = Fixtures.of(Fixtures.clustered(5_000, 3));
    Region window = Fixtures.window(47.3, 46.1, 52.9, 53.4);
    double truth = Fixtures.select(table, window).size();
    assertThat(estimate(analyzer().analyze(table), window)).isCloseTo(truth, withinPercentage(8));
    assertThat(estimate(analyzer().kind("euler").analyze(table), window))
        .isGreaterThan(1.1 * truth);
  }

  @Test
  void theGridKeepsItsBudgetHoweverRowsAreSpread() {
    for (long boxes : new long[] {0, 100_000, 1L << 28, 1L << 40}) {
      GridLayout grid = GridLayout.fit(new Core(0.1, 1 / 3.0), new Core(-Math.PI, 7), boxes, 4_096);
      EulerCounters counters = new EulerCounters(grid.x(), grid.y());
      // Counters are longest if each just reaches a power of 128.
      for (long each = 128; each <= Math.max(128, boxes); each *= 128) {
        long count = each;
        Arrays.setAll(counters.corners, i -> i / EulerCounters.CORNERS < boxes / count ? count : 0);
        assertThat(counters.toBytes().length).isLessThanOrEqualTo(4_096);
      }
    }
  }
}

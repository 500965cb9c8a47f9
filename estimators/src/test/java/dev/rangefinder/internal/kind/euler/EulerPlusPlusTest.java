package dev.rangefinder.internal.kind.euler;

import static dev.rangefinder.testing.Tables.estimate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.Law;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.toolkit.space.CoreRange;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;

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
    assertThat(meanError("euler++")).isLessThan(0.1).isLessThan(meanError("euler") / 4);
  }

  /** One window's error would depend on where the grid's lines happen to fall. */
  private double meanError(String kind) {
    List<Geometry> boxes = Fixtures.clustered(5_000, 3);
    Rows table = Fixtures.of(boxes);
    TableStatistics statistics = analyzer().kind(kind).analyze(table);
    return boxes.stream()
        .limit(50)
        .map(Geometry::getCoordinate)
        .map(at -> Fixtures.window(at.x - 3, at.y - 4, at.x + 3, at.y + 4))
        .mapToDouble(
            window ->
                Math.abs(estimate(statistics, window) / Fixtures.select(table, window).size() - 1))
        .average()
        .orElseThrow();
  }

  @Test
  void theGridKeepsItsBudgetHoweverRowsAreSpread() {
    for (long boxes : new long[] {0, 100_000, 1L << 28, 1L << 40}) {
      GridLayout grid =
          GridLayout.fit(new CoreRange(0.1, 1 / 3.0), new CoreRange(-Math.PI, 7), boxes, 4_096);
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

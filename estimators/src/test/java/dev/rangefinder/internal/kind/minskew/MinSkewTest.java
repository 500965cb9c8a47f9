package dev.rangefinder.internal.kind.minskew;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.TestSpaces;
import dev.rangefinder.internal.toolkit.split.MinSkew;
import dev.rangefinder.internal.toolkit.split.SplitNode;
import dev.rangefinder.internal.toolkit.split.SplitTree;
import dev.rangefinder.internal.toolkit.split.UniformGrid;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class MinSkewTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "minskew";
  }

  /** Example 1 of the STHistogram paper, which is about any histogram. */
  @Test
  void threeBucketsGive110() {
    SplitNode root = new SplitNode(200);
    SplitNode rest = new SplitNode(100);
    root.split(0, 50, new SplitNode(100), rest);
    rest.split(0, 80, new SplitNode(40), new SplitNode(60));

    Distribution histogram =
        new SplitTree(new UniformGrid(TestSpaces.square(), 100), root).distribution();

    assertThat(histogram.estimate(Fixtures.window(0.3, 0, 0.9, 1)).orElseThrow())
        .isCloseTo(110, within(1e-9));
  }

  @Test
  void eachCutIsTheOneThatLowersTheSkewMost() {
    UniformGrid grid = new UniformGrid(TestSpaces.square(), 4);
    // The top row is dense, and its last cell denser.
    char[][] cells = {{0, 1, 2, 3}, {3, 3, 3, 3}};
    SplitNode root = MinSkew.partition(grid, 1, cells, new double[] {10, 10, 10, 20}, 9).root();

    List<String> buckets = new ArrayList<>();
    root.forEachBucket(
        grid,
        (bucket, from, to) ->
            buckets.add(Arrays.toString(from) + Arrays.toString(to) + bucket.rows()));

    assertThat(buckets).containsExactly("[0, 0][4, 3]0.0", "[0, 3][3, 4]30.0", "[3, 3][4, 4]20.0");
  }

  @Test
  void followsColumnsThatMoveTogetherInFiveDimensions() {
    Rows table =
        Tables.generate(
            Tables.columns("a REAL", "b REAL", "c REAL", "d REAL", "e REAL"),
            4_000,
            (i, random) -> random.doubles(5).mapToObj(v -> (v + i % 2) / 2).toArray());
    TableStatistics statistics = analyzer().analyze(table);
    Region low = Region.and(Region.between(0, 0, 0.5), Region.between(2, 0, 0.5));

    assertThat(Tables.estimate(statistics, Region.and(low, Region.between(4, 0, 0.5))))
        .isCloseTo(2_000, withinPercentage(15));
    assertThat(Tables.estimate(statistics, Region.and(low, Region.between(4, 0.5, 1))))
        .isLessThan(150);
  }

  @Test
  void keepsTheNumberOfBucketsThatIsAskedFor() {
    TableStatistics statistics =
        analyzer().setting("buckets", "3").analyze(Fixtures.of(Fixtures.clustered(500, 0)));
    Synopsis synopsis = TableSummary.of(statistics).groupSynopses().get(0).synopsis();

    assertThat(synopsis.cells(Tables.PLACE).orElseThrow()).hasSize(3);
  }
}

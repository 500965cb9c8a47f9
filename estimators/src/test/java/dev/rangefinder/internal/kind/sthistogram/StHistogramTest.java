package dev.rangefinder.internal.kind.sthistogram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StHistogramTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "sthistogram";
  }

  /** The paper's figure is missing; these boxes have the sizes and overlaps of its text. */
  @Test
  void exampleSixGives38Point2() {
    Bucket root = new Bucket(box(0, 0, 100, 60), 24);
    Bucket first = new Bucket(box(5, 25, 45, 50), 26);
    root.adopt(first);
    root.adopt(new Bucket(box(55, 10, 95, 35), 36));
    first.adopt(new Bucket(box(15, 39, 29, 48), 8));
    first.adopt(new Bucket(box(21, 27, 35, 36), 6));

    assertThat(new FlatBuckets(root).estimate(box(25, 5, 67, 55))).isCloseTo(38.2, within(0.05));
  }

  /** Example 3: with s = 4 and f = 2, 22 of 32 points are a hotspot, and 7 are not. */
  @Test
  void aHotspotMeetsTheSizeAndFrequencyConditions() {
    Random random = new Random(1);
    List<double[]> points = new ArrayList<>();
    IntStream.range(0, 22).forEach(i -> points.add(random.doubles(2, 0.1, 0.3).toArray()));
    Box cluster = Lattice.boxRound(points);
    IntStream.range(0, 7).forEach(i -> points.add(random.doubles(2, 0.85, 0.9).toArray()));
    points.addAll(
        List.of(new double[] {0.9, 0}, new double[] {0.95, 0.1}, new double[] {0.5, 0.99}));

    assertThat(HotspotDetector.detectHotspots(Box.unit(2), points, 4, 2)).containsExactly(cluster);
  }

  /** Definition 2, and so properties 1 and 2. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void hotspotsAreSmallFullAndDisjoint(int dimensions) {
    Random random = new Random(dimensions);
    List<double[]> points =
        Stream.generate(() -> random.doubles(dimensions).map(v -> v * v).toArray())
            .limit(500)
            .toList();

    List<Box> hotspots = HotspotDetector.detectHotspots(Box.unit(dimensions), points, 20, 20);

    assertThat(hotspots).hasSizeBetween(3, 20);
    for (Box hotspot : hotspots) {
      assertThat(points).filteredOn(hotspot::contains).hasSizeGreaterThanOrEqualTo(500 / 20);
      assertThat(hotspots).filteredOn(hotspot::overlaps).containsExactly(hotspot);
      for (int d = 0; d < dimensions; d++) {
        assertThat(hotspot.width(d))
            .isLessThan(Math.pow(20, -1.0 / dimensions) + 2.0 / Lattice.STEPS);
      }
    }
  }

  /** Example 5: the two buckets that are left both go to the far more skewed hotspot. */
  @Test
  void bucketsAreSharedOutBySkew() {
    Random random = new Random(2);
    List<double[]> even =
        Stream.generate(() -> random.doubles(2, 0.6, 0.9).toArray()).limit(100).toList();
    List<double[]> piled =
        IntStream.range(0, 100)
            .mapToObj(i -> new double[] {0.1 + i % 2 * 0.2, 0.1 + i % 2 * 0.2})
            .toList();
    Bucket root = new Bucket(Box.unit(2), 0);

    int made =
        new HotspotTree(64)
            .adopt(
                root,
                List.of(Lattice.boxRound(even), Lattice.boxRound(piled)),
                List.of(even, piled),
                2,
                1);

    assertThat(made).isEqualTo(2);
    assertThat(root.children()).extracting(child -> child.children().size()).containsExactly(0, 2);
  }

  @Test
  void theForestDropsEmptySegmentsAndCombinesThoseOfOneDensity() {
    List<double[]> points = new ArrayList<>();
    // The two lower quarters have 50 points each, the upper left 500, the upper right none.
    IntStream.range(0, 100).forEach(i -> points.add(new double[] {i / 100.0, 0.2}));
    IntStream.range(0, 500).forEach(i -> points.add(new double[] {0.2, 0.7}));

    assertThat(new Segments(points, 2, 4).distribute(points))
        .extracting(List::size)
        .containsExactlyInAnyOrder(100, 500);
  }

  @ParameterizedTest
  @ValueSource(strings = {"forest", "tree"})
  void coversAPlaceWithOneMoreColumn(String layout) {
    Rows table = Fixtures.mixed(3_000);
    TableStatistics statistics =
        analyzer().setting("layout", layout).group(List.of("c0", "c2")).analyze(table);
    Region deep = Region.between(2, 60, 100);
    Region west = Region.and(Fixtures.window(0, 0, 33, 100), deep);

    assertThat(Tables.estimate(statistics, west))
        .isCloseTo(Tables.count(table, west), withinPercentage(5));
    assertThat(Tables.estimate(statistics, Region.and(Fixtures.window(66, 0, 120, 100), deep)))
        .isLessThan(50);
  }

  private static Box box(double minX, double minY, double maxX, double maxY) {
    return new Box(new double[] {minX, minY}, new double[] {maxX, maxY});
  }
}

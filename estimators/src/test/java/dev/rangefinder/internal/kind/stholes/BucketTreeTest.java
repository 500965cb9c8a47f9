package dev.rangefinder.internal.kind.stholes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's examples, and the rules that a tree keeps whatever it is taught. */
class BucketTreeTest {
  private static final BoxCoding EIGHTHS = new QuantizedCoding(3, true);
  private static final BoxCoding DOUBLES = new FloatCoding(Double.SIZE);
  private static final int ROOMY = 1_000;

  @Test
  void example2EstimatesFromCoveredShares() {
    Bucket a = new Bucket(box(0, 0, 12, 10), 3_000);
    Bucket c = new Bucket(box(1, 1, 4, 5), 500);
    a.adopt(new Bucket(box(5, 1, 9, 3), 1_000));
    a.adopt(c);
    c.adopt(new Bucket(box(2, 2, 3, 3), 400));
    FlatBuckets buckets = new FlatBuckets(a);
    // 30% of A, 50% of B, and all of C and D.
    assertThat(buckets.estimate(box(0, 0, 7, 46.0 / 7))).isCloseTo(2_300, within(1e-6));
    assertThat(buckets.estimate(a.box())).isEqualTo(4_900);
  }

  @Test
  void example3DrillsInEachBucketThatTheQueryMeets() {
    Bucket a = new Bucket(box(0, 0, 16, 16), 3_000);
    Bucket b = child(a, box(0, 4, 6, 14), 1_000);
    Bucket c = child(a, box(7, 7, 8, 8), 500);
    Bucket d = child(a, box(10, 9, 15, 15), 400);
    List<double[]> result = new ArrayList<>(pile(700, 5, 7));
    result.addAll(pile(150, 11, 9.5));
    result.addAll(pile(1_000, 9, 7));
    result.addAll(pile(500, 7.5, 7.5));
    new BucketTree(a, DOUBLES, 0, 0).learn(box(4, 6, 12, 10), result, 1, ROOMY);

    assertThat(List.of(a.rows, b.rows, c.rows, d.rows)).containsExactly(2e3, 300.0, 500.0, 250.0);
    assertThat(b.children().get(0).rows).isEqualTo(700);
    assertThat(d.children().get(0).rows).isEqualTo(150);
    assertThat(c.parent().rows).isEqualTo(1_000);
    assertThat(c.parent().box()).isEqualTo(box(6, 6, 12, 9));
  }

  @Test
  void example4MergesAChildIntoAParentOfLikeDensity() {
    Bucket a = new Bucket(box(0, 0, 10, 10), 750);
    Bucket b = child(a, box(0, 0, 5, 5), 339);
    Bucket c = child(b, box(1, 1, 2, 2), 900);
    // Merged, the density is 11: A is 75 short and B has 75 too many.
    assertThat(Merge.intoParent(b).penalty()).isCloseTo(150, within(1e-9));
    new BucketTree(a, DOUBLES, 0, 0).mergeDownTo(2);
    assertThat(a.rows).isEqualTo(1_089);
    assertThat(a.children()).containsExactly(c);
  }

  @Test
  void example5MergesSiblingsAndTakesThePartBetweenThem() {
    Bucket a = new Bucket(box(0, 0, 10, 10), 91);
    Bucket b = child(a, box(0, 0, 2, 2), 400);
    Bucket c = child(a, box(3, 0, 5, 2), 300);
    Bucket d = child(c, box(4, 0, 5, 1), 5_000);
    child(a, box(9, 9, 10, 10), 9_000);
    // 702 rows in a volume of 9 make a density of 78.
    assertThat(Merge.ofSiblings(b, c, box(0, 0, 5, 2)).penalty())
        .isCloseTo((156 - 2) + (400 - 312) + (300 - 234), within(1e-9));
    new BucketTree(a, DOUBLES, 0, 0).mergeDownTo(4);
    assertThat(d.parent().box()).isEqualTo(box(0, 0, 5, 2));
    assertThat(d.parent().rows).isEqualTo(702);
    assertThat(a.rows).isEqualTo(89);
  }

  @Test
  void aMergeOfLeavesEnlargesItsHullRoundASiblingThatItWouldCut() {
    Bucket root = new Bucket(box(0, 0, 8, 8), 0);
    child(root, box(0, 0, 1, 3), 300);
    child(root, box(3, 0, 4, 3), 300);
    Bucket between = child(root, box(1, 0, 3, 4), 80_000);
    new BucketTree(root, EIGHTHS, 0, 0).mergeDownTo(3);

    Bucket merged = between.parent();
    assertThat(root.children()).containsExactly(merged);
    assertThat(merged.box()).isEqualTo(box(0, 0, 4, 4));
    assertThat(merged.rows).isEqualTo(600);
    assertThat(between.box()).isEqualTo(box(1, 0, 3, 4));
  }

  @Test
  void example6QuantizesToThreeBitsACoordinate() {
    BitStream out = new BitStream();
    EIGHTHS.write(box(100, 40, 160, 90), box(45, 25, 200, 100), out);
    BitStream in = new BitStream(out.toBytes());
    // Start and end of x, then of y.
    assertThat(List.of(in.read(3), in.read(3), in.read(3), in.read(3)))
        .containsExactly(3L, 5L, 2L, 6L);
  }

  @Test
  void snapInShrinksAndSnapOutGrows() {
    Box parent = box(0, 0, 8, 16);
    assertThat(EIGHTHS.snapIn(box(0.2, 2, 3.9, 9), parent)).isEqualTo(box(1, 2, 3, 8));
    assertThat(EIGHTHS.snapOut(box(0.9, 2, 3.1, 9), parent)).isEqualTo(box(0, 2, 4, 10));
  }

  @Test
  void example8HousesASmallHoleInAnAdapterThatGoesWithIt() {
    Bucket root = new Bucket(box(0, 0, 8, 8), 100);
    BucketTree tree = new BucketTree(root, EIGHTHS, 0, 0);
    tree.learn(box(2.2, 2.2, 2.8, 2.8), pile(36, 2.5, 2.5), 1, ROOMY);

    Bucket adapter = root.children().get(0);
    assertThat(adapter.isAdapter()).isTrue();
    assertThat(adapter.box()).isEqualTo(box(2, 2, 3, 3));
    assertThat(adapter.children().get(0).box()).isEqualTo(box(2.25, 2.25, 2.75, 2.75));
    assertThat(new FlatBuckets(root).estimate(adapter.box()))
        .isCloseTo(36 + 0.75 * 64 / 63.75, within(1e-4));

    tree.mergeDownTo(2);
    assertThat(root.isLeaf()).isTrue();
    assertThat(root.rows).isEqualTo(100);
  }

  @Test
  void aHoleThatFillsABucketReplacesIt() {
    Bucket root = new Bucket(box(0, 0, 8, 8), 100);
    Bucket filled = child(root, box(0, 0, 4, 2), 10);
    Bucket kept = child(filled, box(0, 0, 2, 2), 10);
    new BucketTree(root, DOUBLES, 0, 0).learn(box(2, 0, 4, 2), pile(50, 3, 1), 1, ROOMY);
    assertThat(root.children()).hasSize(2).contains(kept).doesNotContain(filled);
    assertThat(new FlatBuckets(root).estimate(box(2, 0, 4, 2))).isEqualTo(50);
  }

  @Test
  void table1HoldsEightyFiveBucketsOfThreeDimensionsInAKilobyte() {
    int mostBytesForSpace = 3 * 20;
    BucketTree plus = emptyTree(3, new QuantizedCoding(8, true), 0);
    int capacity = TreeFormat.capacity(plus, 1_024, mostBytesForSpace);
    assertThat(capacity).isGreaterThanOrEqualTo(85);
    BucketTree single = emptyTree(3, new FloatCoding(Float.SIZE), 0);
    assertThat(capacity).isGreaterThan(2 * TreeFormat.capacity(single, 1_024, mostBytesForSpace));

    teach(plus, clusters(3), 100, capacity, new Random(1));
    assertThat(plus.size()).isBetween(capacity - 2, capacity);
    assertThat(bytes(plus).length).isLessThanOrEqualTo(1_024 - mostBytesForSpace);
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 2", "2, 4", "2, 8", "3, 30", "5, 8", "2, 32", "4, 64"})
  void holesStayNestedAndDisjointAndAreStoredExactly(int dimensions, int bits) {
    checkLearning(dimensions, BoxCoding.ofCode(bits));
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 2", "2, 4", "2, 8", "3, 30", "5, 8"})
  void soTheyDoWhenMergesMoveThemToAnotherGrid(int dimensions, int bits) {
    checkLearning(dimensions, new QuantizedCoding(bits, false));
  }

  @Test
  void anIdleInnerBucketGoesFirstUnlessOnlyLeavesMerge() {
    assertThat(survivorAmongNested(false, box(2, 2, 3, 3))).isEqualTo(box(2, 2, 3, 3));
    assertThat(survivorAmongNested(true, box(2, 2, 3, 3))).isEqualTo(box(0, 0, 4, 4));
  }

  @Test
  void anInnerBucketStaysIfItsChildWouldVanishOnACoarserGrid() {
    assertThat(survivorAmongNested(false, box(2.5, 2.5, 3, 3))).isEqualTo(box(0, 0, 4, 4));
  }

  private static Box survivorAmongNested(boolean mergesOnlyLeaves, Box full) {
    Bucket root = new Bucket(box(0, 0, 8, 8), 0);
    Bucket inner = child(root, box(0, 0, 4, 4), 0);
    child(inner, full, 100);
    new BucketTree(root, new QuantizedCoding(3, mergesOnlyLeaves), 0, 0).mergeDownTo(2);
    return root.children().get(0).box();
  }

  private static void checkLearning(int dimensions, BoxCoding coding) {
    BucketTree tree = emptyTree(dimensions, coding, 7);
    List<double[]> points = clusters(dimensions);
    Random random = new Random(coding.bitsForCoordinate());
    for (int round = 0; round < 10; round++) {
      teach(tree, points, 15, 60, random);
      List<Bucket> buckets = tree.root().subtree();
      assertThat(buckets).hasSize(tree.size()).allMatch(BucketTreeTest::isWellFormed);
      BucketTree read = TreeFormat.read(new ByteReader(bytes(tree)), dimensions);
      assertThat(read.coding).isEqualTo(coding);
      assertThat(read.root().subtree().stream().map(Bucket::box))
          .containsExactlyElementsOf(buckets.stream().map(Bucket::box).toList());
    }
  }

  @Test
  void everWiderQueriesCannotNestBucketsWithoutEnd() {
    BucketTree tree = emptyTree(1, DOUBLES, 0);
    List<double[]> result = new ArrayList<>();
    for (int i = 1; i < 2 * Bucket.MAX_DEPTH; i++) {
      double end = i / (2.0 * Bucket.MAX_DEPTH);
      result.add(new double[] {Math.nextDown(end)});
      tree.learn(Box.of(1, d -> 0, d -> end), result, 1, ROOMY);
    }
    assertThat(TreeFormat.read(new ByteReader(bytes(tree)), 1).root().height())
        .isEqualTo(Bucket.MAX_DEPTH);
  }

  @Test
  void ageingMergesTheUnusedBucketAlthoughItMattersMore() {
    assertThat(survivorWithHalfLife(0)).isEqualTo(box(0, 0, 1, 1));
    assertThat(survivorWithHalfLife(2)).isEqualTo(box(7, 7, 8, 8));
  }

  private static Box survivorWithHalfLife(int halfLife) {
    Bucket root = new Bucket(box(0, 0, 8, 8), 0);
    child(root, box(0, 0, 1, 1), 400);
    child(root, box(3, 3, 4, 4), 1e6);
    Bucket used = child(root, box(7, 7, 8, 8), 100);
    BucketTree tree = new BucketTree(root, EIGHTHS, halfLife, 0);
    for (int i = 0; i < 8; i++) {
      tree.learn(used.box(), pile(100, 7.5, 7.5), 1, ROOMY);
    }
    tree.mergeDownTo(3);
    return root.children().stream().filter(b -> b.rows < 1e6).findFirst().orElseThrow().box();
  }

  private static boolean isWellFormed(Bucket bucket) {
    for (Bucket child : bucket.children()) {
      if (!bucket.box().contains(child.box())
          || bucket.children().stream()
              .anyMatch(o -> o != child && o.box().overlaps(child.box()))) {
        return false;
      }
    }
    return bucket.rows >= 0 && !(bucket.isAdapter() && bucket.isLeaf());
  }

  private static void teach(
      BucketTree tree, List<double[]> points, int queries, int capacity, Random random) {
    for (int i = 0; i < queries; i++) {
      double[] centre = points.get(random.nextInt(points.size()));
      double half = Math.pow(0.5, random.nextDouble(1, 10));
      Box query = Box.of(centre.length, d -> centre[d] - half, d -> centre[d] + half);
      tree.learn(query, points.stream().filter(query::contains).toList(), 1, capacity);
    }
  }

  private static List<double[]> clusters(int dimensions) {
    Random random = new Random(dimensions);
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < 1_000; i++) {
      double[] point = new double[dimensions];
      int cluster = i % 7;
      Arrays.setAll(
          point, d -> (cluster * (d + 1) % 7 + 1) / 8.0 + random.nextGaussian() / (50 << cluster));
      points.add(point);
    }
    return points;
  }

  private static BucketTree emptyTree(int dimensions, BoxCoding coding, int halfLife) {
    return new BucketTree(new Bucket(Box.unit(dimensions), 1_000), coding, halfLife, 0);
  }

  private static byte[] bytes(BucketTree tree) {
    ByteWriter out = new ByteWriter();
    TreeFormat.write(tree, out);
    return out.toBytes();
  }

  private static Bucket child(Bucket parent, Box box, double rows) {
    Bucket child = new Bucket(box, rows);
    parent.adopt(child);
    return child;
  }

  private static List<double[]> pile(int rows, double x, double y) {
    return Collections.nCopies(rows, new double[] {x, y});
  }

  private static Box box(double minX, double minY, double maxX, double maxY) {
    return new Box(new double[] {minX, minY}, new double[] {maxX, maxY});
  }
}

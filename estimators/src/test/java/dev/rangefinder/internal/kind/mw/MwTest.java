package dev.rangefinder.internal.kind.mw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.contract.Fixtures;
import dev.rangefinder.contract.SynopsisKindContract;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.TestSpaces;
import dev.rangefinder.internal.toolkit.split.SplitNode;
import dev.rangefinder.internal.toolkit.split.SplitTree;
import dev.rangefinder.internal.toolkit.split.UniformGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MwTest extends SynopsisKindContract {
  @Override
  protected String kind() {
    return "mw";
  }

  @Test
  void theCurveOnASquareIsHilberts() {
    assertThat(cellsAlong(4, 4).stream().map(cell -> cell.from(0) + "" + cell.from(1)))
        .containsExactly("00 10 11 01 02 03 13 12 22 23 33 32 31 21 20 30".split(" "));
  }

  @Test
  void theCurveVisitsEachCellOfAnyRectangleOnce() {
    for (int width = 1; width <= 12; width++) {
      for (int height = 1; height <= 12; height++) {
        int columns = width;
        assertThat(cellsAlong(width, height).stream().map(c -> c.from(0) + columns * c.from(1)))
            .containsExactlyInAnyOrderElementsOf(
                IntStream.range(0, width * height).boxed().toList());
      }
    }
  }

  /** Algorithms 2 and 3 turn 9, 7, 3, 5 into the mean 6 and the coefficients 2, 1, -1. */
  @Test
  void allCoefficientsGiveTheCellsBackAndTheGreatestGivesTheirHalves() {
    assertThat(reconstructed(3, 9, 7, 3, 5)).containsExactly(9, 7, 3, 5);
    assertThat(reconstructed(1, 9, 7, 3, 5)).containsExactly(8, 8, 4, 4);
    assertThat(reconstructed(0, 9, 7, 3, 5)).containsExactly(6, 6, 6, 6);
  }

  /** The coefficients are 4, 5 and 0, but the first spans twice the cells. */
  @Test
  void coefficientsAreRankedAfterNormalisation() {
    assertThat(reconstructed(1, 15, 5, 2, 2)).containsExactly(10, 10, 2, 2);
  }

  /** The one coefficient that is kept would give 15, -5, 5, 5. */
  @Test
  void noCellFallsBelowZero() {
    assertThat(reconstructed(1, 20, 0, 0, 0)).containsExactly(10, 0, 5, 5);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 9, 65", "0.5, 15, 47", "0.7, 21, 29"})
  void equationOneDividesAStorageOf180(double ratio, int buckets, int coefficients) {
    assertThat(MwKind.bucketsFor(180, ratio)).isEqualTo(buckets);
    assertThat(MwKind.coefficientsFor(180, buckets)).isEqualTo(coefficients);
  }

  @Test
  void columnsThatItCannotCoverGetAMessage() {
    assertThatThrownBy(() -> analyzer().group(List.of("c0", "c1")).analyze(Fixtures.mixed(10)))
        .hasMessageStartingWith("mw cannot cover (c0, c1); it covers 2 dimensions");
  }

  /** Compresses a grid of 2 by 2, whose cells are given and returned along the curve. */
  private static double[] reconstructed(int coefficients, long... alongCurve) {
    UniformGrid grid = new UniformGrid(TestSpaces.square(), 2);
    List<HilbertSection> cells = cellsAlong(2, 2);
    long[] counts = new long[4];
    for (int i = 0; i < 4; i++) {
      counts[Wavelets.index(grid, cells.get(i).from(0), cells.get(i).from(1))] = alongCurve[i];
    }
    HilbertSection whole = HilbertSection.over(new int[] {0, 0}, new int[] {2, 2});
    Wavelets wavelets = new Wavelets(grid, counts, coefficients);
    wavelets.transform(whole);
    wavelets.shrink(100, 100);
    ByteWriter out = new ByteWriter();
    wavelets.write(out);

    SplitNode bucket = new SplitNode(Arrays.stream(alongCurve).sum());
    Coefficient.reconstruct(bucket, whole, grid, new ByteReader(out.toBytes()));
    Distribution read = new SplitTree(grid, bucket).distribution();
    return cells.stream()
        .map(
            c ->
                Fixtures.window(
                    c.from(0) / 2.0, c.from(1) / 2.0, (c.from(0) + 1) / 2.0, (c.from(1) + 1) / 2.0))
        .mapToDouble(window -> read.estimate(window).orElseThrow())
        .toArray();
  }

  private static List<HilbertSection> cellsAlong(int width, int height) {
    return cellsAlong(HilbertSection.over(new int[] {0, 0}, new int[] {width, height})).toList();
  }

  private static Stream<HilbertSection> cellsAlong(HilbertSection section) {
    return section.isOneCell()
        ? Stream.of(section)
        : Stream.concat(
            cellsAlong(section.halves().first()), cellsAlong(section.halves().second()));
  }
}

package dev.rangefinder.contract;

import static dev.rangefinder.contract.KindUnderTest.BOXES;
import static dev.rangefinder.contract.KindUnderTest.BUDGET;
import static dev.rangefinder.contract.KindUnderTest.MIXED;
import static dev.rangefinder.contract.KindUnderTest.PLACELESS;
import static dev.rangefinder.contract.KindUnderTest.ROWS;
import static dev.rangefinder.contract.SeededTables.EVERYWHERE;
import static dev.rangefinder.contract.SeededTables.PLACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.CellList;
import dev.rangefinder.synopsis.CellShape;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** The laws of the optional methods. Each is skipped for a kind that does not offer its method. */
record CapabilityLaws(KindUnderTest tested) {
  /** Cells and estimates may be worked out in different ways, and so differ by this many rows. */
  private static final double SLACK = 0.05 * ROWS;

  private static final double ROUNDING = 1e-6;

  /** Few enough boxes that a kind can afford an outline for each. */
  private static final Rows FEW_BOXES = SeededTables.of(SeededTables.clustered(60, 8));

  void checkCellList() {
    assumeTrue(tested.synopsis(BOXES).cellList(PLACE).isPresent(), "it has no list of cells");
    for (Rows table : List.of(FEW_BOXES, BOXES, MIXED)) {
      CellList list = tested.synopsis(table).cellList(PLACE).orElseThrow();
      CellList again =
          tested.directBuild(table, BUDGET, 0).synopsis().cellList(PLACE).orElseThrow();
      assertThat(cellsOf(again)).as("the cells of equal bytes, in order").isEqualTo(cellsOf(list));
      for (int i = 0; i < list.size(); i++) {
        Cell cell = list.cell(i);
        if (cell.rows() > 0) {
          list.shape(i).ifPresent(shape -> checkShape(cell, shape, table.equals(MIXED) ? 0 : 2));
        }
      }
    }
  }

  private static void checkShape(Cell cell, CellShape shape, int dimension) {
    assertThat(shape.dimension()).as("the dimension of %s", cell).isEqualTo(dimension);
    assertThat(shape.fill()).as("the fill of %s", cell).isLessThanOrEqualTo(1);
    Geometry outline = shape.outline();
    if (outline != null) {
      // Joins look for an outline only as far as its cell reaches.
      Envelope reach = new Envelope(cell.centres());
      reach.expandBy(cell.width() / 2, cell.height() / 2);
      reach.expandBy(shape.outlineError() + 0.01 * reach.maxExtent());
      assertThat(reach.covers(outline.getEnvelopeInternal()))
          .as("%s holds its outline", cell)
          .isTrue();
    }
  }

  void checkCellShares() {
    Synopsis synopsis = tested.synopsis(MIXED);
    Optional<double[]> all = synopsis.cellShares(PLACE, EVERYWHERE);
    assumeTrue(all.isPresent(), "it has no shares of cells");
    assertThat(synopsis.cellList(PLACE)).as("the cells that the shares are of").isPresent();
    List<Cell> cells = cellsOf(synopsis.cellList(PLACE).orElseThrow());
    assertThat(rows(cells, all.get())).isCloseTo(ROWS, within(SLACK));
    boolean coversColumns =
        tested.statistics(MIXED).synopses().get(0).group().columns().containsAll(List.of(1, 2));
    for (int seed = 0; seed < 30; seed++) {
      Region region =
          coversColumns
              ? SeededRegions.mixedFilter(seed, 1)
              : SeededRegions.windowNearRows(seed, 1);
      Optional<double[]> shares = synopsis.cellShares(PLACE, region);
      if (shares.isPresent()) {
        double rows = rows(cells, shares.get());
        assertThat(rows)
            .as("the rows that the shares give to %s", region)
            .isCloseTo(synopsis.estimate(region).orElse(rows), within(SLACK));
      }
    }
  }

  private static double rows(List<Cell> cells, double[] shares) {
    assertThat(shares).as("a share for each cell").hasSize(cells.size());
    assertThat(Arrays.stream(shares)).allMatch(share -> share >= 0 && share <= 1 + ROUNDING);
    return IntStream.range(0, shares.length)
        .mapToDouble(i -> shares[i] * cells.get(i).rows())
        .sum();
  }

  void checkBuckets() {
    List<Envelope> buckets = tested.synopsis(MIXED).buckets(PLACE);
    assumeFalse(buckets.isEmpty(), "it has no buckets");
    assertThat(buckets).allMatch(box -> !box.isNull() && !Double.isNaN(box.getArea()));
    long covered =
        SeededTables.list(MIXED).stream()
            .map(PLACE::geometryOf)
            .filter(
                point ->
                    point != null
                        && buckets.stream().anyMatch(box -> box.covers(point.getCoordinate())))
            .count();
    assertThat((double) covered).as("the rows in some bucket").isGreaterThan(ROWS / 2.0);
  }

  void checkDeclaredGroups(Analyzer analyzer) {
    Rows table = tested.widestTable();
    List<ColumnGroup> groups =
        table.equals(PLACELESS)
            ? List.of(
                new ColumnGroup(List.of(), List.of(0, 1)),
                new ColumnGroup(List.of(), List.of(0, 1, 2, 3)))
            : List.of(
                new ColumnGroup(List.of(PLACE), List.of(1)),
                new ColumnGroup(List.of(PLACE), List.of(1, 2, 3)),
                new ColumnGroup(List.of(), List.of(1, 2)));
    List<ColumnGroup> covered =
        groups.stream().filter(group -> tested.canCover(group, table)).toList();
    assumeFalse(covered.isEmpty(), "it covers only the groups that it chooses");
    for (ColumnGroup group : covered) {
      List<String> names =
          group.allColumns().stream().map(column -> table.columns().get(column).name()).toList();
      TableStatistics statistics = analyzer.group(names).analyze(table);
      assertThat(statistics.synopses())
          .extracting(TableStatistics.SynopsisInfo::group)
          .containsExactly(group);
    }
  }

  static List<Cell> cellsOf(CellList list) {
    return IntStream.range(0, list.size()).mapToObj(list::cell).toList();
  }
}

package dev.rangefinder.internal.filter;

import com.google.common.base.Suppliers;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.region.Region;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A condition on one table that is no region, and what running it has shown. Thread-safe. */
final class RowTest {
  private final TableSummary table;
  private final RowExpression condition;
  private final Supplier<double[]> chances;
  private final Supplier<Optional<CellRunner.CellShares>> byCell;

  RowTest(TableSummary table, RowExpression condition) {
    this.table = table;
    this.condition = condition;
    this.chances = Suppliers.memoize(() -> new SampleMatcher(table).passing(condition));
    this.byCell = Suppliers.memoize(() -> CellRunner.of(table, condition).flatMap(CellRunner::run));
  }

  /** Multiplies each sampled row's chance by that of passing some tests. */
  static double[] times(double[] chances, List<RowTest> tests) {
    for (RowTest test : tests) {
      double[] own = test.chances.get();
      Arrays.setAll(chances, row -> chances[row] * own[row]);
    }
    return chances;
  }

  RowExpression condition() {
    return condition;
  }

  /** Where its rows lie, if it reads only a point. */
  Optional<CellRunner.CellShares> byCell() {
    return byCell.get();
  }

  /** Its share of a region's rows, as far as its own source can tell. */
  double shareOf(Region region) {
    return byCell()
        .map(shares -> mean(region, shares))
        .or(() -> HistogramRunner.of(table, condition).map(runner -> runner.share(chances.get())))
        .orElseGet(() -> new SampleMatcher(table).hits(chances.get()).share());
  }

  private double mean(Region region, CellRunner.CellShares found) {
    Cells cells = table.cells(found.place()).orElseThrow();
    double[] weights =
        region.equals(Region.all()) ? null : table.cellShares(found.place(), region).orElseThrow();
    double all = 0;
    double passed = 0;
    for (int cell = 0; cell < cells.size(); cell++) {
      double rows = weights == null ? cells.rows(cell) : weights[cell] * cells.rows(cell);
      all += rows;
      passed += rows * found.shares()[cell];
    }
    boolean isLocated = !Collections.disjoint(region.columns(), found.place().columns());
    return all > 0
        ? passed / all * (isLocated ? 1 : cells.totalRows() / table.base().countedRows())
        : 0;
  }
}

package dev.rangefinder.internal.filter;

import com.google.common.base.Suppliers;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * The rows of a table that lie in a region and pass some tests. Each test is run on the finest
 * source that has its columns, and the row sample then shows how far the parts depend on each
 * other. Thread-safe. A method throws {@link java.util.NoSuchElementException} if a synopsis fails.
 */
public final class FilteredRows {
  private final TableSummary table;
  private final Region region;
  private final List<RowTest> tests = new ArrayList<>();
  private final Supplier<double[]> inRegion;
  private final Supplier<double[]> passing;
  private final Supplier<Optional<Estimate>> estimate;

  /** Takes tests on table 0, all of whose columns the sample holds. */
  public FilteredRows(TableSummary table, Region given, List<RowExpression> conditions) {
    this.table = table;
    List<Region> parts = new ArrayList<>(given.conjuncts());
    for (RowExpression condition : conditions) {
      table
          .guarded(() -> HistogramRunner.of(table, condition).flatMap(HistogramRunner::asRegion))
          .ifPresentOrElse(parts::add, () -> tests.add(new RowTest(table, condition)));
    }
    region = tests.size() == conditions.size() ? given : Regions.simplify(new Region.And(parts));
    inRegion =
        Suppliers.memoize(
            () -> new SampleMatcher(table).passing(Regions.simplify(region).conjuncts()));
    passing = Suppliers.memoize(() -> RowTest.times(inRegion.get().clone(), tests));
    estimate =
        Suppliers.memoize(
            () ->
                table.guarded(
                    () ->
                        table
                            .estimate(region)
                            .map(
                                new FilterCounter(table, region, tests, inRegion)
                                    ::withStoredRows)));
  }

  /** The table. */
  public TableSummary table() {
    return table;
  }

  /** The region, with the tests that turned out to be regions. */
  public Region region() {
    return region;
  }

  /** The other tests. */
  public List<RowExpression> tests() {
    return tests.stream().map(RowTest::condition).toList();
  }

  /** The number of rows, if the statistics can tell. */
  public Optional<Estimate> estimate() {
    return estimate.get();
  }

  /** The number of rows. */
  public double rows() {
    return estimate().orElseThrow().rows();
  }

  /** Each sampled row's chance of passing. The array must not be changed. */
  public double[] passing() {
    return passing.get();
  }

  /** The number of rows by the synopses and the cells alone, if they can tell. */
  public OptionalDouble rowsWithoutSample() {
    return tests.stream().anyMatch(test -> test.byCell().isEmpty())
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            tests.stream()
                .mapToDouble(test -> test.shareOf(region))
                .reduce(table.estimate(region).orElseThrow().rows(), (a, b) -> a * b));
  }

  /** For each of a place's cells, a number in proportion to the share of its rows that pass. */
  public Optional<double[]> cellShares(Place place) {
    RowSample sample = table.sample();
    return sample.size() == 0
        ? table.cellShares(place, region)
        : table.guarded(
            () ->
                table
                    .cells(place)
                    .map(cells -> new FilterLocator(table, region, tests).shares(place, cells)));
  }
}

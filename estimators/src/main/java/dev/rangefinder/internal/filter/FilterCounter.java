package dev.rangefinder.internal.filter;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Counts a filter's rows, starting from what the synopses say of its region.
 *
 * @param inRegion each sampled row's chance of lying in the region
 */
record FilterCounter(
    TableSummary table, Region region, List<RowTest> tests, Supplier<double[]> inRegion) {
  /** So many hits give a share to within 4%, and more rows would only slow planning. */
  private static final int ENOUGH_HITS = 500;

  Estimate withStoredRows(Estimate bySynopses) {
    // What feedback has counted is not second-guessed.
    Estimate ofRegion =
        table.sample().size() == 0 || table.corrections().knowsFilters()
            ? bySynopses
            : checked(named(bySynopses));
    if (tests.isEmpty()) {
      return ofRegion;
    }
    Estimate passing = tested(ofRegion.rows());
    return region.equals(Region.all())
        ? passing
        : new Estimate(
            passing.rows(),
            bySynopses.source().equals(passing.source())
                ? passing.source()
                : bySynopses.source() + " + " + passing.source());
  }

  /** A histogram gives a name its bin's mean, where a map has its very rows. */
  private Estimate named(Estimate estimate) {
    return NamedRows.among(table, region.conjuncts())
        .filter(named -> table.column(named.map().column()).isSharedBin(named.condition()))
        .map(
            named ->
                new Estimate(
                    estimate.rows()
                        * named.firstCells().length
                        / table.estimate(named.condition()).orElseThrow().rows(),
                    estimate.source()
                        + " + names("
                        + table.base().names(named.condition().columns())
                        + ")"))
        .orElse(estimate);
  }

  /**
   * Corrects a count by the sample, unless one synopsis gave it and the sample is not needed
   * anyway.
   */
  private Estimate checked(Estimate estimate) {
    boolean isJoint = table.isJoint(region);
    // A thinned shape meets a region only about as its original does.
    boolean isRough =
        region
            .atoms()
            .anyMatch(
                atom ->
                    atom instanceof Region.Located located
                        && !table.base().holdsPoints(located.place()));
    if ((isJoint && (tests.isEmpty() || isRough)) || !table.sample().holds(region.columns())) {
      return estimate;
    }
    Hits hits = new SampleMatcher(table).hits(inRegion.get());
    double share =
        hits.correct(
            estimate.rows() / table.rowCount(), isJoint ? Hits.STRONG_MODEL : Hits.WEAK_MODEL);
    return new Estimate(
        share * table.rowCount(),
        estimate.source() + " + " + hits.describe(table.sample().uniformRows()));
  }

  /** The rows that pass the tests, of so many in the region. */
  private Estimate tested(double rows) {
    SampleMatcher matcher = new SampleMatcher(table);
    int uniform = table.sample().uniformRows();
    boolean isWhole = uniform >= table.rowCount();
    Optional<Hits> plenty =
        isWhole || tests.stream().anyMatch(test -> test.byCell().isPresent())
            ? Optional.empty()
            : matcher.firstHits(
                inRegion.get(), Lists.transform(tests, RowTest::condition), ENOUGH_HITS);
    if (plenty.isPresent()) {
      return new Estimate(rows * plenty.get().share(), plenty.get().describe(uniform));
    }
    double trials = matcher.hits(inRegion.get()).hits();
    Hits hits =
        new Hits(
            matcher.hits(RowTest.times(inRegion.get().clone(), tests)).hits(),
            trials,
            isWhole ? trials : Math.max(trials, rows));
    Optional<String> cells =
        tests.size() > 1
            ? Optional.empty()
            : tests.get(0).byCell().map(found -> table.sourceOfCells(found.place()));
    boolean isOneSource = cells.isPresent() || (tests.size() == 1 && region.equals(Region.all()));
    double share =
        tests.stream().mapToDouble(test -> test.shareOf(region)).reduce(1, (a, b) -> a * b);
    return new Estimate(
        rows * hits.correct(share, isOneSource ? Hits.STRONG_MODEL : Hits.WEAK_MODEL),
        cells.orElse(hits.describe(uniform)));
  }
}

package dev.rangefinder.internal.filter;

import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds in which cells a filter's rows lie, each part of it by the source that knows best. */
record FilterLocator(TableSummary table, Region region, List<RowTest> tests) {
  double[] shares(Place place, Cells cells) {
    RowSample sample = table.sample();
    Place known = table.known(place);
    List<Region> parts =
        new ArrayList<>(table.rewrite(Region.and(region, Regions.anywhere(known))).conjuncts());
    List<double[]> factors = new ArrayList<>();
    NamedRows.among(table, parts)
        .filter(named -> named.locatesIn(known, cells))
        .ifPresent(
            named -> {
              parts.remove(named.condition());
              factors.add(named.shares(cells));
            });
    List<RowTest> sampledTests = new ArrayList<>();
    for (RowTest test : tests) {
      test.byCell()
          .filter(byCell -> byCell.place().equals(known))
          .ifPresentOrElse(byCell -> factors.add(byCell.shares()), () -> sampledTests.add(test));
    }
    // A sample that holds every row knows more than any synopsis.
    boolean isWhole = sample.uniformRows() >= table.base().rowCount();
    List<Region> sampled =
        parts.stream()
            .filter(
                part ->
                    sample.holds(part.columns())
                        && !Regions.isOn(known, part)
                        && (isWhole || !table.knowsByCell(place, part)))
            .toList();
    if (sample.holds(place.columns()) && sampled.size() + sampledTests.size() > 0) {
      parts.removeAll(sampled);
      factors.add(
          SampledShares.of(
              table,
              place,
              cells,
              RowTest.times(new SampleMatcher(table).passing(sampled), sampledTests)));
    }
    double[] shares = table.cellShares(place, new Region.And(parts)).orElseThrow();
    factors.forEach(factor -> Arrays.setAll(shares, cell -> shares[cell] * factor[cell]));
    return shares;
  }
}

package dev.rangefinder.analysis;

import dev.rangefinder.internal.build.ThreadedPasses;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at a table's rows themselves, to check estimates against. */
public final class TableScans {
  private TableScans() {}

  /**
   * Returns a uniform sample of at most so many rows, in random order. The same seed gives the same
   * rows.
   */
  public static List<@Nullable Object[]> sample(Rows rows, int size, long seed) {
    Survey survey = new Survey(rows.columns(), seed, size, true);
    new ThreadedPasses(rows, 1, read -> {}).run(survey);
    return survey.sample();
  }

  /** Returns exactly how many rows lie in each of some regions, from one pass. */
  public static long[] count(Rows rows, List<Region> regions) {
    var matchers = regions.stream().map(RegionMatcher::of).toList();
    long[] counts = new long[regions.size()];
    for (int part = 0; part < rows.parts(); part++) {
      rows.scan(
          part,
          row -> {
            for (int i = 0; i < counts.length; i++) {
              counts[i] += matchers.get(i).test(row) ? 1 : 0;
            }
          });
    }
    return counts;
  }
}

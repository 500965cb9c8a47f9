package dev.rangefinder.catalog;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.testing.Tables;
import java.time.Instant;
import java.util.List;

/** Entries that are quick to make, told apart by their tags. */
final class Entries {
  static final List<String> TABLE = List.of("geo", "towns");
  static final int BUDGET = 4096;
  static final TableStatistics STATISTICS =
      Analyzer.create()
          .kind("euler++")
          .budget(BUDGET)
          .analyze(Tables.geometries(500, (i, random) -> Tables.townPoint(random)));

  private Entries() {}

  static CatalogEntry tagged(String tag) {
    return of(TABLE, tag);
  }

  static CatalogEntry of(List<String> table, String tag) {
    return new CatalogEntry(table, STATISTICS, Instant.ofEpochSecond(1_700_000_000, 123), tag);
  }

  static String tagIn(StatisticsCatalog catalog) {
    return catalog.get(TABLE).orElseThrow().sourceTag();
  }
}

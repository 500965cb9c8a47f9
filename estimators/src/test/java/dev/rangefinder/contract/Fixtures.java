package dev.rangefinder.contract;

import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens the contract's tables, which its jar keeps to itself, to the tests of our own kinds. */
public final class Fixtures extends SeededTables {
  private Fixtures() {}

  /** Returns the rows in a region, exactly. */
  public static List<@Nullable Object[]> select(Rows table, Region region) {
    return Tables.list(table).stream().filter(RegionMatcher.of(region)).toList();
  }
}

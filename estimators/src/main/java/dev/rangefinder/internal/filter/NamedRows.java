package dev.rangefinder.internal.filter;

import com.google.common.collect.Range;
import dev.rangefinder.internal.rows.CellLocator;
import dev.rangefinder.internal.rows.NameMap;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The rows that a condition picks by name, as a map of names knows them.
 *
 * @param firstCells for each row, the first of the cells in which it may lie
 */
record NamedRows(Region condition, NameMap map, int[] firstCells) {
  /** A longer list of names is as well served by the sample. */
  private static final int MAX_NAMES = 256;

  /** Finds the first conjunct that lists names of which a map knows some. */
  static Optional<NamedRows> among(TableSummary table, List<Region> conjuncts) {
    for (NameMap map : table.base().rows().names()) {
      for (Region part : conjuncts) {
        if (part instanceof Region.Values values && values.column() == map.column()) {
          int[] cells =
              names(values).stream()
                  .flatMapToInt(name -> Arrays.stream(map.firstCellsOf(name, table.sample())))
                  .toArray();
          if (cells.length > 0) {
            return Optional.of(new NamedRows(part, map, cells));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static List<?> names(Region.Values values) {
    Set<? extends Range<?>> ranges =
        values instanceof Region.Texts texts
            ? texts.ranges().asRanges()
            : ((Region.Numbers) values).ranges().asRanges();
    return ranges.size() <= MAX_NAMES
            && ranges.stream()
                .allMatch(
                    range ->
                        range.hasLowerBound()
                            && range.hasUpperBound()
                            && range.lowerEndpoint().equals(range.upperEndpoint()))
        ? ranges.stream().map(Range::lowerEndpoint).toList()
        : List.of();
  }

  /** Whether the map speaks of these cells of this place. */
  boolean locatesIn(Place place, Cells cells) {
    return map.place().equals(place) && map.cellsHash() == CellLocator.hash(cells);
  }

  /** The share of each cell's rows that are named. */
  double[] shares(Cells cells) {
    double[] shares = new double[cells.size()];
    for (int first : firstCells) {
      int end = Math.min(shares.length, first + (1 << map.shift()));
      double rows = IntStream.range(first, end).mapToDouble(cells::rows).sum();
      for (int cell = first; cell < end && rows > 0; cell++) {
        shares[cell] += 1 / rows;
      }
    }
    return shares;
  }
}

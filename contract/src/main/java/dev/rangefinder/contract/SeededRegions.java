package dev.rangefinder.contract;

import static dev.rangefinder.contract.SeededTables.window;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Rows;
import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Regions over the {@link SeededTables}, and the rows that lie in them. */
final class SeededRegions {
  static final double END_OF_FIRST_THIRD = 33;

  private SeededRegions() {}

  /** A window near the rows, which grows with {@code scale}. */
  static Region windowNearRows(long seed, double scale) {
    return nearRows(seed, scale, false);
  }

  /** The same window, which for most seeds also narrows the columns of the mixed table. */
  static Region mixedFilter(long seed, double scale) {
    return nearRows(seed, scale, seed % 3 != 0);
  }

  private static Region nearRows(long seed, double scale, boolean narrowsColumns) {
    SplittableRandom random = new SplittableRandom(seed);
    double x = random.nextDouble(15, 85);
    double y = 83 - x * 2 / 3 + random.nextDouble(-8, 8);
    double half = scale * random.nextDouble(2, 15);
    Region window = window(x - half, y - half, x + half, y + half);
    return narrowsColumns
        ? Region.and(
            window,
            Region.between(1, x / 10 - 2 * scale, x / 10 + 2 * scale),
            Region.between(2, y + 5 - half, seed % 3 == 1 ? y + 5 + half : 1e3))
        : window;
  }

  /** The strip round the first, second or last third of a table with a place. */
  static Region strip(int third) {
    double[] borders = {0, END_OF_FIRST_THIRD, 63, 120};
    return window(borders[third], -1e3, borders[third + 1], 1e3);
  }

  /** The values that some columns of the placeless table have in a run of its thirds. */
  static Region thirds(List<Integer> columns, int first, int last) {
    return new Region.And(columns.stream().map(column -> thirds(column, first, last)).toList());
  }

  private static Region thirds(int column, int first, int last) {
    return SeededTables.PLACELESS_TYPES.get(column).isNumeric()
        ? Region.between(column, 1000 * first, 1000 * last + 999)
        : new Region.Texts(
            column,
            ImmutableRangeSet.of(
                Range.closedOpen(String.valueOf(first), String.valueOf(last + 1))));
  }

  /** Returns the rows in an intersection of windows and ranges, exactly. */
  static List<@Nullable Object[]> select(Rows table, Region region) {
    return SeededTables.list(table).stream().filter(row -> contains(region, row)).toList();
  }

  private static boolean contains(Region region, @Nullable Object[] row) {
    if (region instanceof Region.Window window) {
      Geometry geometry = window.place().geometryOf(row);
      Envelope box = new Envelope(window.minX(), window.maxX(), window.minY(), window.maxY());
      return geometry != null && box.intersects(geometry.getEnvelopeInternal());
    }
    if (region instanceof Region.Numbers numbers) {
      return row[numbers.column()] instanceof Number value
          && numbers.ranges().contains(BigDecimal.valueOf(value.doubleValue()));
    }
    if (region instanceof Region.Texts texts) {
      return row[texts.column()] instanceof String value && texts.ranges().contains(value);
    }
    return ((Region.And) region).parts().stream().allMatch(part -> contains(part, row));
  }
}

package dev.rangefinder.contract;

import static dev.rangefinder.region.Region.and;
import static dev.rangefinder.region.Region.between;
import static dev.rangefinder.region.Region.not;
import static dev.rangefinder.region.Region.or;

import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import dev.rangefinder.testing.Tables;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A seeded table without a place, whose columns of every type follow each other. */
public final class Orders {
  public static final int SIZE = 0;
  public static final int PRICE = 1;
  public static final int SORT = 2;
  public static final int PAID = 3;
  public static final int DAY = 4;
  public static final int SHIPPED = 5;

  private static final long DAY_MILLIS = 86_400_000;

  private Orders() {}

  /** Returns so many rows. Those that are not paid have not been shipped. */
  public static Rows of(int rows) {
    return Tables.generate(
        Tables.columns(
            "size INTEGER",
            "price REAL",
            "sort TEXT",
            "paid BOOLEAN",
            "day DATE",
            "shipped TIMESTAMP"),
        rows,
        (i, random) -> {
          int size = random.nextInt(100);
          double price = Math.rint(size * (200 + 100 * random.nextDouble())) / 100;
          boolean paid = random.nextInt(120) > size;
          int day = 3 * size + random.nextInt(60);
          Long shipped = paid ? day * DAY_MILLIS + random.nextLong(9 * DAY_MILLIS) : null;
          return new Object[] {size, price, "sort " + size / 10, paid, day, shipped};
        });
  }

  /** The rows of the sort that a size belongs to. */
  public static Region sort(int size) {
    return Region.equalTo(SORT, "sort " + size / 10);
  }

  /** A filter on several columns, which grows with {@code scale}. */
  public static Region filter(int seed, double scale) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(100);
    double reach = scale * random.nextDouble(3, 15);
    Region sizes = between(SIZE, size - reach, size + reach);
    Region prices = between(PRICE, 2.5 * (size - reach), 2.5 * (size + reach));
    double day = 3 * size + random.nextInt(60);
    Region days = between(DAY, day - 3 * reach, day + 3 * reach);
    Region shipped =
        between(SHIPPED, (day - 3 * reach) * DAY_MILLIS, (day + 3 * reach) * DAY_MILLIS);
    return switch (seed % 6) {
      case 0 -> and(sizes, prices, days);
      case 1 -> and(sort(size), days, between(PAID, 1, 1));
      case 2 -> and(or(sort(size), sort(size + 20)), prices);
      case 3 -> and(or(sizes, days), new Region.IsNull(SHIPPED));
      case 4 -> and(not(sort(size)), shipped, days);
      default -> or(and(sizes, between(PAID, 0, 0)), and(prices, shipped));
    };
  }

  /** The mean q-error over some filters. */
  public static double meanError(TableStatistics statistics, Rows table) {
    return IntStream.range(0, 60)
        .mapToObj(seed -> filter(seed, 1))
        .mapToDouble(
            filter ->
                Tables.qError(Tables.estimate(statistics, filter), Tables.count(table, filter)))
        .average()
        .orElseThrow();
  }
}

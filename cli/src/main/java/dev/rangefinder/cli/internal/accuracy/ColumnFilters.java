package dev.rangefinder.cli.internal.accuracy;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/** Equalities on text and booleans, and ranges on the other ordered columns. */
final class ColumnFilters implements FilterSource {
  /** A range reaches over at most this share of the rows to each side. */
  private static final double REACH = 0.4;

  private static final int MILLISECOND_DIGITS = 3;

  private final int ordinal;
  private final ColumnType type;
  private final String name;

  /** The sampled values, ascending, if they are numbers. */
  private final List<BigDecimal> numbers;

  private ColumnFilters(int ordinal, Column column, List<BigDecimal> numbers) {
    this.ordinal = ordinal;
    this.type = column.type();
    this.name = GeneratedFilter.quoted(column.name());
    this.numbers = numbers;
  }

  /** Leaves out text that is nearly a key, since any query with an equality on it has one row. */
  static Optional<FilterSource> of(int ordinal, Column column, List<@Nullable Object[]> sample) {
    List<Object> values =
        sample.stream()
            .<Object>mapMulti((row, sink) -> Optional.ofNullable(row[ordinal]).ifPresent(sink))
            .toList();
    List<BigDecimal> numbers =
        values.stream().flatMap(value -> numberOf(value).stream()).sorted().toList();
    boolean suits =
        switch (column.type()) {
          case GEOMETRY, OTHER -> false;
          case TEXT -> 2 * values.stream().distinct().count() < values.size();
          case BOOLEAN -> !values.isEmpty();
          default -> !numbers.isEmpty();
        };
    return suits ? Optional.of(new ColumnFilters(ordinal, column, numbers)) : Optional.empty();
  }

  @Override
  public GeneratedFilter around(@Nullable Object[] row, Random random) {
    Object value = row[ordinal];
    if (value == null) {
      return new GeneratedFilter(new Region.IsNull(ordinal), name + " IS NULL");
    } else if (value instanceof String text) {
      return new GeneratedFilter(
          Region.equalTo(ordinal, text), name + " = '" + text.replace("'", "''") + "'");
    } else if (value instanceof Boolean truth) {
      return new GeneratedFilter(
          Region.between(ordinal, truth ? 1 : 0, truth ? 1 : 0), name + " = " + truth);
    }
    int rank = numberOf(value).map(number -> Collections.binarySearch(numbers, number)).orElse(0);
    int reach = (int) (REACH * numbers.size()) + 1;
    BigDecimal low = numbers.get(Math.max(0, rank - random.nextInt(reach)));
    BigDecimal high = numbers.get(Math.min(numbers.size() - 1, rank + random.nextInt(reach)));
    return new GeneratedFilter(
        new Region.Numbers(ordinal, ImmutableRangeSet.of(Range.closed(low, high))),
        name + " BETWEEN " + literal(low) + " AND " + literal(high));
  }

  private static Optional<BigDecimal> numberOf(Object value) {
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? Optional.of(new BigDecimal(number.toString()))
        : Optional.empty();
  }

  private String literal(BigDecimal value) {
    return switch (type) {
      case DATE -> "DATE '" + DateTimeUtils.unixDateToString(value.intValue()) + "'";
      case TIME ->
          "TIME '" + DateTimeUtils.unixTimeToString(value.intValue(), MILLISECOND_DIGITS) + "'";
      case TIMESTAMP ->
          "TIMESTAMP '"
              + DateTimeUtils.unixTimestampToString(value.longValue(), MILLISECOND_DIGITS)
              + "'";
      case REAL -> GeneratedFilter.literal(value.doubleValue());
      default -> value.toPlainString();
    };
  }
}

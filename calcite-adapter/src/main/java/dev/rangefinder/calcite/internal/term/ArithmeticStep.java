package dev.rangefinder.calcite.internal.term;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.function.UnaryOperator;

/**
 * One piece of arithmetic that can be undone, so that {@code x * 2 < 7} is read as {@code x < 3.5}.
 *
 * @param operation what is done
 * @param operand its constant, which is not 0 for a product or a quotient
 */
public record ArithmeticStep(Operation operation, BigDecimal operand) {
  static final ArithmeticStep NEGATE = new ArithmeticStep(Operation.TIMES, BigDecimal.ONE.negate());

  /** Rounds down to a whole number. */
  public static final ArithmeticStep FLOOR = new ArithmeticStep(Operation.FLOOR, BigDecimal.ONE);

  static final ArithmeticStep TRUNCATE = new ArithmeticStep(Operation.TRUNCATE, BigDecimal.ONE);
  static final ArithmeticStep ABS = new ArithmeticStep(Operation.ABS, BigDecimal.ONE);
  static final ArithmeticStep YEAR = new ArithmeticStep(Operation.YEAR, BigDecimal.ONE);

  private static final Range<BigDecimal> NOT_NEGATIVE = Range.atLeast(BigDecimal.ZERO);

  /** Far past any stored date, and well within what {@link LocalDate} takes. */
  private static final BigDecimal LAST_YEAR = BigDecimal.valueOf(1_000_000);

  /** What a step does. {@code YEAR} takes days since 1970. */
  public enum Operation {
    PLUS,
    TIMES,
    DIVIDE,
    FLOOR,
    TRUNCATE,
    ABS,
    YEAR
  }

  /** Whether different values give different results. */
  public boolean isOneToOne() {
    return operation.compareTo(Operation.DIVIDE) <= 0;
  }

  BigDecimal apply(BigDecimal value) {
    return switch (operation) {
      case PLUS -> value.add(operand, MathContext.DECIMAL128);
      case TIMES -> value.multiply(operand, MathContext.DECIMAL128);
      case DIVIDE -> value.divide(operand, MathContext.DECIMAL128);
      case FLOOR -> value.setScale(0, RoundingMode.FLOOR);
      case TRUNCATE -> value.setScale(0, RoundingMode.DOWN);
      case ABS -> value.abs();
      case YEAR -> BigDecimal.valueOf(LocalDate.ofEpochDay(value.intValue()).getYear());
    };
  }

  /** Returns the values whose results lie in a set. */
  public RangeSet<BigDecimal> preimage(RangeSet<BigDecimal> results) {
    return switch (operation) {
      case PLUS -> map(results, new ArithmeticStep(Operation.PLUS, operand.negate())::apply, false);
      case TIMES ->
          map(results, new ArithmeticStep(Operation.DIVIDE, operand)::apply, operand.signum() < 0);
      case DIVIDE ->
          map(results, new ArithmeticStep(Operation.TIMES, operand)::apply, operand.signum() < 0);
      case FLOOR -> unfloor(results);
      case TRUNCATE -> bothSigns(unfloor(results), unfloor(NEGATE.preimage(results)));
      case ABS -> bothSigns(results, results);
      case YEAR -> map(unfloor(results), ArithmeticStep::firstDayOf, false);
    };
  }

  /** The values from 0 up that lie in one set, and those from 0 down whose size is in another. */
  private static RangeSet<BigDecimal> bothSigns(
      RangeSet<BigDecimal> positive, RangeSet<BigDecimal> negative) {
    RangeSet<BigDecimal> values = NEGATE.preimage(negative.subRangeSet(NOT_NEGATIVE));
    values.addAll(positive.subRangeSet(NOT_NEGATIVE));
    return values;
  }

  private static RangeSet<BigDecimal> unfloor(RangeSet<BigDecimal> results) {
    RangeSet<BigDecimal> values = TreeRangeSet.create();
    for (Range<BigDecimal> range : results.asRanges()) {
      Range<BigDecimal> from =
          range.hasLowerBound()
              ? Range.atLeast(firstWhole(range.lowerEndpoint(), isClosed(range.lowerBoundType())))
              : Range.all();
      Range<BigDecimal> to =
          range.hasUpperBound()
              ? Range.lessThan(firstWhole(range.upperEndpoint(), !isClosed(range.upperBoundType())))
              : Range.all();
      addIntersection(values, from, to);
    }
    return values;
  }

  private static boolean isClosed(BoundType type) {
    return type == BoundType.CLOSED;
  }

  /** The least whole number above a bound, or at it if it is included. */
  private static BigDecimal firstWhole(BigDecimal bound, boolean isIncluded) {
    return isIncluded
        ? bound.setScale(0, RoundingMode.CEILING)
        : FLOOR.apply(bound).add(BigDecimal.ONE);
  }

  private static BigDecimal firstDayOf(BigDecimal year) {
    int clamped = year.min(LAST_YEAR).max(LAST_YEAR.negate()).intValue();
    return BigDecimal.valueOf(LocalDate.ofYearDay(clamped, 1).toEpochDay());
  }

  private static RangeSet<BigDecimal> map(
      RangeSet<BigDecimal> ranges, UnaryOperator<BigDecimal> function, boolean isFalling) {
    RangeSet<BigDecimal> images = TreeRangeSet.create();
    for (Range<BigDecimal> range : ranges.asRanges()) {
      addIntersection(
          images,
          range.hasLowerBound()
              ? ray(function.apply(range.lowerEndpoint()), range.lowerBoundType(), !isFalling)
              : Range.all(),
          range.hasUpperBound()
              ? ray(function.apply(range.upperEndpoint()), range.upperBoundType(), isFalling)
              : Range.all());
    }
    return images;
  }

  private static Range<BigDecimal> ray(BigDecimal end, BoundType type, boolean isUpward) {
    return isUpward ? Range.downTo(end, type) : Range.upTo(end, type);
  }

  private static void addIntersection(
      RangeSet<BigDecimal> set, Range<BigDecimal> a, Range<BigDecimal> b) {
    if (a.isConnected(b)) {
      set.add(a.intersection(b));
    }
  }
}

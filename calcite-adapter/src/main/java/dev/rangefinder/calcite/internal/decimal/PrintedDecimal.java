package dev.rangefinder.calcite.internal.decimal;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** A decimal that prints as the database wrote it, though it is held in another form. */
public final class PrintedDecimal extends BigDecimal {
  private static final long serialVersionUID = 1;

  /**
   * A power of ten that no number in PostgreSQL reaches. It is also too large to write out, so that
   * a sum with it fails and does not give digits that mean nothing.
   */
  private static final int BEYOND_ALL = 1_000_000_000;

  private final String text;

  private PrintedDecimal(BigInteger unscaled, int scale, String text) {
    super(unscaled, scale);
    this.text = text;
  }

  /** Returns NaN or an infinity as a number that sorts as in PostgreSQL, where NaN comes last. */
  public static BigDecimal nonFinite(double value) {
    int order = Double.isNaN(value) ? 2 : (int) Math.signum(value);
    return new PrintedDecimal(BigInteger.valueOf(order), -BEYOND_ALL, Double.toString(value));
  }

  /** Drops the zeros that end a fraction, which {@code equals} would count. */
  public static BigDecimal withLeastScale(BigDecimal value) {
    if (value instanceof PrintedDecimal) {
      return value;
    }
    BigDecimal least = value.setScale(Math.max(0, value.stripTrailingZeros().scale()));
    return least.scale() == value.scale()
        ? value
        : new PrintedDecimal(least.unscaledValue(), least.scale(), value.toString());
  }

  private boolean isFinite() {
    return scale() != -BEYOND_ALL;
  }

  @Override
  public BigDecimal setScale(int scale, RoundingMode rounding) {
    return isFinite() ? super.setScale(scale, rounding) : this;
  }

  @Override
  public double doubleValue() {
    return Double.parseDouble(text);
  }

  @Override
  public String toPlainString() {
    return isFinite() ? new BigDecimal(text).toPlainString() : text;
  }

  @Override
  public String toString() {
    return text;
  }
}

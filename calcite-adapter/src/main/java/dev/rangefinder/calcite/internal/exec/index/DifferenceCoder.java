package dev.rangefinder.calcite.internal.exec.index;

import dev.rangefinder.calcite.internal.key.JoinKey;
import dev.rangefinder.calcite.internal.key.Reach;
import dev.rangefinder.calcite.internal.table.Columns;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Writes {@code first - second <= reach} as one coordinate. */
final class DifferenceCoder implements KeyCoder {
  private final Reach reach;
  private final boolean isText;
  private final KeyReader held;
  private final KeyReader streamed;
  private double leastHeld = Double.POSITIVE_INFINITY;
  private double greatestHeld = Double.NEGATIVE_INFINITY;

  DifferenceCoder(JoinKey key, KeyReader held, KeyReader streamed) {
    this.reach = key.reach();
    this.isText = SqlTypeUtil.isCharacter(key.first().getType());
    this.held = held;
    this.streamed = streamed;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public boolean writeHeld(int position, Object[] row, double[] vector, int offset) {
    Object operand = held.operand().apply(row);
    double room = held.reach(row, reach);
    if (operand == null || Double.isNaN(room)) {
      return false;
    }
    double value = numberOf(operand);
    leastHeld = value < leastHeld ? value : leastHeld;
    greatestHeld = value > greatestHeld ? value : greatestHeld;
    vector[offset] = -ceiling(held.isFirst() ? -value : value, room);
    return true;
  }

  @Override
  public boolean writeStreamed(Object[] row, double[] vector, int offset) {
    Object operand = streamed.operand().apply(row);
    double room = streamed.reach(row, reach);
    if (operand == null || Double.isNaN(room)) {
      return false;
    }
    double value = numberOf(operand);
    boolean mayOverflow = value - leastHeld > reach.limit() || greatestHeld - value > reach.limit();
    vector[offset] =
        mayOverflow ? Double.POSITIVE_INFINITY : ceiling(streamed.isFirst() ? -value : value, room);
    return true;
  }

  /** A sum that errs upwards. NaN is left for the condition itself to decide. */
  private double ceiling(double value, double room) {
    double sum = value + room + reach.rounding() * Math.abs(value);
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  private double numberOf(Object operand) {
    if (isText) {
      return operand instanceof String ? operand.hashCode() : Double.NaN;
    }
    Object value = operand instanceof Number ? operand : Columns.valueOf(operand);
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}

package dev.rangefinder.calcite.internal.expression;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** The parts of dates and times, their rounding, and sums with intervals. */
final class TimeOperations {
  private static final long DAY = DateTimeUtils.MILLIS_PER_DAY;

  private TimeOperations() {}

  static Optional<Operation> of(String name, RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (operands.size() != 2
        || operands.stream()
            .noneMatch(
                operand -> SqlTypeUtil.isDatetime(operand.getType()) || name.equals("EXTRACT"))) {
      return Optional.empty();
    }
    int time = SqlTypeUtil.isDatetime(operands.get(0).getType()) ? 0 : 1;
    long from = millisPerUnit(operands.get(time).getType());
    long to = millisPerUnit(call.getType());
    int other = 1 - time;
    boolean isInterval = SqlTypeUtil.isInterval(operands.get(time).getType());
    Operation operation =
        switch (name) {
          case "EXTRACT", "DATE_PART" ->
              isInterval && isInMonths(operands.get(time).getType())
                  ? null
                  : in -> extract(unit(in.get(other)), from * in.whole(time), isInterval);
          case "FLOOR", "DATE_TRUNC", "TIMESTAMP_TRUNC", "DATETIME_TRUNC" ->
              in -> floor(unit(in.get(other)), from * in.whole(time)) / to;
          case "CEIL" -> in -> ceil(unit(in.get(other)), from * in.whole(time)) / to;
          case "+", "DATETIME_PLUS" -> sum(call, time, 1);
          case "-" ->
              SqlTypeUtil.isDatetime(operands.get(1).getType())
                  ? difference(call)
                  : sum(call, time, -1);
          default -> null;
        };
    return Optional.ofNullable(operation);
  }

  private static long millisPerUnit(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.DATE ? DAY : 1;
  }

  private static boolean isInMonths(RelDataType type) {
    return SqlTypeName.YEAR_INTERVAL_TYPES.contains(type.getSqlTypeName());
  }

  private static TimeUnitRange unit(Object flag) {
    return flag instanceof TimeUnitRange range
        ? range
        : TimeUnitRange.valueOf(Ascii.toUpperCase(flag.toString()));
  }

  private static long extract(TimeUnitRange unit, long millis, boolean isInterval) {
    return switch (unit) {
      case EPOCH -> Math.floorDiv(millis, DateTimeUtils.MILLIS_PER_SECOND);
      case HOUR, MINUTE, SECOND ->
          DateTimeUtils.unixTimeExtract(unit, (int) Math.floorMod(millis, DAY));
      case MILLISECOND -> Math.floorMod(millis, DateTimeUtils.MILLIS_PER_MINUTE);
      default ->
          isInterval
              ? millis / DAY
              : DateTimeUtils.unixDateExtract(unit, Math.floorDiv(millis, DAY));
    };
  }

  private static long floor(TimeUnitRange unit, long millis) {
    return switch (unit) {
      case DAY, HOUR, MINUTE, SECOND ->
          millis - Math.floorMod(millis, unit.startUnit.multiplier.longValue());
      default -> DAY * DateTimeUtils.unixDateFloor(unit, Math.floorDiv(millis, DAY));
    };
  }

  private static long ceil(TimeUnitRange unit, long millis) {
    return switch (unit) {
      case DAY, HOUR, MINUTE, SECOND -> -floor(unit, -millis);
      default -> DateTimeUtils.unixTimestampCeil(unit, millis);
    };
  }

  private static @Nullable Operation sum(RexCall call, int time, int sign) {
    RelDataType interval = call.getOperands().get(1 - time).getType();
    long from = millisPerUnit(call.getOperands().get(time).getType());
    long to = millisPerUnit(call.getType());
    if (isInMonths(interval)) {
      return in -> DateTimeUtils.addMonths(from * in.whole(time), sign * in.integer(1 - time)) / to;
    } else if (call.getType().getSqlTypeName() == SqlTypeName.TIME) {
      return in -> Math.floorMod(in.whole(time) + sign * in.whole(1 - time), DAY);
    }
    long step = SqlTypeUtil.isInterval(interval) ? 1 : DAY;
    return in -> from * in.whole(time) / to + sign * step * in.whole(1 - time) / to;
  }

  private static Operation difference(RexCall call) {
    long first = millisPerUnit(call.getOperands().get(0).getType());
    long second = millisPerUnit(call.getOperands().get(1).getType());
    long step = SqlTypeUtil.isInterval(call.getType()) ? 1 : DAY;
    return isInMonths(call.getType())
        ? in -> (long) DateTimeUtils.subtractMonths(first * in.whole(0), second * in.whole(1))
        : in -> (first * in.whole(0) - second * in.whole(1)) / step;
  }
}

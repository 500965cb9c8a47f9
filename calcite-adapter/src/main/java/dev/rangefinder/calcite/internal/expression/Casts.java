package dev.rangefinder.calcite.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.table.ColumnType;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Conversions between numbers, texts and times. */
final class Casts {
  private Casts() {}

  static Optional<Operation> of(String name, RexCall call) {
    if (!Set.of("CAST", "SAFE_CAST", "TRY_CAST", "REINTERPRET").contains(name)
        || (call.getOperands().size() != 1 && !name.equals("REINTERPRET"))) {
      return Optional.empty();
    }
    Operation cast =
        name.equals("REINTERPRET")
            ? in -> in.get(0)
            : between(call.getOperands().get(0).getType(), call.getType());
    return cast == null || !name.endsWith("_CAST")
        ? Optional.ofNullable(cast)
        : Optional.of(
            in -> {
              try {
                return cast.apply(in);
              } catch (RuntimeException e) {
                return null;
              }
            });
  }

  private static @Nullable Operation between(RelDataType source, RelDataType target) {
    ColumnType from = Columns.typeOf(source);
    ColumnType to = Columns.typeOf(target);
    if (to == ColumnType.TEXT) {
      Operation text = toText(from);
      int length = target.getPrecision() < 0 ? Integer.MAX_VALUE : target.getPrecision();
      return text == null
          ? null
          : in -> Ascii.truncate((String) requireNonNull(text.apply(in)), length, "");
    } else if (from == ColumnType.TEXT) {
      return fromText(to);
    } else if (SqlTypeUtil.isInterval(source) && to.isNumeric()) {
      double unit = source.getSqlTypeName().getEndUnit().multiplier.doubleValue();
      return in ->
          to == ColumnType.REAL
              ? (Object) (in.real(0) / unit)
              : (Object) (long) (in.real(0) / unit);
    } else if (from.isNumeric() && Terms.dropsDecimals(source, target)) {
      int scale = target.getScale();
      return in -> NumberOperations.round(in.real(0), scale, RoundingMode.DOWN);
    } else if (from == to) {
      return in -> in.get(0);
    }
    return switch (from + ">" + to) {
      case "INTEGER>REAL" -> in -> in.real(0);
      case "REAL>INTEGER" -> in -> in.whole(0);
      case "INTEGER>BOOLEAN" -> in -> in.whole(0) != 0;
      case "DATE>TIMESTAMP" -> in -> in.whole(0) * DateTimeUtils.MILLIS_PER_DAY;
      case "TIMESTAMP>DATE" -> in -> Math.floorDiv(in.whole(0), DateTimeUtils.MILLIS_PER_DAY);
      case "TIMESTAMP>TIME" -> in -> Math.floorMod(in.whole(0), DateTimeUtils.MILLIS_PER_DAY);
      default -> null;
    };
  }

  private static @Nullable Operation toText(ColumnType from) {
    return switch (from) {
      case TEXT, INTEGER -> in -> in.get(0).toString();
      case BOOLEAN -> in -> Ascii.toUpperCase(in.get(0).toString());
      case DATE -> in -> DateTimeUtils.unixDateToString(in.integer(0));
      case TIME -> in -> DateTimeUtils.unixTimeToString(in.integer(0));
      case TIMESTAMP -> in -> DateTimeUtils.unixTimestampToString(in.whole(0));
      default -> null;
    };
  }

  private static @Nullable Operation fromText(ColumnType to) {
    return switch (to) {
      case INTEGER -> in -> Long.valueOf(in.text(0).strip());
      case REAL -> in -> Double.valueOf(in.text(0));
      case BOOLEAN -> in -> SqlFunctions.toBoolean(in.text(0).strip());
      case DATE -> in -> (long) DateTimeUtils.dateStringToUnixDate(in.text(0).strip());
      case TIME -> in -> (long) DateTimeUtils.timeStringToUnixDate(in.text(0).strip());
      case TIMESTAMP -> in -> DateTimeUtils.timestampStringToUnixDate(in.text(0).strip());
      case GEOMETRY -> in -> SpatialTypeFunctions.ST_GeomFromEWKT(in.text(0).strip());
      default -> null;
    };
  }
}

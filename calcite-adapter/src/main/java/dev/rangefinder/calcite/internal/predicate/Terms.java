package dev.rangefinder.calcite.internal.predicate;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.internal.predicate.Step.Operation;
import dev.rangefinder.calcite.internal.predicate.Term.Constant;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Reads expressions as {@link Term}s, seeing through casts and arithmetic with constants. */
public final class Terms {
  /** The deepest nesting that is followed, in an expression or a condition. */
  static final int MAX_DEPTH = 100;

  private static final BigDecimal DAY = BigDecimal.valueOf(DateTimeUtils.MILLIS_PER_DAY);
  private static final Step TO_DAYS = new Step(Operation.OVER, DAY);
  private static final Step TO_MILLIS = new Step(Operation.TIMES, DAY);
  private static final Step MONTHS_TO_DAYS = new Step(Operation.TIMES, new BigDecimal("30.436875"));

  private Terms() {}

  /** Returns what an expression is, given what each field of its input is. */
  public static Term of(RexNode node, List<Term> fields, List<AnalyzedTable> tables) {
    return of(node, fields, tables, 0);
  }

  /** Returns the values of each column of {@code VALUES}. */
  public static List<Term> of(Values values) {
    List<Term> columns = new ArrayList<>();
    for (int i = 0; i < values.getRowType().getFieldCount(); i++) {
      int column = i;
      List<Constant> listed =
          values.getTuples().stream().map(row -> constant(row.get(column))).distinct().toList();
      columns.add(listed.size() == 1 ? listed.get(0) : new Term.Listed(listed));
    }
    return columns;
  }

  private static Term of(RexNode node, List<Term> fields, List<AnalyzedTable> tables, int depth) {
    if (node instanceof RexInputRef field && field.getIndex() < fields.size()) {
      return fields.get(field.getIndex());
    } else if (node instanceof RexLiteral literal) {
      return constant(literal);
    } else if (node instanceof RexDynamicParam
        || (node instanceof RexFieldAccess access
            && access.getReferenceExpr() instanceof RexCorrelVariable)) {
      return new Term.Parameter(node.toString());
    }
    boolean isNullable = node.getType().isNullable();
    if (!(node instanceof RexCall call) || node instanceof RexOver || node instanceof RexSubQuery) {
      return new Term.Unknown(Gap.COMPUTED, isNullable);
    } else if (depth > MAX_DEPTH) {
      return new Term.Unknown(Gap.TOO_LARGE, isNullable);
    }
    List<Term> operands =
        call.getOperands().stream().map(operand -> of(operand, fields, tables, depth + 1)).toList();
    for (Term operand : operands) {
      if (operand instanceof Term.Unknown unknown) {
        return new Term.Unknown(unknown.gap(), isNullable);
      }
    }
    Term term = null;
    if (isParameter(operands)) {
      term = new Term.Parameter(call.toString());
    } else if (operands.stream().noneMatch(Term.Formula.class::isInstance)) {
      term = ofCall(call, operands);
    }
    term = term != null ? term : formula(call, operands, tables);
    return term != null ? term : new Term.Unknown(Gap.unsupported(call), isNullable);
  }

  /** Reads a call as a column of a view, or as a possible part of one; null if it is neither. */
  private static @Nullable Term formula(
      RexCall call, List<Term> operands, List<AnalyzedTable> tables) {
    Set<Integer> read = new HashSet<>();
    for (Term operand : operands) {
      Scope.fieldsOf(operand).forEach(field -> read.add(field.table()));
      if (operand instanceof Term.Formula formula) {
        read.add(formula.table());
      }
    }
    int table = read.size() == 1 ? Iterables.getOnlyElement(read) : -1;
    Map<Term, Integer> columns = table < 0 ? null : tables.get(table).formulas().orElse(null);
    if (columns == null) {
      return null;
    }
    String function = call.getOperator().getName() + ":" + call.getType().getSqlTypeName();
    Term formula = new Term.Formula(table, function, operands);
    Integer column = columns.get(formula.renumber(any -> 0));
    return column == null ? formula : new Term.Field(table, column);
  }

  private static boolean isParameter(List<Term> operands) {
    return operands.stream().anyMatch(Term.Parameter.class::isInstance)
        && operands.stream().allMatch(t -> t instanceof Constant || t instanceof Term.Parameter);
  }

  private static Constant constant(RexLiteral literal) {
    return constant(Constants.normalize(literal.getValue(), literal.getType()));
  }

  static Constant constant(@Nullable Object value) {
    return new Constant(value instanceof Boolean flag ? BigDecimal.valueOf(flag ? 1 : 0) : value);
  }

  private static @Nullable Term ofCall(RexCall call, List<Term> operands) {
    // Names rather than kinds, since checked arithmetic has other kinds in newer Calcite.
    String name = Ascii.toUpperCase(call.getOperator().getName());
    if (name.startsWith("ST_")) {
      return SpatialTerms.of(name, operands);
    }
    return switch (name + "/" + operands.size()) {
      case "CAST/1", "SAFE_CAST/1", "TRY_CAST/1" ->
          cast(operands.get(0), call.getOperands().get(0).getType(), call.getType());
      case "+/1" -> operands.get(0);
      case "-/1" -> apply(operands.get(0), Step.NEGATE);
      case "+/2" -> sum(call, operands, false);
      case "-/2" -> sum(call, operands, true);
      case "*/2" -> commutative(Operation.TIMES, operands.get(0), operands.get(1));
      case "//2" -> quotient(call, operands);
      case "ABS/1" -> apply(operands.get(0), Step.ABS);
      case "FLOOR/1" -> apply(operands.get(0), Step.FLOOR);
      case "CEIL/1" -> apply(operands.get(0), Step.NEGATE, Step.FLOOR, Step.NEGATE);
      case "EXTRACT/2" ->
          operands.get(0).equals(new Constant(TimeUnitRange.YEAR))
              ? apply(days(operands.get(1), typeOf(call, 1)), Step.YEAR)
              : null;
      case "CURRENT_DATE/0" -> days(now(), ColumnType.TIMESTAMP);
      case "CURRENT_TIMESTAMP/0", "LOCALTIMESTAMP/0" -> now();
      default -> null;
    };
  }

  /** The local time, to the minute so that the copies of one condition in a plan agree. */
  private static Term now() {
    LocalDateTime minute = LocalDateTime.now(ZoneId.systemDefault()).withSecond(0).withNano(0);
    return new Constant(BigDecimal.valueOf(minute.toInstant(ZoneOffset.UTC).toEpochMilli()));
  }

  private static ColumnType typeOf(RexCall call, int operand) {
    return Columns.typeOf(call.getOperands().get(operand).getType());
  }

  private static @Nullable Term days(Term time, ColumnType type) {
    if (type == ColumnType.TIMESTAMP) {
      return apply(time, TO_DAYS, Step.FLOOR);
    }
    return type == ColumnType.DATE ? time : null;
  }

  private static @Nullable Term cast(Term term, RelDataType source, RelDataType target) {
    ColumnType from = Columns.typeOf(source);
    ColumnType to = Columns.typeOf(target);
    if (term instanceof Constant constant && constant.value() instanceof String text) {
      return parse(text, target);
    } else if (to == ColumnType.TEXT && isShorter(target, source)) {
      return null;
    } else if (from.isNumeric() && dropsDecimals(source, target)) {
      BigDecimal unit = BigDecimal.ONE.movePointLeft(target.getScale());
      return apply(
          term, new Step(Operation.OVER, unit), Step.TRUNCATE, new Step(Operation.TIMES, unit));
    } else if (term instanceof Constant constant && from.isNumeric() && to == ColumnType.REAL) {
      return new Constant(Constants.normalize(constant.value(), target));
    } else if (from == to || term.equals(Constant.NULL)) {
      return term;
    } else if (from.isNumeric() && to.isNumeric()) {
      return to == ColumnType.INTEGER ? apply(term, Step.TRUNCATE) : term;
    } else if (from == ColumnType.DATE && to == ColumnType.TIMESTAMP) {
      return apply(term, TO_MILLIS);
    }
    return to == ColumnType.DATE ? days(term, from) : null;
  }

  private static boolean isShorter(RelDataType text, RelDataType other) {
    return length(text) < length(other);
  }

  private static int length(RelDataType text) {
    return text.getPrecision() < 0 ? Integer.MAX_VALUE : text.getPrecision();
  }

  /**
   * Java's own BigDecimal, which Calcite's functions take, has a scale of 0 but keeps all digits.
   */
  private static boolean dropsDecimals(RelDataType source, RelDataType target) {
    return target.getScale() != RelDataType.SCALE_NOT_SPECIFIED
        && SqlTypeUtil.isDecimal(target)
        && !RelDataTypeFactoryImpl.isJavaType(target)
        && (SqlTypeUtil.isApproximateNumeric(source)
            || (SqlTypeUtil.isDecimal(source) && source.getScale() > target.getScale()));
  }

  private static @Nullable Term parse(String text, RelDataType target) {
    String bare = text.strip();
    try {
      Object value =
          switch (Columns.typeOf(target)) {
            case TEXT -> text.substring(0, Math.min(text.length(), length(target)));
            case INTEGER -> Long.valueOf(bare);
            case REAL -> Double.valueOf(bare);
            case DATE -> DateTimeUtils.dateStringToUnixDate(bare);
            case TIME -> DateTimeUtils.timeStringToUnixDate(bare);
            case TIMESTAMP -> DateTimeUtils.timestampStringToUnixDate(bare);
            case BOOLEAN -> SqlFunctions.toBoolean(bare);
            case GEOMETRY -> SpatialTypeFunctions.ST_GeomFromEWKT(bare);
            case OTHER -> null;
          };
      return value == null ? null : constant(Constants.normalize(value, target));
    } catch (RuntimeException e) {
      // Execution reports the fault, if it gets that far.
      return null;
    }
  }

  private static @Nullable Term sum(RexCall call, List<Term> operands, boolean isDifference) {
    if (SqlTypeUtil.isInterval(call.getType())) {
      return null;
    }
    BigDecimal start = number(operands.get(0));
    BigDecimal months = number(operands.get(1));
    if (start != null
        && months != null
        && SqlTypeName.YEAR_INTERVAL_TYPES.contains(
            call.getOperands().get(1).getType().getSqlTypeName())) {
      int added = isDifference ? -months.intValue() : months.intValue();
      return new Constant(
          BigDecimal.valueOf(
              typeOf(call, 0) == ColumnType.DATE
                  ? DateTimeUtils.addMonths(start.intValue(), added)
                  : DateTimeUtils.addMonths(start.longValue(), added)));
    }
    Term left = addend(call, operands, 0);
    Term right = addend(call, operands, 1);
    return commutative(Operation.PLUS, left, isDifference ? apply(right, Step.NEGATE) : right);
  }

  /** An operand of a sum; an interval is put in the units of the result. */
  private static @Nullable Term addend(RexCall call, List<Term> operands, int index) {
    Term term = operands.get(index);
    SqlTypeName type = call.getOperands().get(index).getType().getSqlTypeName();
    boolean inDays = Columns.typeOf(call.getType()) == ColumnType.DATE;
    if (SqlTypeName.YEAR_INTERVAL_TYPES.contains(type)) {
      Term days = apply(term, MONTHS_TO_DAYS, Step.TRUNCATE);
      return inDays ? days : apply(days, TO_MILLIS);
    } else if (SqlTypeName.DAY_INTERVAL_TYPES.contains(type)) {
      return inDays ? apply(term, TO_DAYS, Step.TRUNCATE) : term;
    }
    return type == SqlTypeName.DATE && !inDays ? apply(term, TO_MILLIS) : term;
  }

  private static @Nullable Term quotient(RexCall call, List<Term> operands) {
    BigDecimal divisor = number(operands.get(1));
    if (divisor == null || divisor.signum() == 0) {
      return null;
    }
    Term exact = apply(operands.get(0), new Step(Operation.OVER, divisor));
    return SqlTypeUtil.isIntType(call.getType()) ? apply(exact, Step.TRUNCATE) : exact;
  }

  private static @Nullable Term commutative(
      Operation operation, @Nullable Term left, @Nullable Term right) {
    boolean isOnRight = number(right) != null;
    BigDecimal operand = number(isOnRight ? right : left);
    if (operand == null || (operation == Operation.TIMES && operand.signum() == 0)) {
      return null;
    }
    return apply(isOnRight ? left : right, new Step(operation, operand));
  }

  private static @Nullable Term apply(@Nullable Term term, Step... steps) {
    if (term == null || term.equals(Constant.NULL)) {
      return term;
    }
    Term result = term;
    for (Step step : steps) {
      BigDecimal value = number(result);
      result = value == null ? new Term.Mapped(result, step) : new Constant(step.apply(value));
    }
    return result;
  }

  /** The value of a constant number, else null. */
  static @Nullable BigDecimal number(@Nullable Term term) {
    return term instanceof Constant constant && constant.value() instanceof BigDecimal number
        ? number
        : null;
  }
}

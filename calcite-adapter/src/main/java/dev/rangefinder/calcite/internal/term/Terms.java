package dev.rangefinder.calcite.internal.term;

import static dev.rangefinder.calcite.internal.term.Term.Unknown.UNKNOWN;

import com.google.common.base.Ascii;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.calcite.internal.term.ArithmeticStep.Operation;
import dev.rangefinder.calcite.internal.term.Term.Constant;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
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
  /** The deepest nesting that is followed, which keeps generated SQL from overflowing the stack. */
  public static final int MAX_DEPTH = 100;

  private static final BigDecimal DAY = BigDecimal.valueOf(DateTimeUtils.MILLIS_PER_DAY);
  private static final ArithmeticStep TO_DAYS = new ArithmeticStep(Operation.DIVIDE, DAY);
  private static final ArithmeticStep TO_MILLIS = new ArithmeticStep(Operation.TIMES, DAY);

  /** The mean length of a month in the Gregorian calendar. */
  private static final ArithmeticStep MONTHS_TO_DAYS =
      new ArithmeticStep(Operation.TIMES, new BigDecimal("30.436875"));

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
      columns.add(listed.size() == 1 ? listed.get(0) : new Term.ValueList(listed));
    }
    return columns;
  }

  private static Term of(RexNode node, List<Term> fields, List<AnalyzedTable> tables, int depth) {
    if (node instanceof RexInputRef field && field.getIndex() < fields.size()) {
      Term term = fields.get(field.getIndex());
      return term instanceof Term.Computed computed ? computed.term() : term;
    } else if (node instanceof RexLiteral literal) {
      return constant(literal);
    } else if (node instanceof RexDynamicParam
        || (node instanceof RexFieldAccess access
            && access.getReferenceExpr() instanceof RexCorrelVariable)) {
      return new Term.Parameter(node.toString());
    }
    boolean isNullable = node.getType().isNullable();
    if (!(node instanceof RexCall call) || node instanceof RexOver || node instanceof RexSubQuery) {
      return new Term.Unknown(GuessCause.COMPUTED, isNullable);
    } else if (depth > MAX_DEPTH) {
      return new Term.Unknown(GuessCause.TOO_LARGE, isNullable);
    }
    List<Term> operands =
        call.getOperands().stream().map(operand -> of(operand, fields, tables, depth + 1)).toList();
    for (Term operand : operands) {
      if (operand instanceof Term.Unknown unknown) {
        return new Term.Unknown(unknown.cause(), isNullable);
      }
    }
    if (isParameter(operands)) {
      return new Term.Parameter(call.toString());
    }
    Term term =
        operands.stream().anyMatch(Term.Formula.class::isInstance)
            ? UNKNOWN
            : ofCall(call, operands, tables);
    return term instanceof Term.Unknown
        ? viewFormula(call, operands, tables)
            .orElseGet(() -> new Term.Unknown(GuessCause.unsupported(call), isNullable))
        : term;
  }

  /** Reads a call on an analysed view as one of its columns, or as a possible part of one. */
  private static Optional<Term> viewFormula(
      RexCall call, List<Term> operands, List<AnalyzedTable> tables) {
    Set<Integer> read = new HashSet<>();
    for (Term operand : operands) {
      operand.columns().forEach(column -> read.add(column.table()));
      if (operand instanceof Term.Formula formula) {
        read.add(formula.table());
      }
    }
    if (read.size() != 1) {
      return Optional.empty();
    }
    int table = read.iterator().next();
    String function = call.getOperator().getName() + ":" + call.getType().getSqlTypeName();
    Term formula = new Term.Formula(table, function, operands);
    return tables
        .get(table)
        .formulas()
        .map(
            columns -> {
              Integer column = columns.get(formula.renumber(any -> 0));
              return column == null ? formula : new Term.ColumnRef(table, column);
            });
  }

  private static boolean isParameter(List<Term> operands) {
    return operands.stream().anyMatch(Term.Parameter.class::isInstance)
        && operands.stream().allMatch(t -> t instanceof Constant || t instanceof Term.Parameter);
  }

  private static Constant constant(RexLiteral literal) {
    return constant(Constants.normalize(literal.getValue(), literal.getType()));
  }

  public static Constant constant(@Nullable Object value) {
    return new Constant(value instanceof Boolean flag ? BigDecimal.valueOf(flag ? 1 : 0) : value);
  }

  private static Term ofCall(RexCall call, List<Term> operands, List<AnalyzedTable> tables) {
    // Names rather than kinds, since checked arithmetic has other kinds in newer Calcite.
    String name = Ascii.toUpperCase(call.getOperator().getName());
    if (name.startsWith("ST_")) {
      return SpatialTerms.of(name, operands, tables);
    }
    return switch (name + "/" + operands.size()) {
      case "CAST/1", "SAFE_CAST/1", "TRY_CAST/1" ->
          cast(operands.get(0), call.getOperands().get(0).getType(), call.getType());
      case "+/1" -> operands.get(0);
      case "-/1" -> apply(operands.get(0), ArithmeticStep.NEGATE);
      case "+/2" -> sum(call, operands, false);
      case "-/2" -> sum(call, operands, true);
      case "*/2" -> commutative(Operation.TIMES, operands.get(0), operands.get(1));
      case "//2" -> quotient(call, operands);
      case "ABS/1" -> apply(operands.get(0), ArithmeticStep.ABS);
      case "FLOOR/1" -> apply(operands.get(0), ArithmeticStep.FLOOR);
      case "CEIL/1" ->
          apply(
              operands.get(0), ArithmeticStep.NEGATE, ArithmeticStep.FLOOR, ArithmeticStep.NEGATE);
      case "EXTRACT/2" ->
          operands.get(0).equals(new Constant(TimeUnitRange.YEAR))
              ? apply(days(operands.get(1), typeOf(call, 1)), ArithmeticStep.YEAR)
              : UNKNOWN;
      case "CURRENT_DATE/0" -> days(now(), ColumnType.TIMESTAMP);
      case "CURRENT_TIMESTAMP/0", "LOCALTIMESTAMP/0" -> now();
      default -> UNKNOWN;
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

  private static Term days(Term time, ColumnType type) {
    if (type == ColumnType.TIMESTAMP) {
      return apply(time, TO_DAYS, ArithmeticStep.FLOOR);
    }
    return type == ColumnType.DATE ? time : UNKNOWN;
  }

  private static Term cast(Term term, RelDataType source, RelDataType target) {
    ColumnType from = Columns.typeOf(source);
    ColumnType to = Columns.typeOf(target);
    if (term instanceof Constant constant && constant.value() instanceof String text) {
      return parse(text, target);
    } else if (to == ColumnType.TEXT && isShorter(target, source)) {
      return UNKNOWN;
    } else if (from.isNumeric() && dropsDecimals(source, target)) {
      BigDecimal unit = BigDecimal.ONE.movePointLeft(target.getScale());
      return apply(
          term,
          new ArithmeticStep(Operation.DIVIDE, unit),
          ArithmeticStep.TRUNCATE,
          new ArithmeticStep(Operation.TIMES, unit));
    } else if (term instanceof Constant constant && from.isNumeric() && to == ColumnType.REAL) {
      return new Constant(Constants.normalize(constant.value(), target));
    } else if (from == to || term.equals(Constant.NULL)) {
      return term;
    } else if (from.isNumeric() && to.isNumeric()) {
      return to == ColumnType.INTEGER ? apply(term, ArithmeticStep.TRUNCATE) : term;
    } else if (from == ColumnType.DATE && to == ColumnType.TIMESTAMP) {
      return apply(term, TO_MILLIS);
    }
    return to == ColumnType.DATE ? days(term, from) : UNKNOWN;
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
  public static boolean dropsDecimals(RelDataType source, RelDataType target) {
    return target.getScale() != RelDataType.SCALE_NOT_SPECIFIED
        && SqlTypeUtil.isDecimal(target)
        && !RelDataTypeFactoryImpl.isJavaType(target)
        && (SqlTypeUtil.isApproximateNumeric(source)
            || (SqlTypeUtil.isDecimal(source) && source.getScale() > target.getScale()));
  }

  private static Term parse(String text, RelDataType target) {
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
      return value == null ? UNKNOWN : constant(Constants.normalize(value, target));
    } catch (RuntimeException e) {
      // Execution reports the fault, if it gets that far.
      return UNKNOWN;
    }
  }

  private static Term sum(RexCall call, List<Term> operands, boolean isDifference) {
    if (SqlTypeUtil.isInterval(call.getType())) {
      return UNKNOWN;
    }
    Optional<BigDecimal> start = number(operands.get(0));
    Optional<BigDecimal> months = number(operands.get(1));
    if (start.isPresent()
        && months.isPresent()
        && SqlTypeName.YEAR_INTERVAL_TYPES.contains(
            call.getOperands().get(1).getType().getSqlTypeName())) {
      int added = (isDifference ? -1 : 1) * months.get().intValue();
      return new Constant(
          BigDecimal.valueOf(
              typeOf(call, 0) == ColumnType.DATE
                  ? DateTimeUtils.addMonths(start.get().intValue(), added)
                  : DateTimeUtils.addMonths(start.get().longValue(), added)));
    }
    Term left = addend(call, operands, 0);
    Term right = addend(call, operands, 1);
    return commutative(
        Operation.PLUS, left, isDifference ? apply(right, ArithmeticStep.NEGATE) : right);
  }

  /** An operand of a sum; an interval is put in the units of the result. */
  private static Term addend(RexCall call, List<Term> operands, int index) {
    Term term = operands.get(index);
    SqlTypeName type = call.getOperands().get(index).getType().getSqlTypeName();
    boolean inDays = Columns.typeOf(call.getType()) == ColumnType.DATE;
    if (SqlTypeName.YEAR_INTERVAL_TYPES.contains(type)) {
      Term days = apply(term, MONTHS_TO_DAYS, ArithmeticStep.TRUNCATE);
      return inDays ? days : apply(days, TO_MILLIS);
    } else if (SqlTypeName.DAY_INTERVAL_TYPES.contains(type)) {
      return inDays ? apply(term, TO_DAYS, ArithmeticStep.TRUNCATE) : term;
    }
    return type == SqlTypeName.DATE && !inDays ? apply(term, TO_MILLIS) : term;
  }

  private static Term quotient(RexCall call, List<Term> operands) {
    Term exact = withConstant(operands.get(0), Operation.DIVIDE, operands.get(1));
    return SqlTypeUtil.isIntType(call.getType()) ? apply(exact, ArithmeticStep.TRUNCATE) : exact;
  }

  private static Term commutative(Operation operation, Term left, Term right) {
    return number(right).isPresent()
        ? withConstant(left, operation, right)
        : withConstant(right, operation, left);
  }

  /** A product or quotient with 0 cannot be undone, and so is unknown. */
  private static Term withConstant(Term term, Operation operation, Term constant) {
    return number(constant)
        .filter(operand -> operation == Operation.PLUS || operand.signum() != 0)
        .map(operand -> apply(term, new ArithmeticStep(operation, operand)))
        .orElse(UNKNOWN);
  }

  private static Term apply(Term term, ArithmeticStep... steps) {
    if (term instanceof Term.Unknown || term.equals(Constant.NULL)) {
      return term;
    }
    Term result = term;
    for (ArithmeticStep step : steps) {
      Optional<BigDecimal> value = number(result);
      result =
          value.isEmpty()
              ? new Term.Arithmetic(result, step)
              : new Constant(step.apply(value.get()));
    }
    return result;
  }

  /** The value of a constant number. */
  public static Optional<BigDecimal> number(Term term) {
    return term instanceof Constant constant && constant.value() instanceof BigDecimal number
        ? Optional.of(number)
        : Optional.empty();
  }
}

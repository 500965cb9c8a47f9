package dev.rangefinder.calcite.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.RangeSet;
import dev.rangefinder.calcite.internal.rex.Constants;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexUnknownAs;
import org.apache.calcite.util.RangeSets;
import org.apache.calcite.util.Sarg;
import org.jspecify.annotations.Nullable;

/** Comparisons, and the operators that choose among values or combine truths. */
final class LogicalOperations {
  private LogicalOperations() {}

  static Optional<Operation> of(String name, RexCall call) {
    Operation operation =
        switch (call.getKind()) {
          case EQUALS -> comparison(order -> order == 0);
          case NOT_EQUALS -> comparison(order -> order != 0);
          case LESS_THAN -> comparison(order -> order < 0);
          case LESS_THAN_OR_EQUAL -> comparison(order -> order <= 0);
          case GREATER_THAN -> comparison(order -> order > 0);
          case GREATER_THAN_OR_EQUAL -> comparison(order -> order >= 0);
          case SEARCH -> search((RexLiteral) call.getOperands().get(1));
          case AND -> connective(false);
          case OR -> connective(true);
          case IS_NULL -> is(null, true);
          case IS_NOT_NULL -> is(null, false);
          case IS_TRUE -> is(true, true);
          case IS_NOT_TRUE -> is(true, false);
          case IS_FALSE -> is(false, true);
          case IS_NOT_FALSE -> is(false, false);
          case IS_NOT_DISTINCT_FROM -> same(true);
          case IS_DISTINCT_FROM -> same(false);
          default ->
              switch (name) {
                case "CASE", "IF" -> (Operation.Lenient) LogicalOperations::choose;
                case "COALESCE", "NVL", "IFNULL" ->
                    (Operation.Lenient)
                        in ->
                            Arrays.stream(in.values())
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElse(null);
                case "GREATEST" ->
                    in -> Arrays.stream(in.values()).max(Operands::compare).orElseThrow();
                case "LEAST" ->
                    in -> Arrays.stream(in.values()).min(Operands::compare).orElseThrow();
                default -> null;
              };
        };
    return Optional.ofNullable(operation);
  }

  /** NaN differs from every number, but is neither less nor greater than any. */
  private static Operation comparison(IntPredicate holds) {
    boolean ofNaN = holds.test(-1) && holds.test(1);
    return new Operation.WithMargin(
        in ->
            (in.isNaN(0) || in.isNaN(1))
                ? ofNaN
                : holds.test(Operands.compare(in.get(0), in.get(1))),
        in -> in.get(0) instanceof Number ? in.real(0) - in.real(1) : Double.NaN);
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The ranges are all of numbers or all of texts.
  private static Operation search(RexLiteral literal) {
    Sarg search = requireNonNull(literal.getValueAs(Sarg.class));
    RelDataType type = literal.getType();
    RangeSet ranges =
        RangeSets.copy(
            (RangeSet<Comparable>) search.rangeSet,
            end -> (Comparable) requireNonNull(comparable(Constants.normalize(end, type))));
    Operation contains = in -> ranges.contains((Comparable) requireNonNull(comparable(in.get(0))));
    if (search.nullAs != RexUnknownAs.UNKNOWN) {
      boolean ofNull = search.nullAs == RexUnknownAs.TRUE;
      return (Operation.Lenient)
          in -> in.values()[0] == null ? (Object) ofNull : contains.apply(in);
    }
    double[] ends =
        ((RangeSet<Comparable>) ranges)
            .asRanges().stream()
                .flatMap(
                    range ->
                        Stream.of(
                            range.hasLowerBound() ? range.lowerEndpoint() : "",
                            range.hasUpperBound() ? range.upperEndpoint() : ""))
                .filter(Number.class::isInstance)
                .mapToDouble(end -> ((Number) end).doubleValue())
                .toArray();
    return new Operation.WithMargin(
        contains,
        in -> {
          double nearest = Double.NaN;
          for (double end : ends) {
            nearest = Math.abs(nearest) <= Math.abs(in.real(0) - end) ? nearest : in.real(0) - end;
          }
          return nearest;
        });
  }

  private static @Nullable Object comparable(@Nullable Object value) {
    return value instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : value instanceof Double real ? BigDecimal.valueOf(real) : value;
  }

  /** Operands after the one that decides are not run, so their faults do not count. */
  private static Operation.Lenient connective(Boolean decisive) {
    return in -> {
      boolean isUnknown = false;
      for (Object value : in.values()) {
        if (decisive.equals(value) || value instanceof Operation.Fault) {
          return value;
        }
        isUnknown |= value == null;
      }
      return isUnknown ? null : !decisive;
    };
  }

  private static Operation.Lenient is(@Nullable Boolean value, boolean truth) {
    return in ->
        in.values()[0] instanceof Operation.Fault fault
            ? fault
            : (Object) (Objects.equals(in.values()[0], value) == truth);
  }

  private static Operation.Lenient same(boolean truth) {
    return in -> {
      Object a = in.values()[0];
      Object b = in.values()[1];
      return truth
          == ((a == null || b == null) ? Objects.equals(a, b) : (Operands.compare(a, b) == 0));
    };
  }

  private static @Nullable Object choose(Operands in) {
    for (int i = 0; i + 1 < in.size(); i += 2) {
      if (in.values()[i] instanceof Operation.Fault fault) {
        return fault;
      } else if (in.values()[i] instanceof Boolean holds && holds) {
        return in.values()[i + 1];
      }
    }
    return in.values()[in.size() - 1];
  }
}

package dev.rangefinder.calcite.internal.predicate;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.predicate.Term.Constant;
import dev.rangefinder.internal.region.Regions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.metadata.RelMdUtil;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUnknownAs;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Sarg;
import org.jspecify.annotations.Nullable;

/**
 * Reads Calcite's conditions. SQL's three values become two by asking, of each expression, either
 * where it is true or where it is false. What is not understood keeps Calcite's own guess.
 */
public final class Conditions {
  /** The most tests in a condition, once those on the values of any one column are merged. */
  private static final int MAX_TESTS = 1_000;

  private static final Pattern WILDCARD = Pattern.compile("[%_]");

  private final Scope scope;
  private final Comparisons comparisons;
  private final SpatialComparisons spatial;

  /** Reads conditions over the fields of a scope. */
  public Conditions(Scope scope) {
    this.scope = scope;
    this.comparisons = new Comparisons(scope);
    this.spatial = new SpatialComparisons(scope);
  }

  /** Returns where an expression is true. */
  public Condition of(RexNode node) {
    Condition marked = where(node, true, 0);
    if (marked.flatten().mapToLong(Conditions::tests).sum() > MAX_TESTS) {
      return guess(node, Gap.TOO_LARGE);
    }
    // Marks stand outside, so that the tests under a NOT or an OR are still estimated together.
    List<Condition> parts = new ArrayList<>(List.of(marked.withoutMarks()));
    marked.flatten().filter(Condition::isMark).forEach(mark -> parts.add(described(mark, node)));
    return Condition.all(parts);
  }

  private Condition described(Condition mark, RexNode node) {
    return mark instanceof Condition.Chance chance && chance.subject() instanceof Gap gap
        ? doubt(node, gap)
        : mark;
  }

  /** Returns a guess that keeps every row, and so only casts doubt on an expression's estimate. */
  public Condition doubt(RexNode node, Gap gap) {
    return new Condition.Chance(1, describe(node, gap));
  }

  /** Returns Calcite's guess for an expression. */
  public Condition guess(RexNode node, Gap gap) {
    return new Condition.Chance(RelMdUtil.guessSelectivity(node), describe(node, gap));
  }

  private Guess describe(RexNode node, Gap gap) {
    return Guess.of(node, scope.names(), gap);
  }

  private static long tests(Condition condition) {
    return condition instanceof Condition.Local local
        ? Regions.atoms(Regions.simplify(local.region())).count()
        : 1;
  }

  private Condition where(RexNode node, boolean truth, int depth) {
    if (depth > Terms.MAX_DEPTH) {
      return guess(node, Gap.TOO_LARGE);
    }
    Condition condition = node instanceof RexCall call ? logic(call, truth, depth + 1) : null;
    if (condition == null) {
      condition = node instanceof RexCall call ? test(call, truth) : flag(node, truth);
    } else if (truth && !node.isA(SqlKind.AND) && isAllGuessed(condition)) {
      Guess first = condition.guesses().get(0);
      return guess(node, new Gap(first.reason(), first.remedy()));
    }
    if (condition != null) {
      return condition;
    }
    List<CoordinateOrder> orders = CoordinateOrder.of(node, scope);
    Condition guess =
        orders.isEmpty() ? unknown(node) : new Condition.Inequality(orders, unknown(node));
    return truth ? guess : guess.negate();
  }

  private static boolean isAllGuessed(Condition condition) {
    return condition
        .flatten()
        .filter(part -> part.parts().isEmpty())
        .allMatch(
            part -> part instanceof Condition.Chance chance && chance.subject() instanceof Guess);
  }

  private @Nullable Condition logic(RexCall call, boolean truth, int depth) {
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case AND, OR -> {
        List<Condition> parts = operands.stream().map(part -> where(part, truth, depth)).toList();
        yield call.isA(SqlKind.AND) == truth ? Condition.all(parts) : Condition.any(parts);
      }
      case NOT -> where(operands.get(0), !truth, depth);
      case IS_TRUE -> twoValued(where(operands.get(0), true, depth), truth);
      case IS_NOT_TRUE -> twoValued(where(operands.get(0), true, depth), !truth);
      case IS_FALSE -> twoValued(where(operands.get(0), false, depth), truth);
      case IS_NOT_FALSE -> twoValued(where(operands.get(0), false, depth), !truth);
      case CAST ->
          SqlTypeUtil.isBoolean(operands.get(0).getType())
              ? where(operands.get(0), truth, depth)
              : null;
      case EQUALS -> againstFlag(operands, truth, depth);
      default -> null;
    };
  }

  /** Reads {@code p = TRUE} and {@code p = FALSE}. */
  private @Nullable Condition againstFlag(List<RexNode> operands, boolean truth, int depth) {
    RexNode flag = operands.get(1);
    return flag instanceof RexLiteral && (flag.isAlwaysTrue() || flag.isAlwaysFalse())
        ? where(operands.get(0), truth == flag.isAlwaysTrue(), depth)
        : null;
  }

  private static @Nullable Condition twoValued(@Nullable Condition holds, boolean truth) {
    return holds == null || truth ? holds : holds.negate();
  }

  private @Nullable Condition flag(RexNode node, boolean truth) {
    return comparisons.compare(scope.term(node), SqlKind.EQUALS, Terms.constant(truth));
  }

  private @Nullable Condition test(RexCall call, boolean truth) {
    List<Term> terms = call.getOperands().stream().map(scope::term).toList();
    SqlKind kind = call.getKind();
    return switch (kind) {
      case EQUALS, NOT_EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          comparisons.compare(terms.get(0), truth ? kind : kind.negateNullSafe(), terms.get(1));
      case IS_NULL -> twoValued(comparisons.isNull(terms.get(0)), truth);
      case IS_NOT_NULL -> twoValued(comparisons.isNull(terms.get(0)), !truth);
      case IS_NOT_DISTINCT_FROM -> twoValued(same(terms.get(0), terms.get(1)), truth);
      case IS_DISTINCT_FROM -> twoValued(same(terms.get(0), terms.get(1)), !truth);
      case SEARCH -> search(call, terms.get(0), truth);
      case IN -> in(call, terms.get(0), truth);
      case LIKE -> among(terms.get(0), like(call, terms), truth);
      default -> {
        Condition holds = spatialTest(call, terms);
        yield holds == null || truth ? holds : scope.fails(holds, terms.toArray(Term[]::new));
      }
    };
  }

  private @Nullable Condition same(Term left, Term right) {
    if (left.equals(Constant.NULL) || right.equals(Constant.NULL)) {
      return comparisons.isNull(left.equals(Constant.NULL) ? right : left);
    }
    Condition equal = comparisons.compare(left, SqlKind.EQUALS, right);
    if (equal == null || !scope.hasNulls(left) || !scope.hasNulls(right)) {
      return equal;
    }
    Condition bothNull =
        Condition.all(List.of(scope.notNull(left).negate(), scope.notNull(right).negate()));
    return new Condition.Either(List.of(equal, bothNull));
  }

  private @Nullable Condition among(Term term, Optional<Bounds> bounds, boolean truth) {
    return bounds.map(set -> comparisons.among(term, truth ? set : set.complement())).orElse(null);
  }

  private @Nullable Condition search(RexCall call, Term term, boolean truth) {
    RexLiteral literal = (RexLiteral) call.getOperands().get(1);
    Sarg<?> search = requireNonNull(literal.getValueAs(Sarg.class));
    Condition values = among(term, Bounds.ofSearch(search, literal.getType()), truth);
    if (values == null || search.nullAs != (truth ? RexUnknownAs.TRUE : RexUnknownAs.FALSE)) {
      return values;
    }
    Condition isNull = comparisons.isNull(term);
    return isNull == null ? null : Condition.any(List.of(values, isNull));
  }

  /** Reads a long IN list, before Calcite has made it a join. */
  private @Nullable Condition in(RexCall call, Term term, boolean truth) {
    if (call instanceof RexSubQuery query
        && query.rel instanceof Values values
        && call.getOperands().size() == 1
        && Terms.of(values).get(0) instanceof Term.Listed listed) {
      return !truth && listed.values().contains(Constant.NULL)
          ? Condition.of(false)
          : among(term, Bounds.ofList(listed.values()), truth);
    }
    return null;
  }

  private static Optional<Bounds> like(RexCall call, List<Term> terms) {
    String pattern = terms.size() == 2 ? text(terms.get(1)) : null;
    if (pattern == null || !call.getOperator().getName().equals("LIKE")) {
      return Optional.empty();
    }
    Matcher wildcard = WILDCARD.matcher(pattern);
    if (!wildcard.find()) {
      return Bounds.of(SqlKind.EQUALS, pattern);
    }
    return pattern.substring(wildcard.start()).equals("%")
        ? Optional.of(Bounds.startingWith(pattern.substring(0, wildcard.start())))
        : Optional.empty();
  }

  private static @Nullable String text(Term term) {
    return term instanceof Constant constant && constant.value() instanceof String text
        ? text
        : null;
  }

  private @Nullable Condition spatialTest(RexCall call, List<Term> terms) {
    SpatialPredicate predicate = SpatialPredicate.of(call).orElse(null);
    if (predicate != null && terms.stream().allMatch(Constant.class::isInstance)) {
      return flag(call, true);
    } else if (predicate != null) {
      return predicate.takesDistance()
          ? spatial.within(new Term.Distance(terms.get(0), terms.get(1)), terms.get(2))
          : spatial.holds(predicate, terms.get(0), terms.get(1));
    }
    String pattern = terms.size() == 3 ? text(terms.get(2)) : null;
    return pattern != null && call.getOperator().getName().equalsIgnoreCase("ST_Relate")
        ? new RelateConditions(spatial, terms.get(0), terms.get(1)).matches(pattern)
        : null;
  }

  /** A guess for a test that is not understood, which blames the first operand that is not. */
  private Condition unknown(RexNode node) {
    List<Term> terms =
        (node instanceof RexCall call ? call.getOperands() : List.of(node))
            .stream().map(scope::term).toList();
    for (Term term : terms) {
      if (term instanceof Term.Formula) {
        return guess(node, Gap.COMPUTED);
      } else if (term instanceof Term.Unknown unknown) {
        // Whatever the value is, an analysed column has it about once in its distinct values.
        double share =
            node.isA(SqlKind.EQUALS)
                ? comparisons.equalShare(terms.get(1 - terms.indexOf(term)))
                : Double.NaN;
        return Double.isNaN(share)
            ? guess(node, unknown.gap())
            : new Condition.Chance(share, describe(node, unknown.gap()));
      }
    }
    if (terms.stream().filter(term -> !Scope.fieldsOf(term).isEmpty()).count() > 1) {
      return guess(node, Gap.TWO_COLUMNS);
    }
    return guess(node, node instanceof RexCall call ? Gap.unsupported(call) : Gap.COMPUTED);
  }
}

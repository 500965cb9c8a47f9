package dev.rangefinder.calcite.internal.predicate;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.expression.Expressions;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Term.Constant;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.toolkit.region.Regions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

/**
 * Reads Calcite's conditions. SQL's three values become two by asking, of each expression, either
 * where it is true or where it is false. What is not understood keeps Calcite's own guess.
 */
public final class ConditionTranslator {
  /**
   * A condition with more tests, once those on any one column are merged, is guessed to save time.
   */
  private static final int MAX_TESTS = 1_000;

  private static final Pattern WILDCARD = Pattern.compile("[%_]");

  private final Scope scope;
  private final ComparisonTranslator comparisons;
  private final SpatialTranslator spatial;

  /** Reads conditions over the fields of a scope. */
  public ConditionTranslator(Scope scope) {
    this.scope = scope;
    this.comparisons = new ComparisonTranslator(scope);
    this.spatial = new SpatialTranslator(scope);
  }

  /** Returns where each of some conjuncts is true. */
  public List<RowCondition> of(List<RexNode> conjuncts) {
    List<RowCondition> parts =
        conjuncts.stream().map(this::of).collect(Collectors.toCollection(ArrayList::new));
    List<RowCondition> tests = parts.stream().flatMap(RowCondition::flatten).toList();
    for (int i = 0; i < parts.size(); i++) {
      if (parts
          .get(i)
          .flatten()
          .anyMatch(
              part ->
                  part instanceof RowCondition.SelfJoinOrder order
                      && tests.stream().anyMatch(test -> breaksSymmetry(test, order)))) {
        parts.set(i, evaluated(conjuncts.get(i), true).orElse(parts.get(i)));
      }
    }
    return parts;
  }

  /**
   * Symmetry says nothing of an order that is one side of a band, or between a row and one that it
   * refers to.
   */
  private static boolean breaksSymmetry(RowCondition test, RowCondition.SelfJoinOrder order) {
    List<Integer> copies = List.of(order.low(), order.high());
    if (test instanceof RowCondition.Evaluated run) {
      return copies.stream()
          .anyMatch(copy -> run.test().condition().columnsOf(copy).contains(order.column()));
    }
    return test instanceof RowCondition.OnEdge onEdge
        && onEdge.edge() instanceof JoinGraph.Equality equal
        && equal.leftColumn() != equal.rightColumn()
        && copies.containsAll(List.of(equal.left(), equal.right()));
  }

  /** Returns where an expression is true. */
  public RowCondition of(RexNode node) {
    RowCondition marked = where(node, true, 0);
    if (marked.flatten().mapToLong(ConditionTranslator::tests).sum() > MAX_TESTS) {
      return guess(node, GuessCause.TOO_LARGE);
    }
    // A mark left under a NOT or an OR would keep its neighbours from merging into one region.
    List<RowCondition> parts = new ArrayList<>(List.of(marked.withoutMarks()));
    marked.flatten().filter(RowCondition::isMark).forEach(mark -> parts.add(described(mark, node)));
    return RowCondition.all(parts);
  }

  private RowCondition described(RowCondition mark, RexNode node) {
    return mark instanceof RowCondition.FixedShare fixed
            && fixed.identity() instanceof GuessCause cause
        ? uncertainty(node, cause)
        : mark;
  }

  /**
   * Returns a guess that keeps every row. It changes no estimate, but warns the reader of a plan.
   */
  public RowCondition uncertainty(RexNode node, GuessCause cause) {
    return new RowCondition.FixedShare(1, describe(node, cause));
  }

  /** Returns Calcite's guess for an expression. */
  public RowCondition guess(RexNode node, GuessCause cause) {
    return new RowCondition.FixedShare(RelMdUtil.guessSelectivity(node), describe(node, cause));
  }

  private GuessedCondition describe(RexNode node, GuessCause cause) {
    return GuessedCondition.of(node, scope.names(), cause);
  }

  private static long tests(RowCondition condition) {
    return condition instanceof RowCondition.InRegion inRegion
        ? Regions.simplify(inRegion.region()).atoms().count()
        : 1;
  }

  /** Returns where an expression has the given truth value. */
  private RowCondition where(RexNode node, boolean truth, int depth) {
    if (depth > Terms.MAX_DEPTH) {
      return guess(node, GuessCause.TOO_LARGE);
    }
    if (!(node instanceof RexCall call)) {
      return booleanValue(node, truth).orElseGet(() -> fallback(node, truth));
    }
    return connective(call, truth, depth + 1)
        .map(condition -> truth ? mergeGuesses(call, condition) : condition)
        .or(() -> test(call, truth))
        .map(
            condition ->
                isBetterRun(call, condition) ? evaluated(call, truth).orElse(condition) : condition)
        .orElseGet(() -> fallback(node, truth));
  }

  /** An OR or a NOT of nothing but guesses keeps Calcite's one guess for the whole. */
  private RowCondition mergeGuesses(RexCall call, RowCondition condition) {
    if (call.isA(SqlKind.AND) || !isAllGuessed(condition)) {
      return condition;
    }
    GuessedCondition first = condition.guesses().get(0);
    return guess(call, new GuessCause(first.reason(), first.remedy()));
  }

  /**
   * Whether a translation takes parts to be independent, or must move every cell, where running it
   * need not.
   */
  private boolean isBetterRun(RexCall call, RowCondition condition) {
    if (call.isA(Set.of(SqlKind.AND, SqlKind.OR, SqlKind.NOT))) {
      return !(condition instanceof RowCondition.AllOf
              || condition instanceof RowCondition.Evaluated)
          && condition.flatten().anyMatch(RowCondition.Evaluated.class::isInstance)
          && condition
              .flatten()
              .noneMatch(
                  part ->
                      part instanceof RowCondition.OnEdge
                          || part instanceof RowCondition.TransformInRegion);
    }
    return condition
        .flatten()
        .anyMatch(
            part ->
                part.equals(RowCondition.uncertain(GuessCause.TWO_COLUMNS))
                    || (part instanceof RowCondition.TransformInRegion moved
                        && !moved.operand().transform().keepsPlane()
                        && scope.holdsPoints(moved.table(), moved.operand().place()))
                    || (part.equals(RowCondition.uncertain(GuessCause.VARYING_RADIUS))
                        && condition.flatten().noneMatch(RowCondition.OnEdge.class::isInstance)));
  }

  /** The condition as one to run on stored rows, if it can be. */
  private Optional<RowCondition> evaluated(RexNode node, boolean truth) {
    List<CoordinateOrder> orders = truth ? CoordinateOrder.of(node, scope) : List.of();
    boolean isStrict = node.isA(SqlKind.LESS_THAN) || node.isA(SqlKind.GREATER_THAN);
    List<JoinGraph.Bound> bounds =
        orders.stream().flatMap(order -> order.asBound(scope, isStrict).stream()).toList();
    // Sampled rows of two tables are too seldom equal to say more than a column's distinct count
    // does.
    boolean isCounted =
        node instanceof RexCall call
            && call.isA(Set.of(SqlKind.EQUALS, SqlKind.NOT_EQUALS))
            && call.getOperands().stream()
                .anyMatch(side -> comparisons.equalShare(scope.term(side)).isPresent());
    return new Expressions(scope.fields(), scope.tables())
        .where(node, truth)
        .filter(test -> test.tables().size() == 1 || !isCounted)
        .map(
            test ->
                new RowCondition.Evaluated(
                    new JoinGraph.Test(test, bounds),
                    test.tables().size() == 1 ? List.of() : orders));
  }

  /**
   * A condition to run on stored rows, or else a guess. An edge may later turn out to imply either.
   */
  private RowCondition fallback(RexNode node, boolean truth) {
    return evaluated(node, truth)
        .orElseGet(
            () -> {
              List<CoordinateOrder> orders = CoordinateOrder.of(node, scope);
              return twoValued(
                  orders.isEmpty()
                      ? unknown(node)
                      : new RowCondition.Inequality(orders, unknown(node)),
                  truth);
            });
  }

  private static boolean isAllGuessed(RowCondition condition) {
    return condition
        .flatten()
        .filter(part -> part.parts().isEmpty())
        .allMatch(
            part ->
                part instanceof RowCondition.FixedShare fixed
                    && fixed.identity() instanceof GuessedCondition);
  }

  /** Translates a call that combines other conditions. */
  private Optional<RowCondition> connective(RexCall call, boolean truth, int depth) {
    List<RexNode> operands = call.getOperands();
    return switch (call.getKind()) {
      case AND, OR -> {
        List<RowCondition> parts =
            operands.stream().map(part -> where(part, truth, depth)).toList();
        yield Optional.of(
            call.isA(SqlKind.AND) == truth ? RowCondition.all(parts) : RowCondition.any(parts));
      }
      case NOT -> Optional.of(where(operands.get(0), !truth, depth));
      case IS_TRUE, IS_NOT_TRUE ->
          Optional.of(
              twoValued(where(operands.get(0), true, depth), call.isA(SqlKind.IS_TRUE) == truth));
      case IS_FALSE, IS_NOT_FALSE ->
          Optional.of(
              twoValued(where(operands.get(0), false, depth), call.isA(SqlKind.IS_FALSE) == truth));
      case CAST ->
          SqlTypeUtil.isBoolean(operands.get(0).getType())
              ? Optional.of(where(operands.get(0), truth, depth))
              : Optional.empty();
      case EQUALS -> equalsBoolean(operands, truth, depth);
      default -> Optional.empty();
    };
  }

  /** Reads {@code p = TRUE} and {@code p = FALSE}. */
  private Optional<RowCondition> equalsBoolean(List<RexNode> operands, boolean truth, int depth) {
    RexNode value = operands.get(1);
    return value instanceof RexLiteral && (value.isAlwaysTrue() || value.isAlwaysFalse())
        ? Optional.of(where(operands.get(0), truth == value.isAlwaysTrue(), depth))
        : Optional.empty();
  }

  /** A test that is never UNKNOWN is false wherever it is not true. */
  private static RowCondition twoValued(RowCondition holds, boolean truth) {
    return truth ? holds : holds.negate();
  }

  private Optional<RowCondition> booleanValue(RexNode node, boolean truth) {
    return comparisons.compare(scope.term(node), SqlKind.EQUALS, Terms.constant(truth));
  }

  /** Translates a call that tests values. */
  private Optional<RowCondition> test(RexCall call, boolean truth) {
    List<Term> terms = call.getOperands().stream().map(scope::term).toList();
    SqlKind kind = call.getKind();
    return switch (kind) {
      case EQUALS, NOT_EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          comparisons.compare(terms.get(0), truth ? kind : kind.negateNullSafe(), terms.get(1));
      case IS_NULL, IS_NOT_NULL ->
          comparisons
              .isNull(terms.get(0))
              .map(isNull -> twoValued(isNull, call.isA(SqlKind.IS_NULL) == truth));
      case IS_NOT_DISTINCT_FROM, IS_DISTINCT_FROM ->
          notDistinct(terms.get(0), terms.get(1))
              .map(same -> twoValued(same, call.isA(SqlKind.IS_NOT_DISTINCT_FROM) == truth));
      case SEARCH -> search(call, terms.get(0), truth);
      case IN -> in(call, terms.get(0), truth);
      case LIKE -> among(terms.get(0), like(call, terms), truth);
      default ->
          spatialTest(call, terms)
              .map(holds -> truth ? holds : scope.fails(holds, terms.toArray(Term[]::new)));
    };
  }

  private Optional<RowCondition> notDistinct(Term left, Term right) {
    if (left.equals(Constant.NULL) || right.equals(Constant.NULL)) {
      return comparisons.isNull(left.equals(Constant.NULL) ? right : left);
    }
    Optional<RowCondition> equal = comparisons.compare(left, SqlKind.EQUALS, right);
    if (!scope.hasNulls(left) || !scope.hasNulls(right)) {
      return equal;
    }
    RowCondition bothNull = scope.notNull(left).negate().and(scope.notNull(right).negate());
    return equal.map(byValue -> new RowCondition.OneOf(List.of(byValue, bothNull)));
  }

  private Optional<RowCondition> among(Term term, Optional<ValueRanges> ranges, boolean truth) {
    return ranges.flatMap(set -> comparisons.among(term, truth ? set : set.complement()));
  }

  private Optional<RowCondition> search(RexCall call, Term term, boolean truth) {
    RexLiteral literal = (RexLiteral) call.getOperands().get(1);
    Sarg<?> search = requireNonNull(literal.getValueAs(Sarg.class));
    Optional<RowCondition> values =
        among(term, ValueRanges.ofSearch(search, literal.getType()), truth);
    return search.nullAs == (truth ? RexUnknownAs.TRUE : RexUnknownAs.FALSE)
        ? values.flatMap(inRanges -> comparisons.isNull(term).map(inRanges::or))
        : values;
  }

  /** Reads a long IN list, before Calcite has made it a join. */
  private Optional<RowCondition> in(RexCall call, Term term, boolean truth) {
    if (call instanceof RexSubQuery query
        && query.rel instanceof Values values
        && call.getOperands().size() == 1
        && Terms.of(values).get(0) instanceof Term.ValueList list) {
      return !truth && list.values().contains(Constant.NULL)
          ? Optional.of(RowCondition.of(false))
          : among(term, ValueRanges.ofList(list.values()), truth);
    }
    return Optional.empty();
  }

  private static Optional<ValueRanges> like(RexCall call, List<Term> terms) {
    if (terms.size() != 2
        || !call.getOperator().getName().equals("LIKE")
        || !(terms.get(1) instanceof Constant constant
            && constant.value() instanceof String pattern)) {
      return Optional.empty();
    }
    Matcher wildcard = WILDCARD.matcher(pattern);
    if (!wildcard.find()) {
      return ValueRanges.of(SqlKind.EQUALS, pattern);
    }
    return pattern.substring(wildcard.start()).equals("%")
        ? Optional.of(ValueRanges.startingWith(pattern.substring(0, wildcard.start())))
        : Optional.empty();
  }

  private Optional<RowCondition> spatialTest(RexCall call, List<Term> terms) {
    Optional<SpatialPredicate> predicate = SpatialPredicate.of(call);
    if (predicate.isPresent() && terms.stream().allMatch(Constant.class::isInstance)) {
      return booleanValue(call, true);
    } else if (predicate.isPresent()) {
      return predicate.get().takesDistance()
          ? spatial.within(new Term.Distance(terms.get(0), terms.get(1), false), terms.get(2))
          : spatial.holds(predicate.get(), terms.get(0), terms.get(1));
    }
    return terms.size() == 3
            && call.getOperator().getName().equalsIgnoreCase("ST_Relate")
            && terms.get(2) instanceof Constant constant
            && constant.value() instanceof String pattern
        ? new RelateTranslator(spatial, terms.get(0), terms.get(1)).matches(pattern)
        : Optional.empty();
  }

  /**
   * A guess for a test that is not understood. Its cause is the first operand without statistics.
   */
  private RowCondition unknown(RexNode node) {
    List<Term> terms =
        (node instanceof RexCall call ? call.getOperands() : List.of(node))
            .stream().map(scope::term).toList();
    for (Term term : terms) {
      if (term instanceof Term.Formula) {
        return guess(node, GuessCause.COMPUTED);
      } else if (term instanceof Term.Unknown unknown) {
        // Whatever the value is, an analysed column has it about once in its distinct values.
        Optional<Double> share =
            node.isA(SqlKind.EQUALS)
                ? comparisons.equalShare(terms.get(1 - terms.indexOf(term)))
                : Optional.empty();
        return share.isEmpty()
            ? guess(node, unknown.cause())
            : new RowCondition.FixedShare(share.get(), describe(node, unknown.cause()));
      }
    }
    if (terms.stream().filter(term -> !term.columns().isEmpty()).count() > 1) {
      return guess(node, GuessCause.TWO_COLUMNS);
    }
    return guess(
        node, node instanceof RexCall call ? GuessCause.unsupported(call) : GuessCause.COMPUTED);
  }
}

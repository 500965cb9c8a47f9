package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.rangefinder.calcite.internal.term.ArithmeticStep;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Term.ColumnRef;
import dev.rangefinder.calcite.internal.term.Term.Constant;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.sql.SqlKind;

/** Translates comparisons of terms. A result is empty if statistics cannot describe it. */
record ComparisonTranslator(Scope scope) {
  /** The share of rows on one side of a parameter: System R's third for an unknown bound. */
  private static final double PARAMETER_BOUND_SHARE = 1.0 / 3;

  /** How often a parameter is NULL. Calcite guesses as much for IS NOT NULL, at 0.9. */
  private static final double PARAMETER_NULL_SHARE = 0.1;

  /** The condition that a comparison is true. */
  Optional<RowCondition> compare(Term left, SqlKind comparison, Term right) {
    if (left.equals(Constant.NULL) || right.equals(Constant.NULL)) {
      return Optional.of(RowCondition.of(false));
    }
    return compareAsWritten(left, comparison, right)
        .or(() -> compareAsWritten(right, comparison.reverse(), left));
  }

  /** The condition that a term's value lies in some ranges. */
  Optional<RowCondition> among(Term term, ValueRanges ranges) {
    if (term instanceof ColumnRef field) {
      return region(field, ranges).map(region -> new RowCondition.InRegion(field.table(), region));
    } else if (term instanceof Term.Arithmetic arithmetic) {
      return among(
          arithmetic.inner(), ValueRanges.ofNumbers(arithmetic.step().preimage(ranges.numbers())));
    } else if (term instanceof Term.Rank rank && rank.rows() > 0) {
      RangeSet<BigDecimal> numbers = ArithmeticStep.FLOOR.preimage(ranges.numbers());
      double share =
          numbers.asRanges().stream()
              .mapToDouble(
                  range ->
                      (range.hasUpperBound()
                              ? rank.shareUpTo(range.upperEndpoint().doubleValue() - 1)
                              : 1)
                          - (range.hasLowerBound()
                              ? rank.shareUpTo(range.lowerEndpoint().doubleValue() - 1)
                              : 0))
              .sum();
      return Optional.of(new RowCondition.FixedShare(Math.min(1, share), List.of(rank, numbers)));
    } else if (term instanceof Term.Ordinate ordinate) {
      return new SpatialTranslator(scope).among(ordinate, ranges.numbers());
    } else if (term instanceof Term.Distance distance) {
      return new SpatialTranslator(scope).among(distance, ranges.numbers());
    } else if (term instanceof Constant constant) {
      return Optional.of(
          RowCondition.of(constant.value() != null && ranges.contains(constant.value())));
    }
    return Optional.empty();
  }

  /** The condition that a term is NULL. */
  Optional<RowCondition> isNull(Term term) {
    Optional<RowCondition> never = Optional.of(RowCondition.of(false));
    if (term instanceof Term.Unknown unknown) {
      return unknown.isNullable() ? Optional.empty() : never;
    } else if (term instanceof Term.Formula) {
      return Optional.empty();
    } else if (term instanceof Term.Parameter) {
      return Optional.of(new RowCondition.FixedShare(PARAMETER_NULL_SHARE, term));
    } else if (term instanceof Term.ValueList list) {
      return list.values().contains(Constant.NULL) ? Optional.empty() : never;
    } else if (term instanceof Term.Arithmetic arithmetic) {
      return isNull(arithmetic.inner());
    } else if (term instanceof Term.Ordinate) {
      return among(term, ValueRanges.ofNumbers(ImmutableRangeSet.of(Range.all())))
          .map(RowCondition::negate);
    }
    return Optional.of(
        term.equals(Constant.NULL)
            ? RowCondition.of(true)
            : RowCondition.any(term.columns().stream().map(Scope::isNull).toList()));
  }

  /** The share of rows in which a term equals a typical value. */
  Optional<Double> equalShare(Term term) {
    if (term instanceof Term.Arithmetic arithmetic && arithmetic.step().isOneToOne()) {
      return equalShare(arithmetic.inner());
    } else if (term instanceof ColumnRef field) {
      ColumnStatistics column = scope.column(field);
      return Optional.of((1 - column.nullShare()) / Math.max(1, column.distinctCount()));
    }
    return Optional.empty();
  }

  private Optional<Region> region(ColumnRef field, ValueRanges ranges) {
    ColumnType type = scope.column(field).column().type();
    if (type == ColumnType.TEXT) {
      return Optional.of(
          new Region.Texts(field.column(), ImmutableRangeSet.copyOf(ranges.texts())));
    }
    return type.isOrdered()
        ? Optional.of(
            new Region.Numbers(field.column(), ImmutableRangeSet.copyOf(ranges.numbers())))
        : Optional.empty();
  }

  private Optional<RowCondition> compareAsWritten(Term left, SqlKind comparison, Term right) {
    if (right instanceof Constant constant) {
      Optional<RowCondition> exact =
          ValueRanges.of(comparison, constant.value()).flatMap(ranges -> among(left, ranges));
      if (exact.isPresent()) {
        return exact;
      }
    }
    if (comparison == SqlKind.EQUALS) {
      return equal(left, right);
    } else if (comparison == SqlKind.NOT_EQUALS) {
      return equal(left, right).map(equal -> scope.fails(equal, left, right));
    } else if (left instanceof Term.Distance distance) {
      return new SpatialTranslator(scope)
          .within(distance, right)
          .map(near -> isLess(comparison) ? near : scope.fails(near, left, right));
    } else if (left instanceof ColumnRef a && right instanceof ColumnRef b && areCopies(a, b)) {
      return Optional.of(inOrder(a, comparison, b));
    } else if (right instanceof Term.Parameter && !left.columns().isEmpty()) {
      RowCondition bounded =
          new RowCondition.FixedShare(PARAMETER_BOUND_SHARE, List.of(left, comparison, right));
      return Optional.of(scope.notNull(left).and(bounded));
    }
    return Optional.empty();
  }

  private static boolean isLess(SqlKind comparison) {
    return comparison == SqlKind.LESS_THAN || comparison == SqlKind.LESS_THAN_OR_EQUAL;
  }

  /** Whether these are one column on the two sides of a self-join. */
  private boolean areCopies(ColumnRef a, ColumnRef b) {
    return a.table() != b.table()
        && a.column() == b.column()
        && scope.tables().get(a.table()).name().equals(scope.tables().get(b.table()).name());
  }

  /** By symmetry, half the pairs of a self-join that differ in a column do so in a given order. */
  private RowCondition inOrder(ColumnRef a, SqlKind comparison, ColumnRef b) {
    boolean isLess = isLess(comparison);
    RowCondition half =
        new RowCondition.SelfJoinOrder(
            (isLess ? a : b).table(), (isLess ? b : a).table(), a.column());
    boolean isStrict = comparison == SqlKind.LESS_THAN || comparison == SqlKind.GREATER_THAN;
    return scope.notNull(a, b).and(isStrict ? edge(a, b).negate().and(half) : edge(a, b).or(half));
  }

  private static RowCondition edge(ColumnRef a, ColumnRef b) {
    return Edges.condition(new JoinGraph.Equality(a.table(), a.column(), b.table(), b.column()));
  }

  private Optional<RowCondition> equal(Term left, Term right) {
    if (left instanceof ColumnRef && left.equals(right)) {
      return Optional.of(scope.notNull(left));
    } else if (left instanceof ColumnRef a && right instanceof ColumnRef b) {
      return a.table() == b.table() ? Optional.empty() : Optional.of(edge(a, b));
    } else if (left instanceof Term.Arithmetic a
        && right instanceof Term.Arithmetic b
        && a.step().isOneToOne()
        && a.step().equals(b.step())) {
      // Decorrelation matches a row with its copy by what the sub-query computes from it.
      return equal(a.inner(), b.inner());
    } else if (right instanceof Term.ValueList list) {
      // A row that has one of the list's n values matches one of the list's n rows.
      RowCondition one = new RowCondition.FixedShare(1.0 / Math.max(1, list.values().size()), left);
      return ValueRanges.ofList(list.values())
          .flatMap(ranges -> among(left, ranges))
          .map(listed -> listed.and(one));
    }
    Set<Term> operands = Set.copyOf(List.of(left, right));
    if (right instanceof Term.Parameter || right instanceof Constant) {
      return equalShare(left).map(share -> new RowCondition.FixedShare(share, operands));
    }
    // Nothing says that computed values cover the same range as those that they are compared with.
    return equalShare(left)
        .flatMap(share -> equalShare(right).map(other -> Math.min(share, other)))
        .map(
            share ->
                new RowCondition.FixedShare(share, operands)
                    .and(RowCondition.uncertain(GuessCause.TWO_COLUMNS)));
  }
}

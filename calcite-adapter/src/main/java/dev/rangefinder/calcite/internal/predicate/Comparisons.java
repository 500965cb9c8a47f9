package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.calcite.internal.predicate.Term.Constant;
import dev.rangefinder.calcite.internal.predicate.Term.Field;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Reads comparisons of terms as conditions. A method returns null if it cannot. */
record Comparisons(Scope scope) {
  /** The share of rows on one side of a bound that is given as a parameter. */
  private static final double PARAMETER_BOUND_SHARE = 1.0 / 3;

  /** How often a parameter is NULL. */
  private static final double PARAMETER_NULL_SHARE = 0.1;

  /** The condition that a comparison is true. */
  @Nullable Condition compare(Term left, SqlKind comparison, Term right) {
    if (left.equals(Constant.NULL) || right.equals(Constant.NULL)) {
      return Condition.of(false);
    }
    Condition condition = compareInOrder(left, comparison, right);
    return condition != null ? condition : compareInOrder(right, comparison.reverse(), left);
  }

  /** The condition that a term's value lies within bounds. */
  @Nullable Condition among(Term term, Bounds bounds) {
    if (term instanceof Field field) {
      Region region = region(field, bounds);
      return region == null ? null : new Condition.Local(field.table(), region);
    } else if (term instanceof Term.Mapped mapped) {
      return among(mapped.inner(), Bounds.ofNumbers(mapped.step().preimage(bounds.numbers())));
    } else if (term instanceof Term.Ordinate ordinate) {
      return new SpatialComparisons(scope).among(ordinate, bounds.numbers());
    } else if (term instanceof Term.Distance distance) {
      return new SpatialComparisons(scope).among(distance, bounds.numbers());
    } else if (term instanceof Constant constant) {
      return Condition.of(constant.value() != null && bounds.contains(constant.value()));
    }
    return null;
  }

  /** The condition that a term is NULL. */
  @Nullable Condition isNull(Term term) {
    if (term instanceof Term.Unknown unknown) {
      return unknown.isNullable() ? null : Condition.of(false);
    } else if (term instanceof Term.Formula) {
      return null;
    } else if (term instanceof Term.Parameter) {
      return new Condition.Chance(PARAMETER_NULL_SHARE, term);
    } else if (term instanceof Term.Listed listed) {
      return listed.values().contains(Constant.NULL) ? null : Condition.of(false);
    } else if (term instanceof Term.Mapped mapped) {
      return isNull(mapped.inner());
    } else if (term instanceof Term.Ordinate) {
      Condition present = among(term, Bounds.ofNumbers(ImmutableRangeSet.of(Range.all())));
      return present == null ? null : present.negate();
    }
    return term.equals(Constant.NULL)
        ? Condition.of(true)
        : Condition.any(Scope.fieldsOf(term).stream().map(Scope::isNull).toList());
  }

  /** The share of rows in which a term equals a typical value; NaN if that is not known. */
  double equalShare(Term term) {
    if (term instanceof Term.Mapped mapped && mapped.step().keepsValuesApart()) {
      return equalShare(mapped.inner());
    } else if (term instanceof Field field) {
      ColumnStatistics column = scope.column(field);
      return (1 - column.nullShare()) / Math.max(1, column.distinctCount());
    }
    return Double.NaN;
  }

  private @Nullable Region region(Field field, Bounds bounds) {
    ColumnType type = scope.column(field).column().type();
    if (type == ColumnType.TEXT) {
      return new Region.Texts(field.column(), ImmutableRangeSet.copyOf(bounds.texts()));
    }
    return type.isOrdered()
        ? new Region.Numbers(field.column(), ImmutableRangeSet.copyOf(bounds.numbers()))
        : null;
  }

  private @Nullable Condition compareInOrder(Term left, SqlKind comparison, Term right) {
    if (right instanceof Constant constant) {
      Condition exact =
          Bounds.of(comparison, constant.value()).map(b -> among(left, b)).orElse(null);
      if (exact != null) {
        return exact;
      }
    }
    if (comparison == SqlKind.EQUALS) {
      return equal(left, right);
    } else if (comparison == SqlKind.NOT_EQUALS) {
      Condition equal = equal(left, right);
      return equal == null ? null : scope.fails(equal, left, right);
    } else if (left instanceof Term.Distance distance) {
      Condition near = new SpatialComparisons(scope).within(distance, right);
      boolean isUpperBound =
          comparison == SqlKind.LESS_THAN || comparison == SqlKind.LESS_THAN_OR_EQUAL;
      return near == null || isUpperBound ? near : scope.fails(near, left, right);
    } else if (left instanceof Field a && right instanceof Field b && areCopies(a, b)) {
      return inOrder(a, comparison, b);
    }
    return right instanceof Term.Parameter && !Scope.fieldsOf(left).isEmpty()
        ? Condition.all(
            List.of(
                scope.notNull(left),
                new Condition.Chance(PARAMETER_BOUND_SHARE, List.of(left, comparison, right))))
        : null;
  }

  /** Whether these are one column on the two sides of a self-join. */
  private boolean areCopies(Field a, Field b) {
    return a.table() != b.table()
        && a.column() == b.column()
        && scope.tables().get(a.table()).name().equals(scope.tables().get(b.table()).name());
  }

  /** By symmetry, half the pairs of a self-join that differ in a column do so in a given order. */
  private Condition inOrder(Field a, SqlKind comparison, Field b) {
    Condition equal =
        Edges.link(new JoinGraph.Equality(a.table(), a.column(), b.table(), b.column()));
    boolean isLess = comparison == SqlKind.LESS_THAN || comparison == SqlKind.LESS_THAN_OR_EQUAL;
    Condition half =
        new Condition.Ordered((isLess ? a : b).table(), (isLess ? b : a).table(), a.column());
    boolean isStrict = comparison == SqlKind.LESS_THAN || comparison == SqlKind.GREATER_THAN;
    Condition ordered =
        isStrict
            ? Condition.all(List.of(equal.negate(), half))
            : Condition.any(List.of(equal, half));
    return Condition.all(List.of(scope.notNull(a, b), ordered));
  }

  private @Nullable Condition equal(Term left, Term right) {
    if (left instanceof Field && left.equals(right)) {
      return scope.notNull(left);
    } else if (left instanceof Field a && right instanceof Field b) {
      return a.table() == b.table()
          ? null
          : Edges.link(new JoinGraph.Equality(a.table(), a.column(), b.table(), b.column()));
    } else if (right instanceof Term.Listed listed) {
      // A row with one of the listed values matches one row of the list in so many.
      Condition present = Bounds.ofList(listed.values()).map(b -> among(left, b)).orElse(null);
      Condition one = new Condition.Chance(1.0 / Math.max(1, listed.values().size()), left);
      return present == null ? null : Condition.all(List.of(present, one));
    }
    boolean isFixed = right instanceof Term.Parameter || right instanceof Constant;
    double share = isFixed ? equalShare(left) : Math.min(equalShare(left), equalShare(right));
    if (Double.isNaN(share)) {
      return null;
    }
    Condition equal = new Condition.Chance(share, Set.copyOf(List.of(left, right)));
    // Nothing says that computed values cover the same range as those that they are compared with.
    return isFixed ? equal : Condition.all(List.of(equal, Condition.doubted(Gap.TWO_COLUMNS)));
  }
}

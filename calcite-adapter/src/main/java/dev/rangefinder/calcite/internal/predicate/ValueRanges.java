package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Terms;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.RangeSets;
import org.apache.calcite.util.Sarg;
import org.jspecify.annotations.Nullable;

/**
 * The values that pass a comparison. A term is tested against the set for its own type.
 *
 * @param numbers the numbers, times and booleans
 * @param texts the texts
 */
record ValueRanges(RangeSet<BigDecimal> numbers, RangeSet<String> texts) {
  /** The values {@code v} for which {@code v <comparison> constant} holds. */
  static Optional<ValueRanges> of(SqlKind comparison, @Nullable Object constant) {
    if (constant instanceof BigDecimal number) {
      return Optional.of(ofNumbers(ranges(comparison, number)));
    }
    return constant instanceof String text
        ? Optional.of(new ValueRanges(ImmutableRangeSet.of(), ranges(comparison, text)))
        : Optional.empty();
  }

  static ValueRanges ofNumbers(RangeSet<BigDecimal> numbers) {
    return new ValueRanges(numbers, ImmutableRangeSet.of());
  }

  /** The texts that begin with a prefix. */
  static ValueRanges startingWith(String prefix) {
    Range<String> range = Range.closed(prefix, prefix + Character.MAX_VALUE);
    return new ValueRanges(ImmutableRangeSet.of(), ImmutableRangeSet.of(range));
  }

  /** The values in a list, or nothing if some have no order. */
  static Optional<ValueRanges> ofList(List<Term.Constant> list) {
    ValueRanges bounds = new ValueRanges(TreeRangeSet.create(), TreeRangeSet.create());
    for (Term.Constant constant : list) {
      if (constant.value() instanceof Comparable<?> value && !bounds.add(Range.singleton(value))) {
        return Optional.empty();
      }
    }
    return Optional.of(bounds);
  }

  /** The values of a search argument, or nothing if they are of a type without statistics. */
  static <C extends Comparable<C>> Optional<ValueRanges> ofSearch(
      Sarg<C> search, RelDataType type) {
    ValueRanges bounds = new ValueRanges(TreeRangeSet.create(), TreeRangeSet.create());
    for (Range<C> range : search.rangeSet.asRanges()) {
      if (!bounds.add(RangeSets.copy(range, value -> ValueRanges.<C>normalize(value, type)))) {
        return Optional.empty();
      }
    }
    return Optional.of(bounds);
  }

  ValueRanges complement() {
    return new ValueRanges(numbers.complement(), texts.complement());
  }

  /** Whether a constant that is not NULL passes. */
  boolean contains(Object value) {
    return value instanceof BigDecimal number
        ? numbers.contains(number)
        : value instanceof String text && texts.contains(text);
  }

  @SuppressWarnings("unchecked") // The class of an end is the class of the range.
  private boolean add(Range<?> range) {
    Object end =
        range.hasLowerBound()
            ? range.lowerEndpoint()
            : range.hasUpperBound() ? range.upperEndpoint() : null;
    if (end == null || end instanceof BigDecimal) {
      numbers.add((Range<BigDecimal>) range);
    }
    if (end == null || end instanceof String) {
      texts.add((Range<String>) range);
    }
    return end == null || end instanceof BigDecimal || end instanceof String;
  }

  @SuppressWarnings("unchecked") // Only the erased type is used.
  private static <C extends Comparable<C>> C normalize(C value, RelDataType type) {
    Object normal = Terms.constant(Constants.normalize(value, type)).value();
    return normal == null ? value : (C) normal;
  }

  private static <C extends Comparable<C>> RangeSet<C> ranges(SqlKind comparison, C value) {
    return switch (comparison) {
      case LESS_THAN -> ImmutableRangeSet.of(Range.lessThan(value));
      case LESS_THAN_OR_EQUAL -> ImmutableRangeSet.of(Range.atMost(value));
      case GREATER_THAN -> ImmutableRangeSet.of(Range.greaterThan(value));
      case GREATER_THAN_OR_EQUAL -> ImmutableRangeSet.of(Range.atLeast(value));
      case NOT_EQUALS -> ImmutableRangeSet.of(Range.singleton(value)).complement();
      default -> ImmutableRangeSet.of(Range.singleton(value));
    };
  }
}

package dev.rangefinder.internal.toolkit.region;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.rangefinder.region.Region;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Any condition on the values of one column: some ranges, with or without NULL. */
record ValueSet(int column, ImmutableRangeSet<Comparable<?>> ranges, boolean hasNull) {
  /** Reads back the forms that {@link #toRegion} makes; null for any other region. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // A column's ranges are all numbers or all text.
  static @Nullable ValueSet of(Region region) {
    if (region instanceof Region.Numbers numbers) {
      return new ValueSet(numbers.column(), (ImmutableRangeSet) numbers.ranges(), false);
    } else if (region instanceof Region.Texts texts) {
      return new ValueSet(texts.column(), (ImmutableRangeSet) texts.ranges(), false);
    } else if (region instanceof Region.IsNull isNull) {
      return new ValueSet(isNull.column(), ImmutableRangeSet.of(), true);
    } else if (region instanceof Region.Not not) {
      ValueSet part = of(not.part());
      return part == null ? null : part.complement();
    } else if (region instanceof Region.Or or && or.parts().size() == 2) {
      ValueSet first = of(or.parts().get(0));
      if (first != null && or.parts().get(1).equals(new Region.IsNull(first.column))) {
        return new ValueSet(first.column, first.ranges, true);
      }
    }
    return null;
  }

  static ValueSet union(List<ValueSet> sets) {
    if (sets.size() == 1) {
      return sets.get(0);
    }
    RangeSet<Comparable<?>> ranges = TreeRangeSet.create();
    sets.forEach(set -> ranges.addAll(set.ranges));
    return new ValueSet(
        sets.get(0).column,
        ImmutableRangeSet.copyOf(ranges),
        sets.stream().anyMatch(ValueSet::hasNull));
  }

  static ValueSet intersection(List<ValueSet> sets) {
    return sets.size() == 1
        ? sets.get(0)
        : union(sets.stream().map(ValueSet::complement).toList()).complement();
  }

  ValueSet complement() {
    return new ValueSet(column, ranges.complement(), !hasNull);
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // An end point tells numbers from text.
  Region toRegion() {
    Region isNull = new Region.IsNull(column);
    if (ranges.isEmpty()) {
      return hasNull ? isNull : Region.none();
    }
    Range<Comparable<?>> first = ranges.asRanges().iterator().next();
    if (!first.hasLowerBound() && !first.hasUpperBound()) {
      return hasNull ? Region.all() : Region.not(isNull);
    }
    Object end = first.hasLowerBound() ? first.lowerEndpoint() : first.upperEndpoint();
    Region values =
        end instanceof String
            ? new Region.Texts(column, (ImmutableRangeSet) ranges)
            : new Region.Numbers(column, (ImmutableRangeSet) ranges);
    return hasNull ? Region.or(values, isNull) : values;
  }
}

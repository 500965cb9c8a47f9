package dev.rangefinder.calcite.internal.predicate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.rangefinder.calcite.internal.predicate.RelatePattern.Arrangement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code ST_Relate} of two terms as the named predicates that its pattern amounts to. */
record RelateConditions(SpatialComparisons spatial, Term left, Term right) {
  /** The condition that the terms match a pattern, or null if it cannot be read. */
  @Nullable Condition matches(String text) {
    Condition meeting = spatial.holds(SpatialPredicate.INTERSECTS, left, right);
    RelatePattern pattern =
        RelatePattern.of(text, spatial.dimensions(left), spatial.dimensions(right)).orElse(null);
    if (meeting == null || pattern == null) {
      return null;
    }
    // If shapes that lie apart match, it is the others that are counted.
    boolean isComplement = pattern.matching().contains(Arrangement.APART);
    Set<Arrangement> counted =
        isComplement ? Sets.difference(pattern.possible(), pattern.matching()) : pattern.matching();
    Condition any =
        counted.size() == pattern.possible().size() - 1
            ? meeting
            : anyOf(counted, pattern.possible(), meeting);
    return Condition.all(
        List.of(
            isComplement ? spatial.scope().fails(any, left, right) : any,
            pattern.isExact() ? Condition.rough() : Condition.doubted(Gap.BORDERS)));
  }

  private Condition anyOf(Set<Arrangement> counted, Set<Arrangement> possible, Condition meeting) {
    List<Condition> parts = new ArrayList<>();
    boolean owesEqual = counted.contains(Arrangement.EQUAL);
    for (Arrangement arrangement : counted) {
      switch (arrangement) {
        case TOUCHING -> parts.add(holds(SpatialPredicate.TOUCHES));
        case CROSSING -> parts.add(holds(SpatialPredicate.CROSSES));
        case OVERLAPPING -> parts.add(holds(SpatialPredicate.OVERLAPS));
        case INSIDE, AROUND -> {
          // Either kind of containment includes the equal shapes, which must count at most once.
          Condition held =
              holds(
                  arrangement == Arrangement.INSIDE
                      ? SpatialPredicate.WITHIN
                      : SpatialPredicate.CONTAINS);
          parts.add(
              owesEqual || !possible.contains(Arrangement.EQUAL)
                  ? held
                  : Condition.all(
                      List.of(held, holds(SpatialPredicate.EQUALS).withoutMarks().negate())));
          owesEqual = false;
        }
        default -> {}
      }
    }
    if (owesEqual) {
      parts.add(holds(SpatialPredicate.EQUALS));
    }
    if (parts.size() <= 1) {
      return Condition.any(parts);
    }
    // A join graph cannot hold the union, but is still narrowed by the intersection round it.
    Condition union = new Condition.Either(parts);
    return meeting.flatten().anyMatch(Condition.Transformed.class::isInstance)
        ? union
        : Condition.all(List.of(meeting, union));
  }

  private Condition holds(SpatialPredicate predicate) {
    return requireNonNull(spatial.holds(predicate, left, right));
  }
}

package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.Sets;
import dev.rangefinder.calcite.internal.predicate.RelatePattern.Arrangement;
import dev.rangefinder.calcite.internal.rex.SpatialPredicate;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads {@code ST_Relate} of two terms as the named predicates that its pattern amounts to. */
record RelateTranslator(SpatialTranslator spatial, Term left, Term right) {
  /** The condition that the terms match a pattern, if it can be read. */
  Optional<RowCondition> matches(String text) {
    Optional<RowCondition> meeting = spatial.holds(SpatialPredicate.INTERSECTS, left, right);
    return RelatePattern.of(text, spatial.dimensions(left), spatial.dimensions(right))
        .flatMap(pattern -> meeting.map(intersects -> matches(pattern, intersects)));
  }

  private RowCondition matches(RelatePattern pattern, RowCondition meeting) {
    // If shapes that lie apart match, it is the others that are counted.
    boolean isComplement = pattern.matching().contains(Arrangement.APART);
    Set<Arrangement> counted =
        isComplement ? Sets.difference(pattern.possible(), pattern.matching()) : pattern.matching();
    RowCondition any =
        counted.size() == pattern.possible().size() - 1
            ? meeting
            : anyOf(counted, pattern.possible(), meeting);
    return RowCondition.all(
        List.of(
            isComplement ? spatial.scope().fails(any, left, right) : any,
            pattern.isExact()
                ? RowCondition.approximate()
                : RowCondition.uncertain(GuessCause.BORDERS)));
  }

  private RowCondition anyOf(
      Set<Arrangement> counted, Set<Arrangement> possible, RowCondition meeting) {
    List<RowCondition> parts = new ArrayList<>();
    boolean needsEqual = counted.contains(Arrangement.EQUAL);
    for (Arrangement arrangement : counted) {
      switch (arrangement) {
        case TOUCHING -> parts.add(holds(SpatialPredicate.TOUCHES));
        case CROSSING -> parts.add(holds(SpatialPredicate.CROSSES));
        case OVERLAPPING -> parts.add(holds(SpatialPredicate.OVERLAPS));
        case INSIDE, AROUND -> {
          // Either kind of containment includes the equal shapes, which must count at most once.
          RowCondition held =
              holds(
                  arrangement == Arrangement.INSIDE
                      ? SpatialPredicate.WITHIN
                      : SpatialPredicate.CONTAINS);
          parts.add(
              needsEqual || !possible.contains(Arrangement.EQUAL)
                  ? held
                  : held.and(holds(SpatialPredicate.EQUALS).withoutMarks().negate()));
          needsEqual = false;
        }
        default -> {}
      }
    }
    if (needsEqual) {
      parts.add(holds(SpatialPredicate.EQUALS));
    }
    if (parts.size() <= 1) {
      return RowCondition.any(parts);
    }
    // A join graph cannot hold an OR of edges. Each implies ST_Intersects, which it can hold.
    RowCondition union = new RowCondition.OneOf(parts);
    return meeting.flatten().anyMatch(RowCondition.TransformInRegion.class::isInstance)
        ? union
        : meeting.and(union);
  }

  private RowCondition holds(SpatialPredicate predicate) {
    return spatial.holds(predicate, left, right).orElseThrow();
  }
}

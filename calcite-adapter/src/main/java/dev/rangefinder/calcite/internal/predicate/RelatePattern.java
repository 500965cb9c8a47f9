package dev.rangefinder.calcite.internal.predicate;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.locationtech.jts.geom.IntersectionMatrix;

/**
 * A pattern of {@code ST_Relate}, as the arrangements of two shapes that match it. What a pattern
 * means depends on the shapes' dimensions.
 *
 * @param possible the arrangements that shapes of the given dimensions can be in
 * @param matching those of them that usually match
 * @param isExact whether each arrangement matches always or never
 */
record RelatePattern(Set<Arrangement> possible, Set<Arrangement> matching, boolean isExact) {
  private static final List<KnownMatrices> CASES =
      List.of(
          new KnownMatrices(0, 0, Arrangement.APART, "FF0FFF0F2", ""),
          new KnownMatrices(0, 0, Arrangement.EQUAL, "0FFFFFFF2", ""),
          new KnownMatrices(0, 1, Arrangement.APART, "FF0FFF102", ""),
          new KnownMatrices(0, 1, Arrangement.TOUCHING, "F0FFFF102", ""),
          new KnownMatrices(0, 1, Arrangement.INSIDE, "0FFFFF102", ""),
          new KnownMatrices(0, 2, Arrangement.APART, "FF0FFF212", ""),
          new KnownMatrices(0, 2, Arrangement.TOUCHING, "F0FFFF212", ""),
          new KnownMatrices(0, 2, Arrangement.INSIDE, "0FFFFF212", ""),
          new KnownMatrices(1, 1, Arrangement.APART, "FF1FF0102", ""),
          new KnownMatrices(1, 1, Arrangement.TOUCHING, "FF1F00102 F01FF0102 FF10F0102", ""),
          new KnownMatrices(1, 1, Arrangement.CROSSING, "0F1FF0102", ""),
          new KnownMatrices(1, 1, Arrangement.OVERLAPPING, "1010F0102", "1F1FF0102"),
          new KnownMatrices(1, 1, Arrangement.INSIDE, "1FF0FF102", "1FF00F102"),
          new KnownMatrices(1, 1, Arrangement.EQUAL, "1FFF0FFF2", ""),
          new KnownMatrices(1, 2, Arrangement.APART, "FF1FF0212", ""),
          new KnownMatrices(1, 2, Arrangement.TOUCHING, "FF1F00212 F01FF0212 F1FF0F212", ""),
          new KnownMatrices(1, 2, Arrangement.CROSSING, "1010F0212 101FF0212", "1010FF212"),
          new KnownMatrices(1, 2, Arrangement.INSIDE, "1FF0FF212", "1FF00F212"),
          new KnownMatrices(2, 2, Arrangement.APART, "FF2FF1212", ""),
          new KnownMatrices(2, 2, Arrangement.TOUCHING, "FF2F11212 FF2F01212", ""),
          new KnownMatrices(2, 2, Arrangement.OVERLAPPING, "212101212", "212111212"),
          new KnownMatrices(2, 2, Arrangement.INSIDE, "2FF1FF212", "2FF11F212"),
          new KnownMatrices(2, 2, Arrangement.EQUAL, "2FFF1FFF2", ""));

  /** Reads a pattern for shapes of some dimensions, unless it is malformed. */
  static Optional<RelatePattern> of(String text, Set<Integer> first, Set<Integer> second) {
    String pattern = Ascii.toUpperCase(text);
    if (!pattern.matches("[TF012*]{9}")) {
      return Optional.empty();
    }
    Set<Arrangement> possible = EnumSet.noneOf(Arrangement.class);
    Set<Arrangement> matching = EnumSet.noneOf(Arrangement.class);
    Set<Arrangement> everMatching = EnumSet.noneOf(Arrangement.class);
    Set<Arrangement> everFailing = EnumSet.noneOf(Arrangement.class);
    for (KnownMatrices known : CASES) {
      for (boolean isSwapped : new boolean[] {false, true}) {
        if ((isSwapped ? second : first).contains(known.first)
            && (isSwapped ? first : second).contains(known.second)) {
          Arrangement arrangement =
              isSwapped && known.arrangement == Arrangement.INSIDE
                  ? Arrangement.AROUND
                  : known.arrangement;
          Predicate<IntersectionMatrix> matches =
              matrix -> (isSwapped ? matrix.transpose() : matrix).matches(pattern);
          possible.add(arrangement);
          if (matrices(known.usual).stream().anyMatch(matches)) {
            matching.add(arrangement);
          }
          for (IntersectionMatrix matrix : matrices(known.usual + " " + known.rare)) {
            (matches.test(matrix) ? everMatching : everFailing).add(arrangement);
          }
        }
      }
    }
    everFailing.retainAll(everMatching);
    return Optional.of(new RelatePattern(possible, matching, everFailing.isEmpty()));
  }

  private static List<IntersectionMatrix> matrices(String list) {
    return Splitter.on(' ').omitEmptyStrings().splitToList(list).stream()
        .map(IntersectionMatrix::new)
        .toList();
  }

  /** How a shape lies to another. Any two are in exactly one of these. */
  enum Arrangement {
    APART,
    TOUCHING,
    CROSSING,
    OVERLAPPING,
    INSIDE,
    AROUND,
    EQUAL
  }

  /** The matrices of an arrangement of two dimensions; the other order follows by transposing. */
  private record KnownMatrices(
      int first, int second, Arrangement arrangement, String usual, String rare) {}
}

package dev.rangefinder.cli.internal.file;

import dev.rangefinder.cli.internal.value.Notation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which notations the values of one column fit. */
final class ColumnProfile {
  private final List<Shape> shapes = new ArrayList<>();
  private boolean empty = true;

  /** The values that fit one set of notations, and the first of them. */
  static final class Shape {
    final int notations;
    final long line;
    final String example;
    private final char mark;
    private long count = 1;

    private Shape(int notations, char mark, long line, String example) {
      this.mark = mark;
      this.notations = notations;
      this.line = line;
      this.example = example;
    }
  }

  void add(String text, long line) {
    add(text, Notation.fitting(text), line);
  }

  /** Adds a value that is known to fit just these notations. */
  void add(String text, int notations, long line) {
    empty = false;
    if (notations == Notation.ALL) {
      return;
    }
    char mark = (notations & Notation.DECIMAL_COMMA.bit()) == 0 ? ' ' : markIn(text);
    for (int i = 0; i < shapes.size(); i++) {
      if (shapes.get(i).notations == notations && shapes.get(i).mark == mark) {
        shapes.get(i).count++;
        return;
      }
    }
    shapes.add(new Shape(notations, mark, line, text));
  }

  private static char markIn(String number) {
    return number.indexOf(',') >= 0 ? ',' : number.indexOf('.') >= 0 ? '.' : ' ';
  }

  boolean isEmpty() {
    return empty;
  }

  /** The notations that every value fits. */
  int notations() {
    return shapes.stream()
        .mapToInt(shape -> shape.notations)
        .reduce((a, b) -> a & b)
        .orElse(Notation.TEXT.bit());
  }

  /** The notation that most values fit, if more than half fit one other than text. */
  Optional<Notation> usualNotation() {
    long all = countFitting(Notation.TEXT);
    return Stream.of(Notation.values())
        .filter(notation -> notation != Notation.TEXT && 2 * countFitting(notation) > all)
        .max(Comparator.comparingLong(this::countFitting));
  }

  /** The first value that does not fit a notation. */
  Shape firstMisfit(Notation notation) {
    return shapes.stream()
        .filter(shape -> (shape.notations & notation.bit()) == 0)
        .findFirst()
        .orElse(shapes.get(0));
  }

  /** The first number that may have a decimal comma and holds one of the marks. */
  @Nullable Shape firstWithAnyOf(String marks) {
    return shapes.stream().filter(shape -> marks.indexOf(shape.mark) >= 0).findFirst().orElse(null);
  }

  private long countFitting(Notation notation) {
    return shapes.stream()
        .filter(shape -> (shape.notations & notation.bit()) != 0)
        .mapToLong(shape -> shape.count)
        .sum();
  }
}

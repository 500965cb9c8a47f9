package dev.rangefinder.files.internal.column;

import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.value.Notation;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.internal.value.Wkb;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which notations the values of one column fit. */
public final class ColumnProfile implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<ValueGroup> groups = new ArrayList<>();
  private boolean empty = true;

  /** The values that fit one set of notations, and the first of them. */
  static final class ValueGroup implements Serializable {
    private static final long serialVersionUID = 1;

    final int notations;
    final long line;
    final String example;
    private final char mark;
    private long count;

    /** The first value's file, where a table has several. */
    @Nullable String file;

    private ValueGroup(int notations, char mark, long line, String example) {
      this.mark = mark;
      this.notations = notations;
      this.line = line;
      this.example = UserText.excerpt(example);
    }
  }

  public void add(String text, long line) {
    add(text, Notation.fitting(text), line);
  }

  /** Adds bytes, which are either a geometry or nothing that has a notation. */
  public void add(byte[] bytes) {
    int geometry = Wkb.resembles(bytes) ? Notation.GEOMETRY.bit() : 0;
    add("bytes", geometry | Notation.TEXT.bit(), FileErrors.NO_LINE);
  }

  /** Whether most values look like geometries. */
  public boolean holdsGeometries() {
    return usualNotation().equals(Optional.of(Notation.GEOMETRY));
  }

  /** Adds a value that is known to fit just these notations. */
  public void add(String text, int notations, long line) {
    empty = false;
    if (notations == Notation.ALL) {
      return;
    }
    char mark = (notations & Notation.DECIMAL_COMMA.bit()) == 0 ? ' ' : markIn(text);
    groupOf(notations, mark, line, text).count++;
  }

  /** Adds the values of a later part of the column, which starts after so many lines of a file. */
  public void merge(ColumnProfile other, @Nullable String file, long linesBefore) {
    empty &= other.empty;
    for (ValueGroup group : other.groups) {
      ValueGroup own =
          groupOf(group.notations, group.mark, linesBefore + group.line, group.example);
      own.file = own.count == 0 ? file : own.file;
      own.count += group.count;
    }
  }

  private ValueGroup groupOf(int notations, char mark, long line, String example) {
    for (int i = 0; i < groups.size(); i++) {
      if (groups.get(i).notations == notations && groups.get(i).mark == mark) {
        return groups.get(i);
      }
    }
    ValueGroup group = new ValueGroup(notations, mark, line, example);
    groups.add(group);
    return group;
  }

  private static char markIn(String number) {
    return number.indexOf(',') >= 0 ? ',' : number.indexOf('.') >= 0 ? '.' : ' ';
  }

  public boolean isEmpty() {
    return empty;
  }

  /** The notations that every value fits. */
  public int notations() {
    return groups.stream()
        .mapToInt(group -> group.notations)
        .reduce((a, b) -> a & b)
        .orElse(Notation.TEXT.bit());
  }

  /** The notation that most values fit, if more than half fit one other than text. */
  public Optional<Notation> usualNotation() {
    return Stream.of(Notation.values())
        .filter(notation -> notation != Notation.TEXT && mostlyFits(notation.bit()))
        .max(Comparator.comparingLong(notation -> countFitting(notation.bit())));
  }

  /** The first value that does not fit a notation. */
  ValueGroup firstMisfit(Notation notation) {
    return groups.stream()
        .filter(group -> (group.notations & notation.bit()) == 0)
        .findFirst()
        .orElse(groups.get(0));
  }

  /** The first value that has one of some notations or remarks. */
  Optional<ValueGroup> firstWith(int notations) {
    return groups.stream().filter(group -> (group.notations & notations) != 0).findFirst();
  }

  /** Whether some number or amount can only have a decimal comma. */
  boolean showsDecimalComma() {
    int reals = Notation.ofType(ColumnType.REAL);
    return firstWith(Notation.COMMA_AMOUNT).isPresent()
        || groups.stream()
            .anyMatch(group -> (group.notations & reals) == Notation.DECIMAL_COMMA.bit());
  }

  /** Whether more than half of the values have one of some notations or remarks. */
  boolean mostlyFits(int notations) {
    return 2 * countFitting(notations) > countFitting(Notation.TEXT.bit());
  }

  /** The first number that may have a decimal comma and holds one of the marks. */
  @Nullable ValueGroup firstWithAnyOf(String marks) {
    return groups.stream().filter(group -> marks.indexOf(group.mark) >= 0).findFirst().orElse(null);
  }

  private long countFitting(int notations) {
    return groups.stream()
        .filter(group -> (group.notations & notations) != 0)
        .mapToLong(group -> group.count)
        .sum();
  }
}

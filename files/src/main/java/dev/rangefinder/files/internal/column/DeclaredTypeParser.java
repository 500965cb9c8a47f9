package dev.rangefinder.files.internal.column;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.primitives.Doubles;
import dev.rangefinder.files.internal.value.Notation;
import dev.rangefinder.files.internal.value.NumberText;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ReadOptions.DateOrder;
import dev.rangefinder.files.table.ReadOptions.Decimal;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column whose type the user has named, each value in whichever notation it fits.
 *
 * @param doubtsPoint whether the file gives cause to think that 1.234 is more than a thousand
 */
public record DeclaredTypeParser(
    ColumnType type, @Nullable Decimal decimal, @Nullable DateOrder dateOrder, boolean doubtsPoint)
    implements ValueParser {
  private static final Pattern COMPACT_DATE = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)$");

  public DeclaredTypeParser(ColumnType type, ReadOptions options) {
    this(type, options.decimal(), options.dateOrder(), false);
  }

  @Override
  public @Nullable Object parse(String text) {
    if (type == ColumnType.TEXT || type == ColumnType.OTHER) {
      return Notation.TEXT.read(text);
    }
    String trimmed = text.trim();
    if (Notation.meansMissing(trimmed)) {
      return null;
    } else if (type == ColumnType.GEOMETRY) {
      return Notation.GEOMETRY.read(trimmed);
    }
    int fits = Notation.fitting(trimmed) & Notation.ofType(type);
    return fits == 0 ? parseLoosely(trimmed) : read(trimmed, fits);
  }

  /** Codes and amounts are numbers, and 20240131 is a date, if the user says so. */
  private Object parseLoosely(String text) {
    String plain =
        type.isNumeric()
            ? NumberText.bare(text)
            : COMPACT_DATE.matcher(text).replaceFirst("$1-$2-$3");
    int fitting = plain.isEmpty() ? 0 : Notation.fitting(plain);
    int fits = fitting == Notation.ALL ? 0 : fitting & Notation.ofType(type);
    if (fits != 0) {
      return read(plain, fits);
    }
    Double number = type == ColumnType.REAL ? Doubles.tryParse(plain) : null;
    if (number == null || !Character.isDigit(plain.charAt(plain.length() - 1))) {
      throw new IllegalArgumentException("it is no " + Ascii.toLowerCase(type.name()));
    }
    return number;
  }

  private Object read(String text, int fits) {
    int chosen = fits & preferred();
    if (chosen != 0) {
      return Notation.first(chosen).read(text);
    }
    Object value = Notation.first(fits).read(text);
    if (type == ColumnType.REAL) {
      // Without an option or a doubt, a point is a decimal point.
      checkArgument(
          Integer.bitCount(fits) == 1
              || (text.indexOf(',') < 0 && !(doubtsPoint && text.contains("."))),
          "it has two readings. Say --decimal point or --decimal comma");
      return value;
    }
    for (int rest = fits & (fits - 1); rest != 0; rest &= rest - 1) {
      checkArgument(
          value.equals(Notation.first(rest).read(text)), "it has two readings. Say --date-order");
    }
    return value;
  }

  /** The notations that the user's options ask for. */
  private int preferred() {
    int order = dateOrder == null ? 0 : Notation.ofOrder(dateOrder);
    Notation mark = decimal == Decimal.COMMA ? Notation.DECIMAL_COMMA : Notation.DECIMAL_POINT;
    return order | (decimal == null ? 0 : mark.bit());
  }
}

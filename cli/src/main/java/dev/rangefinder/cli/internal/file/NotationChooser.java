package dev.rangefinder.cli.internal.file;

import static dev.rangefinder.cli.internal.value.Notation.DAY_FIRST;
import static dev.rangefinder.cli.internal.value.Notation.DECIMAL_COMMA;
import static dev.rangefinder.cli.internal.value.Notation.DECIMAL_POINT;
import static dev.rangefinder.cli.internal.value.Notation.MONTH_FIRST;

import dev.rangefinder.cli.internal.file.ColumnProfile.Shape;
import dev.rangefinder.cli.internal.file.ReadOptions.DateOrder;
import dev.rangefinder.cli.internal.file.ReadOptions.Decimal;
import dev.rangefinder.cli.internal.value.Notation;
import dev.rangefinder.cli.internal.value.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Chooses the notation of each column of a file. Where a column has two readings the user's option
 * decides, or else the other columns do; failing both, the file is refused.
 */
record NotationChooser(
    Path file,
    char separator,
    ReadOptions options,
    List<ColumnProfile> profiles,
    List<String> warnings) {
  /** A postcode or a key, which is rightly text. */
  private static final Pattern CODE = Pattern.compile("\\d+");

  Notation choose(String column, ColumnProfile profile) {
    int fits = profile.notations();
    Notation first = Notation.first(fits);
    return switch (first) {
      case DECIMAL_POINT, DECIMAL_COMMA -> chooseDecimal(column, profile);
      case DATE_DAY_FIRST, TIMESTAMP_DAY_FIRST ->
          (fits & MONTH_FIRST) == 0 ? first : chooseDateOrder(column, profile);
      case TEXT -> {
        profile.usualNotation().ifPresent(usual -> reportMisfit(column, profile, usual));
        yield first;
      }
      default -> first;
    };
  }

  /** For JSON's strings, which are rightly text: two readings give a warning, not a refusal. */
  Notation chooseOrText(String column, ColumnProfile profile) {
    try {
      return choose(column, profile);
    } catch (DataFileException ambiguous) {
      warnings.add(ambiguous.getMessage() + "; until then the column is text");
      return Notation.TEXT;
    }
  }

  private Notation chooseDecimal(String column, ColumnProfile profile) {
    int fits = profile.notations();
    if ((fits & DECIMAL_COMMA.bit()) == 0) {
      return DECIMAL_POINT;
    }
    boolean fitsPoint = (fits & DECIMAL_POINT.bit()) != 0;
    // Between commas, a quoted "1,2" is as likely a list as a number.
    if (!fitsPoint && separator != ',') {
      return DECIMAL_COMMA;
    }
    if (options.decimal() != null) {
      return options.decimal() == Decimal.COMMA
          ? DECIMAL_COMMA
          : fitsPoint ? DECIMAL_POINT : Notation.TEXT;
    }
    Shape value = profile.firstWithAnyOf(separator == ';' || usesOnlyCommas() ? ",." : ",");
    if (fitsPoint && (value == null || usesOnly(DECIMAL_POINT.bit(), DECIMAL_COMMA.bit()))) {
      return DECIMAL_POINT;
    }
    if (value == null || usesOnlyCommas()) {
      return DECIMAL_COMMA;
    }
    throw ambiguous(column, value, "--decimal point or --decimal comma");
  }

  private boolean usesOnlyCommas() {
    return separator != ',' && usesOnly(DECIMAL_COMMA.bit(), DECIMAL_POINT.bit());
  }

  private Notation chooseDateOrder(String column, ColumnProfile profile) {
    DateOrder order = options.dateOrder();
    if (order == DateOrder.DMY || (order == null && usesOnly(DAY_FIRST, MONTH_FIRST))) {
      return Notation.first(profile.notations() & DAY_FIRST);
    }
    if (order == DateOrder.MDY || usesOnly(MONTH_FIRST, DAY_FIRST)) {
      return Notation.first(profile.notations() & MONTH_FIRST);
    }
    throw ambiguous(
        column, profile.firstMisfit(Notation.TIMESTAMP), "--date-order dmy or --date-order mdy");
  }

  /** Whether some column can only be read in the one way, and none only in the other. */
  private boolean usesOnly(int one, int other) {
    return needs(one, other) && !needs(other, one);
  }

  private boolean needs(int one, int other) {
    return profiles.stream()
        .mapToInt(ColumnProfile::notations)
        .anyMatch(fits -> (fits & one) != 0 && (fits & other) == 0);
  }

  private DataFileException ambiguous(String column, Shape value, String remedy) {
    return new DataFileException(
        file, value.line, column, Texts.quoted(value.example) + " has two readings. Say " + remedy);
  }

  private void reportMisfit(String column, ColumnProfile profile, Notation usual) {
    Shape misfit = profile.firstMisfit(usual);
    String type =
        usual.type().isNumeric() ? "number" : usual.type().name().toLowerCase(Locale.ROOT);
    String problem = Texts.quoted(misfit.example) + " is not a " + type + " like the other values";
    if (usual == Notation.GEOMETRY) {
      throw new DataFileException(file, misfit.line, column, problem);
    }
    if (!usual.type().isNumeric() || !CODE.matcher(misfit.example).matches()) {
      warnings.add(
          DataFileException.at(file, misfit.line, column) + problem + ", so the column is text");
    }
  }
}

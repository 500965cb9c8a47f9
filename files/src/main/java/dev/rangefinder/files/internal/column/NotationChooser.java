package dev.rangefinder.files.internal.column;

import static dev.rangefinder.files.internal.value.Notation.DECIMAL_COMMA;
import static dev.rangefinder.files.internal.value.Notation.DECIMAL_POINT;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import dev.rangefinder.files.internal.column.ColumnProfile.ValueGroup;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.value.Notation;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ReadOptions.DateOrder;
import dev.rangefinder.files.table.ReadOptions.Decimal;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Chooses the notation of each column of a file. Where a column has two readings the user's option
 * decides, or else the other columns do; failing both, the file is refused, or the column stays
 * text with a warning if it may well be text.
 */
public record NotationChooser(
    Object file,
    char separator,
    ReadOptions options,
    List<ColumnProfile> profiles,
    List<String> warnings) {
  private static final String UNTIL_THEN = "; until then the column is text";

  /** A postcode or a key, which is rightly text. */
  private static final Pattern CODE = Pattern.compile("\\d+");

  /** Returns the parser of a column, in the type that the user has named if there is one. */
  public ValueParser parser(String column, ColumnProfile profile) {
    ColumnType declared = options.types().get(column);
    if (declared == null) {
      return new NotationParser(choose(column, profile, profile.notations()));
    }
    int fits = profile.notations() & Notation.ofType(declared);
    Notation notation =
        fits == 0 || declared == ColumnType.TEXT ? Notation.TEXT : choose(column, profile, fits);
    boolean doubtsPoint = separator == ';' || usesOnlyCommas() || profile.showsDecimalComma();
    return notation == Notation.TEXT
        ? new DeclaredTypeParser(declared, options.decimal(), options.dateOrder(), doubtsPoint)
        : new NotationParser(notation);
  }

  /** For strings that may rightly be text: two readings give a warning, not a refusal. */
  public ValueParser parserOrText(String column, ColumnProfile profile) {
    try {
      return parser(column, profile);
    } catch (DataFileException ambiguous) {
      if (options.types().containsKey(column)) {
        throw ambiguous;
      }
      warnings.add(ambiguous.getMessage() + UNTIL_THEN);
      return new NotationParser(Notation.TEXT);
    }
  }

  private Notation choose(String column, ColumnProfile profile, int fits) {
    Notation first = Notation.first(fits);
    return switch (first.type()) {
      case REAL -> chooseDecimal(column, profile);
      case DATE, TIMESTAMP -> chooseDate(column, profile, fits & Notation.ofType(first.type()));
      case TEXT -> {
        explainText(column, profile);
        yield first;
      }
      default -> first;
    };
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
    ValueGroup value = profile.firstWithAnyOf(separator == ';' || usesOnlyCommas() ? ",." : ",");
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

  private Notation chooseDate(String column, ColumnProfile profile, int fits) {
    List<DateOrder> orders = ordersOf(fits);
    Notation first = Notation.first(fits);
    boolean isOpen = orders.size() > 1 && first != Notation.DATE && first != Notation.TIMESTAMP;
    Optional<DateOrder> order = isOpen ? settle(orders) : Optional.empty();
    Optional<ValueGroup> shortYear = profile.firstWith(Notation.SHORT_YEAR);
    if (isOpen && order.isEmpty()) {
      DataFileException open =
          ambiguous(column, profile.firstMisfit(Notation.TIMESTAMP), optionsFor(orders));
      // Three short numbers may also be a code, so they do not stop the file.
      if (shortYear.isEmpty() || options.types().containsKey(column)) {
        throw open;
      }
      warnings.add(open.getMessage() + UNTIL_THEN);
      return Notation.TEXT;
    }
    if (shortYear.isPresent() && options.dateOrder() == null) {
      warnings.add(
          at(shortYear.get(), column)
              + "years of two digits, as in %s, are read as 1969 to 2068"
                  .formatted(UserText.quoted(shortYear.get().example)));
    }
    return order.map(o -> Notation.first(fits & Notation.ofOrder(o))).orElse(first);
  }

  /** The user's order, or else the only one that all the file's dates allow. */
  private Optional<DateOrder> settle(List<DateOrder> possible) {
    if (options.dateOrder() != null) {
      return Optional.of(options.dateOrder()).filter(possible::contains);
    }
    List<DateOrder> common = new ArrayList<>(possible);
    profiles.stream()
        .map(profile -> ordersOf(profile.notations()))
        .filter(orders -> !orders.isEmpty())
        .forEach(common::retainAll);
    return common.size() == 1 ? Optional.of(common.get(0)) : Optional.empty();
  }

  private static List<DateOrder> ordersOf(int notations) {
    return Stream.of(DateOrder.values())
        .filter(order -> (notations & Notation.ofOrder(order)) != 0)
        .toList();
  }

  private static String optionsFor(List<DateOrder> orders) {
    return orders.stream()
        .map(order -> "--date-order " + Ascii.toLowerCase(order.name()))
        .collect(joining(" or "));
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

  private DataFileException ambiguous(String column, ValueGroup value, String remedy) {
    return new DataFileException(
        at(value, column) + UserText.quoted(value.example) + " has two readings. Say " + remedy,
        null);
  }

  /** Says why a column that looks like another type is text, and which option would change that. */
  private void explainText(String column, ColumnProfile profile) {
    Optional<ValueGroup> amount = profile.firstWith(Notation.AMOUNT);
    int numbers = Notation.AMOUNT | Notation.ofType(ColumnType.REAL);
    if (amount.isPresent() && profile.mostlyFits(numbers)) {
      warnings.add(
          at(amount.get(), column)
              + UserText.quoted(amount.get().example)
              + " is not a plain number, so the column is text. To read the numbers, say "
              + typeOption(column, ColumnType.REAL));
    } else {
      profile.usualNotation().ifPresent(usual -> reportMisfit(column, profile, usual));
    }
  }

  private void reportMisfit(String column, ColumnProfile profile, Notation usual) {
    ValueGroup misfit = profile.firstMisfit(usual);
    boolean isNumber = usual.type().isNumeric();
    String problem =
        "%s%s is not a %s like the other values"
            .formatted(
                at(misfit, column),
                UserText.quoted(misfit.example),
                isNumber ? "number" : Ascii.toLowerCase(usual.type().name()));
    if (usual == Notation.GEOMETRY) {
      throw new DataFileException(problem, null);
    }
    boolean isOtherNotation = (misfit.notations & Notation.ofType(usual.type())) != 0;
    String remedy =
        isOtherNotation
            ? "To read each value in its own notation, say " + typeOption(column, usual.type())
            : "If it means NULL, say --null " + UserText.forShell(misfit.example);
    if (!isNumber || !CODE.matcher(misfit.example).matches()) {
      warnings.add(problem + ", so the column is text. " + remedy);
    }
  }

  private static String typeOption(String column, ColumnType type) {
    return "--type " + UserText.forShell(column + "=" + Ascii.toLowerCase(type.name()));
  }

  private String at(ValueGroup value, String column) {
    return FileErrors.at(value.file == null ? file : value.file, value.line, column);
  }
}

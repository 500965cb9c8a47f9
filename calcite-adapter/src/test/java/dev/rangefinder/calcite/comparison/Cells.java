package dev.rangefinder.calcite.comparison;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.postgresql.util.PGobject;

/** Writes rows so that equal values look alike, whatever their types and engines. */
final class Cells {
  private static final MathContext DIGITS_COMPARED = new MathContext(10);

  private Cells() {}

  static String text(Object[] row) {
    return Stream.of(row).map(Cells::cell).collect(joining("|"));
  }

  static List<String> sorted(List<Object[]> rows, int columns) {
    return rows.stream().map(row -> text(Arrays.copyOf(row, columns))).sorted().toList();
  }

  private static String cell(Object value) {
    if (value instanceof Number) {
      return new BigDecimal(value.toString(), DIGITS_COMPARED).stripTrailingZeros().toPlainString();
    }
    if (value instanceof PGobject geometry) {
      try {
        return new WKBReader().read(WKBReader.hexToBytes(geometry.getValue())).toText();
      } catch (ParseException e) {
        throw new IllegalArgumentException(e);
      }
    }
    // Where a database ignores trailing blanks, either spelling may stand for a group.
    return String.valueOf(value).stripTrailing();
  }
}

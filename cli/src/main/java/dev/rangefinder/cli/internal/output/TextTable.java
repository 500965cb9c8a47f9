package dev.rangefinder.cli.internal.output;

import java.io.PrintWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.jline.utils.WCWidth;

/** Writes rows in aligned columns, for people. */
public final class TextTable {
  /** Later rows are written as they come, so a large result is never held in memory. */
  private static final int ROWS_THAT_SET_WIDTHS = 1000;

  private static final int WIDEST_CELL = 80;

  private final int[] widths;
  private final IntPredicate numeric;
  private final PrintWriter out;

  private TextTable(int columns, IntPredicate numeric, PrintWriter out) {
    this.widths = new int[columns];
    this.numeric = numeric;
    this.out = out;
  }

  /** Writes a header and rows. The columns that are {@code numeric} go to the right. */
  public static TextTable write(
      List<String> names, List<List<String>> rows, IntPredicate numeric, PrintWriter out) {
    TextTable table = new TextTable(names.size(), numeric, out);
    table.widen(names);
    rows.forEach(table::widen);
    table.writeRow(names);
    table.writeRow(Arrays.stream(table.widths).mapToObj("-"::repeat).toList());
    rows.forEach(table::writeRow);
    return table;
  }

  /** Writes a result of any length, and the number of its rows. */
  public static void write(ResultRows rows, PrintWriter out) throws SQLException {
    List<List<String>> first = new ArrayList<>();
    List<String> row = rows.next();
    for (; row != null && first.size() < ROWS_THAT_SET_WIDTHS; row = rows.next()) {
      first.add(row);
    }
    TextTable table = write(rows.names(), first, rows::isNumeric, out);
    long count = first.size();
    for (; row != null; row = rows.next()) {
      table.writeRow(row);
      // The reader may have gone, as `head` does.
      if (++count % ROWS_THAT_SET_WIDTHS == 0 && out.checkError()) {
        return;
      }
    }
    out.printf(Locale.ROOT, "(%,d %s)%n", count, count == 1 ? "row" : "rows");
  }

  private void widen(List<String> row) {
    Arrays.setAll(widths, i -> Math.max(widths[i], widthOf(cell(row.get(i)))));
  }

  private void writeRow(List<String> row) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      String cell = cell(row.get(i));
      String padding = " ".repeat(Math.max(0, widths[i] - widthOf(cell)));
      line.append(numeric.test(i) ? padding + cell : cell + padding).append("  ");
    }
    out.println(line.toString().stripTrailing());
  }

  private static String cell(String text) {
    return DisplayText.printable(DisplayText.shortened(text, WIDEST_CELL));
  }

  /** East Asian characters take two places in a terminal, and accents none. */
  private static int widthOf(String text) {
    return text.codePoints().map(WCWidth::wcwidth).sum();
  }
}

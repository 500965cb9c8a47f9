package dev.rangefinder.cli.internal.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import java.io.PrintWriter;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** Writes a result as CSV: a header, then the rows. */
public final class CsvOutput {
  /** Checking for a closed pipe flushes the output, so it is not done for every row. */
  private static final int ROWS_BETWEEN_CHECKS = 4096;

  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[-=+@](?![\\d.]*$).*|[\t\r].*");

  private CsvOutput() {}

  /** Unless {@code verbatim}, text that a spreadsheet would run gets an apostrophe before it. */
  public static void write(ResultRows rows, boolean verbatim, PrintWriter out) throws SQLException {
    CsvWriter.CsvWriterBuilder format =
        CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0);
    // A lone NULL would be a blank line, which readers pass over.
    CsvWriter csv =
        (rows.names().size() == 1 ? format.quoteStrategy(QuoteStrategies.EMPTY) : format)
            .build(out);
    csv.writeRecord(disarmed(rows.names(), column -> verbatim));
    long count = 0;
    for (List<String> row = rows.next(); row != null; row = rows.next()) {
      csv.writeRecord(disarmed(row, column -> verbatim || rows.isNumeric(column)));
      // The reader may have gone, as `head` does.
      if (++count % ROWS_BETWEEN_CHECKS == 0 && out.checkError()) {
        return;
      }
    }
  }

  private static String[] disarmed(List<String> row, IntPredicate trusted) {
    String[] fields = row.toArray(String[]::new);
    for (int i = 0; i < fields.length; i++) {
      if (!trusted.test(i) && FORMULA.matcher(fields[i]).matches()) {
        fields[i] = "'" + fields[i];
      }
    }
    return fields;
  }
}

package dev.rangefinder.cli.internal.command;

import dev.rangefinder.cli.internal.output.CsvOutput;
import dev.rangefinder.cli.internal.output.DisplayText;
import dev.rangefinder.cli.internal.output.ResultRows;
import dev.rangefinder.cli.internal.output.TextTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.SqlScript;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "query",
    description = "Run each statement and print its result.",
    footer = {
      "  rangefinder query --data examples/data \\",
      "    \"SELECT name, population FROM cities ORDER BY population DESC NULLS LAST LIMIT 5\""
    })
final class QueryCommand extends StatementCommand {
  enum ResultFormat {
    TEXT,
    CSV
  }

  @Option(names = "--format", paramLabel = "text|csv", description = "The default is text.")
  private ResultFormat format = ResultFormat.TEXT;

  @Option(
      names = "--verbatim",
      description = "In CSV, put no apostrophe before text that a spreadsheet would run.")
  private boolean verbatim;

  @Override
  void run(Session session, String statement, boolean first) throws SQLException {
    try (PreparedStatement prepared = session.prepare(statement)) {
      if (!prepared.execute()) {
        return;
      }
      try (ResultSet result = prepared.getResultSet()) {
        if (format == ResultFormat.CSV) {
          CsvOutput.write(new ResultRows(result), verbatim, out());
          return;
        }
        if (!first) {
          out().println();
        }
        if (SqlScript.isExplain(statement)) {
          while (result.next()) {
            result.getString(1).lines().map(DisplayText::printable).forEach(out()::println);
          }
          return;
        }
        TextTable.write(new ResultRows(result), out());
      }
    }
  }
}

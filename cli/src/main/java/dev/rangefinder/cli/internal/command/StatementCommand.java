package dev.rangefinder.cli.internal.command;

import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.SqlErrors;
import dev.rangefinder.cli.internal.session.SqlScript;
import dev.rangefinder.cli.internal.session.SqlScript.Statement;
import dev.rangefinder.files.DataFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that does one thing to each statement of a script, and stops at the first failure. */
abstract class StatementCommand extends SessionCommand {
  @Parameters(paramLabel = "SQL", arity = "0..1", description = "Statements, each ended by ';'.")
  private @Nullable String sql;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "A file of statements, or - for standard input.")
  private @Nullable Path file;

  /** Handles one statement. {@code first} is false for those that follow another's output. */
  abstract void run(Session session, String statement, boolean first) throws SQLException;

  @Override
  void run(Session session) throws SQLException, IOException {
    List<Statement> statements =
        SqlScript.split(Normalizer.normalize(script(), Normalizer.Form.NFC));
    session.foresee(statements.stream().map(Statement::sql).toList());
    for (int i = 0; i < statements.size() && !out().checkError(); i++) {
      try {
        run(session, statements.get(i).sql(), i == 0);
      } catch (SQLException | RuntimeException | ExceptionInInitializerError e) {
        throw new IllegalArgumentException(SqlErrors.describe(e, statements.get(i), session), e);
      }
    }
  }

  private String script() throws IOException {
    if (sql != null && file == null) {
      return sql;
    }
    if (sql != null || file == null) {
      throw wrongCall("give the statements either as an argument or with --file");
    }
    return file.toString().equals("-")
        ? new String(System.in.readAllBytes(), StandardCharsets.UTF_8).replaceFirst("^\ufeff+", "")
        : DataFiles.textOf(file);
  }
}

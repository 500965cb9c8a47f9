package dev.rangefinder.cli.internal.session;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import dev.rangefinder.cli.internal.output.DisplayText;
import dev.rangefinder.cli.internal.session.SqlScript.Statement;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.table.Column;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;

/** Puts a failure into one line that names its cause, and perhaps a second that helps. */
public final class SqlErrors {
  private static final int LONGEST_LINE = 600;
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");

  private SqlErrors() {}

  /** Describes any failure. */
  public static String describe(Throwable failure) {
    Optional<DataFileException> inFile = cause(failure, DataFileException.class);
    if (inFile.isPresent()) {
      return String.valueOf(inFile.get().getMessage());
    }
    if (cause(failure, OutOfMemoryError.class).isPresent()) {
      return "out of memory; allow more, as in JAVA_OPTS=-Xmx8g";
    }
    if (cause(failure, StackOverflowError.class).isPresent()) {
      return "the statement is nested too deeply";
    }
    if (firstLine(Throwables.getRootCause(failure)).contains("grows beyond 64 KB")) {
      return "the statement is too large for Calcite to compile; put its constants in a table";
    }
    Optional<ClassNotFoundException> missing = cause(failure, ClassNotFoundException.class);
    if (missing.isPresent()) {
      return "there is no class "
          + missing.get().getMessage()
          + "; put its jar in RANGEFINDER_CLASSPATH";
    }
    // Our own checks speak to the user. Of other failures, the innermost says the most.
    return failure.getClass() == IllegalArgumentException.class && failure.getMessage() != null
        ? failure.getMessage()
        : firstLine(Throwables.getRootCause(failure));
  }

  /** Describes the failure of a statement, with the names that exist if it misspelt one. */
  public static String describe(Throwable failure, Statement statement, Session session) {
    if (cause(failure, DataFileException.class).isPresent()
        || Throwables.getRootCause(failure) instanceof VirtualMachineError) {
      return describe(failure);
    }
    Optional<SqlParseException> syntax = cause(failure, SqlParseException.class);
    if (syntax.isPresent() && syntax.get().getPos() != null) {
      String problem = firstLine(syntax.get()).replaceFirst(",? at line \\d+, column \\d+\\.?", "");
      return at(statement, syntax.get().getPos().getLineNum(), syntax.get().getPos().getColumnNum())
          + problem
          + hintOnQuotes(statement.sql(), session);
    }
    Optional<CalciteContextException> invalid = cause(failure, CalciteContextException.class);
    if (invalid.isEmpty()) {
      return describe(failure);
    }
    String problem = firstLine(Throwables.getRootCause(failure));
    String message =
        at(statement, invalid.get().getPosLine(), invalid.get().getPosColumn()) + problem;
    if (problem.matches("Object '.*' not found.*")) {
      return message + "\n" + namesOf(session.tables());
    }
    return problem.matches("Column '.*' not found.*")
        ? message + "\n" + columnsOfTablesIn(statement.sql(), session)
        : message;
  }

  static String namesOf(List<NamedTable> tables) {
    String names =
        tables.stream()
            .map(table -> table.path().stream().map(SqlErrors::asTyped).collect(joining(".")))
            .collect(joining(", "));
    return tables.isEmpty()
        ? "There are no tables; name files with --data"
        : DisplayText.shortened("The tables are " + names, LONGEST_LINE);
  }

  private static String columnsOfTablesIn(String sql, Session session) {
    return tablesIn(sql, session)
        .map(
            table ->
                columnsOf(table)
                    .map(SqlErrors::asTyped)
                    .collect(joining(", ", table + " has ", "")))
        .map(list -> DisplayText.shortened(list, LONGEST_LINE))
        .collect(joining("; "));
  }

  private static Stream<NamedTable> tablesIn(String sql, Session session) {
    return session.tables().stream().filter(table -> mentions(sql, table.name()));
  }

  private static Stream<String> columnsOf(NamedTable table) {
    return table.rows().columns().stream().map(Column::name);
  }

  private static boolean mentions(String sql, String name) {
    return Pattern.compile("(?iuU)(?<!\\w)" + Pattern.quote(name) + "(?!\\w)").matcher(sql).find();
  }

  private static String hintOnQuotes(String sql, Session session) {
    String unquoted = sql.replaceAll("\"[^\"]*\"|'[^']*'", " ");
    return tablesIn(sql, session)
        .flatMap(table -> Stream.concat(Stream.of(table.name()), columnsOf(table)))
        .filter(name -> mentions(unquoted, name) && !asTyped(name).equals(name))
        .findFirst()
        .map(name -> "\nThe name " + name + " needs double quotes: " + asTyped(name))
        .orElse("");
  }

  private static String asTyped(String name) {
    return PLAIN_NAME.matcher(name).matches() && !isReserved(name)
        ? name
        : '"' + name.replace("\"", "\"\"") + '"';
  }

  private static boolean isReserved(String word) {
    return SqlParser.create("").getMetadata().isReservedWord(word.toUpperCase(Locale.ROOT));
  }

  private static String at(Statement statement, int line, int column) {
    return "line " + (statement.line() + line - 1) + ", column " + column + ": ";
  }

  private static String firstLine(Throwable failure) {
    String message = failure.getMessage();
    return message == null || message.isBlank()
        ? failure + "; --verbose shows where"
        : DisplayText.shortened(message.lines().findFirst().orElseThrow(), LONGEST_LINE);
  }

  private static <T> Optional<T> cause(Throwable failure, Class<T> type) {
    return Lists.reverse(Throwables.getCausalChain(failure)).stream()
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }
}

package dev.rangefinder.cli.internal.command;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.Source;
import dev.rangefinder.files.table.DataFileException;
import java.io.IOException;
import java.io.PrintWriter;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A command that works on the user's tables and their statistics. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class SessionCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SourceOptions tables;
  @Mixin StatisticsOptions statistics;

  /** Does the command's work. */
  abstract void run(Session session) throws SQLException, IOException;

  @Override
  public final Integer call() throws SQLException, IOException {
    if (tables.isEmpty()) {
      throw wrongCall("name the tables with --data or --model");
    }
    Analyzer analyzer = analyzer();
    Source source = tables.source(this::warn);
    try (Session session =
        statistics.wantsNone()
            ? Session.withoutStatistics(source)
            : Session.open(source, statistics.store(), analyzer, this::warn)) {
      for (String column : statistics.omitted()) {
        if (session.tables().stream().noneMatch(table -> hasColumn(table, column))) {
          throw wrongCall("--omit: none of the tables has a column named '" + column + "'");
        }
      }
      run(session);
    }
    return ExitCode.OK;
  }

  private static boolean hasColumn(NamedTable table, String name) {
    try {
      return table.rows().columns().stream()
          .anyMatch(column -> column.name().equalsIgnoreCase(name));
    } catch (DataFileException | IllegalArgumentException e) {
      // It is reported if the command needs that table.
      return false;
    }
  }

  final Analyzer analyzer() {
    try {
      return statistics.analyzer();
    } catch (IllegalArgumentException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
  }

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** A page may have megabytes, which nobody wants in a terminal. */
  final void checkOutputIsNoScreen() {
    if (Boolean.getBoolean("rangefinder.screen")) {
      throw wrongCall("the output is an HTML page; send it to a file, as with > page.html");
    }
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  final void warn(String message) {
    RangefinderCommand.tell(err(), "warning", message);
  }

  final ParameterException wrongCall(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}

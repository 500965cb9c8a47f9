package dev.rangefinder.cli.internal.command;

import dev.rangefinder.cli.internal.output.PrintableSqlLine;
import dev.rangefinder.cli.internal.session.NamedTable;
import dev.rangefinder.cli.internal.session.Session;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractSchema;
import picocli.CommandLine.Command;
import sqlline.SqlLine;

@Command(
    name = "shell",
    description = "Open SQLLine on the tables. !tables lists them, and !quit leaves.",
    footer = "  rangefinder shell --data examples/data")
final class ShellCommand extends SessionCommand {
  @Override
  void run(Session session) throws SQLException, IOException {
    listRootTables(session);
    ShellDriver driver = new ShellDriver(session.connection());
    DriverManager.registerDriver(driver);
    try {
      if (new PrintableSqlLine().begin(options(), null, true) != SqlLine.Status.OK) {
        throw new IllegalArgumentException("SQLLine ended with an error");
      }
    } finally {
      DriverManager.deregisterDriver(driver);
    }
  }

  @SuppressWarnings("SystemConsoleNull") // Its stand-in, isTerminal, needs Java 22.
  private static String[] options() {
    List<String> options = new ArrayList<>(List.of("-u", ShellDriver.URL, "-n", "", "-p", ""));
    options.addAll(List.of("--isolation=TRANSACTION_NONE", "--prompt=rangefinder> "));
    if (System.console() == null) {
      // Through a pipe, JLine would warn of it and SQLLine would cut every row to no width.
      System.setProperty("org.jline.terminal.dumb", "true");
      options.add("--maxWidth=" + Integer.MAX_VALUE);
    }
    return options.toArray(String[]::new);
  }

  /** JDBC's metadata, which !tables and !describe read, passes over the root schema. */
  private static void listRootTables(Session session) {
    SchemaPlus unnamed = session.connection().getRootSchema().add("", new AbstractSchema());
    for (NamedTable table : session.tables()) {
      if (table.schema().isRoot()) {
        table.asFile().ifPresent(file -> unnamed.add(table.name(), file));
      }
    }
  }
}

package dev.rangefinder.cli.internal.command;

import dev.rangefinder.cli.internal.session.Session;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.calcite.jdbc.Driver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import sqlline.SqlLine;

@Command(
    name = "shell",
    description = "Open SQLLine on the tables. !tables lists them, and !quit leaves.",
    footer = "  rangefinder shell --data examples/data")
final class ShellCommand extends SessionCommand {
  private static final String URL = "jdbc:rangefinder-shell:";

  @Override
  void run(Session session) throws SQLException, IOException {
    // SQLLine connects only by URL, and no URL can name this session's tables and statistics.
    Driver driver =
        new Driver() {
          @Override
          protected String getConnectStringPrefix() {
            return URL;
          }

          @Override
          public @Nullable Connection connect(String url, Properties info) throws SQLException {
            return acceptsURL(url) ? session.connection() : null;
          }
        };
    DriverManager.registerDriver(driver);
    try {
      String[] options = {
        "-u", URL, "-n", "", "-p", "", "--isolation=TRANSACTION_NONE", "--prompt=rangefinder> "
      };
      if (new SqlLine().begin(options, null, true) != SqlLine.Status.OK) {
        throw new IllegalArgumentException("SQLLine ended with an error");
      }
    } finally {
      DriverManager.deregisterDriver(driver);
    }
  }
}

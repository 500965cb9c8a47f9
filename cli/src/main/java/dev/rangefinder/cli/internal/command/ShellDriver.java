package dev.rangefinder.cli.internal.command;

import java.sql.Connection;
import java.util.Properties;
import org.apache.calcite.jdbc.Driver;
import org.jspecify.annotations.Nullable;

/**
 * Hands SQLLine a connection that is open already. SQLLine connects only by URL, and only through a
 * driver whose class has a name of its own.
 */
final class ShellDriver extends Driver {
  static final String URL = "jdbc:rangefinder-shell:";

  private final Connection connection;

  ShellDriver(Connection connection) {
    this.connection = connection;
  }

  @Override
  protected String getConnectStringPrefix() {
    return URL;
  }

  @Override
  public @Nullable Connection connect(String url, Properties info) {
    return url.startsWith(URL) ? connection : null;
  }
}

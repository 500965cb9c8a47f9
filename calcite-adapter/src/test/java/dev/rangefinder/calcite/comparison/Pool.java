package dev.rangefinder.calcite.comparison;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.dbcp2.BasicDataSource;

/** Calcite's own kind of pool, except that it fails where that would wait for ever. */
final class Pool extends BasicDataSource {
  private final List<Connection> lent = new CopyOnWriteArrayList<>();

  Pool(String url) {
    setUrl(url);
    setTestOnBorrow(false);
  }

  @Override
  public Connection getConnection() throws SQLException {
    if (getNumActive() == getMaxTotal()) {
      throw new SQLException("The statement holds all " + getMaxTotal() + " pooled connections");
    }
    Connection connection = super.getConnection();
    lent.add(connection);
    return connection;
  }

  /** Closes what a failed statement has left open. */
  void takeAllBack() throws SQLException {
    for (Connection connection : lent) {
      connection.close();
    }
    lent.clear();
  }
}

package dev.rangefinder.calcite.jdbc;

import dev.rangefinder.calcite.internal.decimal.DecimalTypeFactory;
import dev.rangefinder.calcite.internal.sql.StatisticsTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.Handler;
import org.apache.calcite.avatica.HandlerImpl;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteFactory;

/** Calcite asks the driver, not the connection, how to prepare, so each connection has its own. */
final class PerConnectionDriver extends org.apache.calcite.jdbc.Driver {
  private final ConnectionState state;

  PerConnectionDriver(ConnectionState state) {
    super(() -> new RangefinderPrepare(state));
    this.state = state;
  }

  /** The properties already include those of the URL. */
  @Override
  public Connection connect(String url, Properties properties) throws SQLException {
    AvaticaConnection connection =
        ((CalciteFactory) factory)
            .newConnection(
                this, factory, url, properties, null, new DecimalTypeFactory(properties));
    handler.onConnectionInit(connection);
    return connection;
  }

  @Override
  protected String getConnectStringPrefix() {
    return RangefinderDriver.PREFIX;
  }

  @Override
  protected Handler createHandler() {
    Handler calcite = super.createHandler();
    return new HandlerImpl() {
      @Override
      public void onConnectionInit(AvaticaConnection connection) throws SQLException {
        calcite.onConnectionInit(connection);
        PostgisSchemas.enableGeometry(((CalciteConnection) connection).getRootSchema());
        StatisticsTable.addTo((CalciteConnection) connection, state.rangefinder().catalog());
      }

      @Override
      public void onConnectionClose(AvaticaConnection connection) {
        if (state.givesFeedback()) {
          state.rangefinder().flushFeedback();
        }
      }
    };
  }
}

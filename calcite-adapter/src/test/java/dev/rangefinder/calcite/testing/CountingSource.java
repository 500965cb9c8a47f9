package dev.rangefinder.calcite.testing;

import java.sql.Connection;
import javax.sql.DataSource;
import java.lang.reflect.InvocationTargetException;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import java.sql.Statement;
import com.google.common.reflect.Reflection;

/** A database's connections, of which it notes the most that were open at once, and their rows. */
public final class CountingSource {
  public final DataSource source;
  public int open;
  public int mostOpen;
  public int rowsRead;

  public CountingSource(String url) {
    this.source = wrap(DataSource.class, JdbcSchema.dataSource(url, null, null, null));
  }

  public void reset() {
    mostOpen = open;
    rowsRead = 0;
  }

  private <T> T wrap(Class<T> type, Object target) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          String name = method.getName();
          if (name.equals("equals")) {
            return proxy == arguments[0];
          } else if (name.equals("close") && target instanceof Connection used && !used.isClosed()) {
            open--;
          }
          Object result;
          try {
            result = method.invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
          if (target instanceof DataSource && result instanceof Connection) {
            mostOpen = Math.max(mostOpen, ++open);
            return wrap(Connection.class, result);
          }
          rowsRead += name.equals("next") && result.equals(true) ? 1 : 0;
          return result instanceof Statement || (result != null && name.equals("getResultSet"))
              ? wrap(method.getReturnType(), result)
              : result;
        });
  }
}

package dev.rangefinder.calcite.testing;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.Statement;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.commons.dbcp2.BasicDataSource;

/** A pool that notes the most connections that were taken at once, and the rows that they read. */
public final class CountingSource {
  public final DataSource source;
  public int mostOpen;
  public int rowsRead;
  private final BasicDataSource pool;

  public CountingSource(String url) {
    this.pool = (BasicDataSource) JdbcSchema.dataSource(url, null, null, null);
    this.source = wrap(DataSource.class, pool);
  }

  public int open() {
    return pool.getNumActive();
  }

  public void reset() {
    mostOpen = 0;
    rowsRead = 0;
  }

  private <T> T wrap(Class<T> type, Object target) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          String name = method.getName();
          if (name.equals("equals")) {
            return proxy == arguments[0];
          }
          Object result;
          try {
            result = method.invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
          mostOpen = Math.max(mostOpen, open());
          rowsRead += name.equals("next") && result.equals(true) ? 1 : 0;
          boolean leadsToRows =
              result instanceof Connection
                  || result instanceof Statement
                  || (result != null && name.equals("getResultSet"));
          return leadsToRows ? wrap(method.getReturnType(), result) : result;
        });
  }
}

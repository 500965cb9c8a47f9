package dev.rangefinder.cli.internal.session;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.StatisticsCatalog;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Initialises Calcite's rules and operators on a second thread, while the first reads its
 * arguments. Each takes about a quarter of a short command's time.
 */
public final class CalciteStart {
  private final Thread thread = new Thread(CalciteStart::initialise, "calcite-start");

  /** Starts the work, which does not keep the process alive. */
  public CalciteStart() {
    thread.setDaemon(true);
    thread.start();
  }

  /** Call this before any use of Calcite, whose classes' initialisers could else deadlock. */
  public void await() {
    Uninterruptibles.joinUninterruptibly(thread);
  }

  private static void initialise() {
    Rangefinder.of(StatisticsCatalog.inMemory()).program();
    new RangefinderDriver().getMajorVersion();
    SqlStdOperatorTable.instance();
  }
}

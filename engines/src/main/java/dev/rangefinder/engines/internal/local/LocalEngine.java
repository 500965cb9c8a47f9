package dev.rangefinder.engines.internal.local;

import dev.rangefinder.table.Rows;
import java.time.Duration;
import java.util.Collection;
import java.util.List;

/** An engine that runs in this process, with or without the plugin. */
public interface LocalEngine extends AutoCloseable {
  /** Returns a name in the engine's quotes. */
  String quoted(String name);

  /** Makes a table with a copy of some rows. */
  void load(String table, Rows rows);

  /** Runs a statement that returns no rows. */
  void execute(String statement);

  /** Runs one of Rangefinder's statements about statistics. */
  void executeInPlugin(String statement);

  /** Builds the engine's own statistics of every column. */
  void analyzeItself(Collection<String> tables);

  /** Returns the physical plan of a query, with each operator's rows as {@code rowcount = N}. */
  String explain(String query);

  /** Returns a query's rows. */
  List<List<?>> rows(String query);

  /** Runs a query and discards its rows. Returns whether it ended before the cap. */
  boolean run(String query, Duration cap);

  @Override
  void close();
}

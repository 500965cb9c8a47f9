package dev.rangefinder.flink.internal.module;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.flink.table.annotation.DataTypeHint;
import org.apache.flink.table.annotation.FunctionHint;
import org.apache.flink.table.functions.TableFunction;
import org.apache.flink.types.Row;

/**
 * {@code SELECT * FROM rangefinder('ANALYZE TABLE t')}. A function cannot read other tables, so the
 * planner runs the statement and puts its result in the call's place.
 *
 * <p>It also tells the planner the session's folder. The planner has its own copy of this class, so
 * it asks through an interface of the JDK.
 */
@FunctionHint(
    output =
        @DataTypeHint(
            "ROW<table_name STRING NOT NULL, row_count BIGINT NOT NULL, stored_bytes BIGINT NOT"
                + " NULL>"))
public final class StatisticsFunction extends TableFunction<Row> implements Supplier<Path> {
  /** The function's name in SQL. */
  public static final String NAME = "rangefinder";

  private static final long serialVersionUID = 1;

  private final String folder;

  StatisticsFunction(Path folder) {
    this.folder = folder.toString();
  }

  @Override
  public Path get() {
    return Path.of(folder);
  }

  @Override
  public boolean isDeterministic() {
    return false;
  }

  /** Flink calls this only where the planner has left the call alone. */
  @SuppressWarnings("DoNotCallSuggester")
  public void eval(String statement) {
    throw new IllegalStateException(
        "rangefinder('"
            + statement
            + "') needs batch mode and a literal; SET 'execution.runtime-mode' = 'batch'");
  }
}

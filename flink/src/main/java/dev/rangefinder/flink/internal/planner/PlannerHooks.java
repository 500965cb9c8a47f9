package dev.rangefinder.flink.internal.planner;

import java.util.function.Consumer;
import org.apache.flink.table.api.TableConfig;

/** The planner's end of the bridge from the module. */
public final class PlannerHooks implements Consumer<TableConfig>, Runnable {
  @Override
  public void accept(TableConfig config) {
    EstimatingProgram.hook(config);
  }

  @Override
  public void run() {
    StatementWatch.arm();
  }
}

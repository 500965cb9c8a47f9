package dev.rangefinder.flink.internal.module;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.functions.FunctionDefinition;
import org.apache.flink.table.module.Module;

/**
 * The loaded module, whose one function runs statements about statistics.
 *
 * <p>The SQL client and gateway plan each statement under a new configuration, and only modules
 * outlive it. So whenever Flink consults this one, it has the planner watch for such a statement.
 */
public final class RangefinderModule implements Module {
  private final StatisticsFunction function;
  private final PlannerBridge planner;

  private RangefinderModule(Path folder, PlannerBridge planner) {
    this.function = new StatisticsFunction(folder);
    this.planner = planner;
  }

  /** Hooks into the planner of a session. */
  public static Module load(Path folder, ReadableConfig session) {
    PlannerBridge planner = PlannerBridge.find();
    if (session instanceof TableConfig config) {
      planner.hook(config);
    }
    return new RangefinderModule(folder, planner);
  }

  @Override
  public Set<String> listFunctions() {
    planner.watch();
    return Set.of(StatisticsFunction.NAME);
  }

  @Override
  public Optional<FunctionDefinition> getFunctionDefinition(String name) {
    return name.equalsIgnoreCase(StatisticsFunction.NAME)
        ? Optional.of(function)
        : Optional.empty();
  }

  @Override
  public Optional<DynamicTableSourceFactory> getTableSourceFactory() {
    planner.watch();
    return Optional.empty();
  }
}

package dev.rangefinder.flink.internal.module;

import java.net.URL;
import java.util.function.Consumer;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.planner.loader.PlannerModule;

/**
 * Reaches the classes that run inside the planner. Behind {@code flink-table-planner-loader} they
 * are a second copy of this jar, with which this one shares only the types of Flink and the JDK.
 */
final class PlannerBridge {
  private static final String HOOKS = "dev.rangefinder.flink.internal.planner.PlannerHooks";
  private static final String PLAIN_PLANNER =
      "org/apache/flink/table/planner/delegation/PlannerBase.class";

  private final Object hooks;

  private PlannerBridge(Object hooks) {
    this.hooks = hooks;
  }

  static PlannerBridge find() {
    ClassLoader own = PlannerBridge.class.getClassLoader();
    try {
      ClassLoader planner = own.getResource(PLAIN_PLANNER) != null ? own : HiddenPlanner.withJar();
      return new PlannerBridge(Class.forName(HOOKS, true, planner).getConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new TableException(
          "Rangefinder does not fit this planner. It needs Flink 2.3, and its jar in lib.", e);
    }
  }

  /** Puts the estimates into the batch plans that are made under a configuration. */
  @SuppressWarnings("unchecked")
  void hook(TableConfig config) {
    ((Consumer<TableConfig>) hooks).accept(config);
  }

  /** Hooks the configuration of the statement that this thread is about to plan. */
  void watch() {
    ((Runnable) hooks).run();
  }

  /** A class of its own, since the plain planner comes without the loader. */
  private static final class HiddenPlanner {
    static ClassLoader withJar() {
      URL jar = PlannerBridge.class.getProtectionDomain().getCodeSource().getLocation();
      PlannerModule.getInstance().addUrlToClassLoader(jar);
      return PlannerModule.getInstance().getSubmoduleClassLoader();
    }
  }
}

package dev.rangefinder.flink.internal.planner;

import com.google.common.cache.CacheBuilder;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.flink.internal.module.StatisticsFunction;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.planner.calcite.CalciteConfig;
import org.apache.flink.table.planner.calcite.CalciteConfig$;
import org.apache.flink.table.planner.calcite.FlinkContext;
import org.apache.flink.table.planner.plan.metadata.FlinkDefaultRelMetadataProvider;
import org.apache.flink.table.planner.plan.metadata.FlinkRelMetadataQuery;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.apache.flink.table.planner.plan.optimize.program.FlinkBatchProgram;
import org.apache.flink.table.planner.plan.optimize.program.FlinkChainedProgram;
import org.apache.flink.table.planner.utils.TableConfigUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Option;

/** Flink's batch program, run with the estimates of the session's module while that is in use. */
final class EstimatingProgram extends FlinkChainedProgram<BatchOptimizeContext> {
  private static final Logger LOG = LoggerFactory.getLogger(EstimatingProgram.class);

  /** A gateway outlives its sessions, so the statistics of their folders may be collected. */
  private static final Map<Path, Rangefinder> BY_FOLDER =
      CacheBuilder.newBuilder().softValues().<Path, Rangefinder>build().asMap();

  private final @Nullable FlinkChainedProgram<BatchOptimizeContext> usersProgram;

  private EstimatingProgram(@Nullable FlinkChainedProgram<BatchOptimizeContext> usersProgram) {
    this.usersProgram = usersProgram;
  }

  /** Wraps a configuration's batch program, and keeps all else that a user has set there. */
  static void hook(TableConfig config) {
    if (!isHooked(config)) {
      CalciteConfig own = TableConfigUtils.getCalciteConfig(config);
      Option<FlinkChainedProgram<BatchOptimizeContext>> program = own.getBatchProgram();
      config.setPlannerConfig(
          CalciteConfig$.MODULE$
              .createBuilder(own)
              .replaceBatchProgram(
                  new EstimatingProgram(program.isDefined() ? program.get() : null))
              .build());
    }
  }

  static boolean isHooked(TableConfig config) {
    Option<?> program = TableConfigUtils.getCalciteConfig(config).getBatchProgram();
    return program.isDefined() && program.get() instanceof EstimatingProgram;
  }

  /** The plugin for a session's folder, unless the module is unloaded or out of use. */
  static Optional<Rangefinder> pluginOf(FlinkContext context) {
    return context
        .getModuleManager()
        .getFunctionDefinition(StatisticsFunction.NAME)
        .map(function -> function instanceof Supplier<?> folder ? (Path) folder.get() : null)
        .map(folder -> BY_FOLDER.computeIfAbsent(folder, EstimatingProgram::open));
  }

  private static @Nullable Rangefinder open(Path folder) {
    try {
      StatisticsCatalog catalog = StatisticsCatalog.inFolder(folder);
      return Rangefinder.of(catalog, new FlinkHost(catalog));
    } catch (IllegalArgumentException e) {
      // A file has taken the folder's name since the module was loaded.
      LOG.warn("Planning without Rangefinder: {}", e.getMessage());
      return null;
    }
  }

  @Override
  public RelNode optimize(RelNode root, BatchOptimizeContext context) {
    RelOptCluster cluster = root.getCluster();
    RelMetadataProvider own = FlinkDefaultRelMetadataProvider.INSTANCE();
    Optional<Rangefinder> plugin = pluginOf(context);
    RelNode plan = plugin.map(known -> StatementCalls.run(root, known, context)).orElse(root);
    JaninoRelMetadataProvider provider =
        JaninoRelMetadataProvider.of(
            plugin.map(known -> known.beginStatement(cluster, own)).orElse(own));
    cluster.setMetadataQuerySupplier(() -> queryOf(provider));
    cluster.invalidateMetadataQuery();
    // Flink builds its program from the settings of the moment.
    return (usersProgram != null
            ? usersProgram
            : FlinkBatchProgram.buildProgram(context.getTableConfig()))
        .optimize(plan, context);
  }

  /** Flink's rules need its own class of query, which takes its provider from the thread. */
  private static RelMetadataQuery queryOf(JaninoRelMetadataProvider provider) {
    JaninoRelMetadataProvider before = RelMetadataQueryBase.THREAD_PROVIDERS.get();
    RelMetadataQueryBase.THREAD_PROVIDERS.set(provider);
    try {
      return FlinkRelMetadataQuery.instance();
    } finally {
      RelMetadataQueryBase.THREAD_PROVIDERS.set(before);
    }
  }
}

package dev.rangefinder.flink.internal.planner;

import java.util.List;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.BuiltInMetadata.Collation;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.flink.calcite.shaded.com.google.common.collect.ImmutableList;
import org.apache.flink.table.planner.calcite.FlinkContext;
import org.apache.flink.table.planner.plan.metadata.FlinkDefaultRelMetadataProvider;
import org.apache.flink.table.planner.utils.ShortcutUtils;

/**
 * Finds the configuration of a statement in the SQL gateway, which shows it to no module. While SQL
 * is converted, Calcite asks the thread's provider for the collation of each node, and a node leads
 * to its configuration. The answers stay Flink's own.
 */
public final class StatementWatch implements Collation.Handler {
  private static final JaninoRelMetadataProvider FLINK =
      JaninoRelMetadataProvider.of(FlinkDefaultRelMetadataProvider.INSTANCE());
  private static final JaninoRelMetadataProvider WATCHING =
      JaninoRelMetadataProvider.of(
          ChainedRelMetadataProvider.of(
              List.of(
                  ReflectiveRelMetadataProvider.reflectiveSource(
                      new StatementWatch(), Collation.Handler.class),
                  FlinkDefaultRelMetadataProvider.INSTANCE())));

  private final Collation.Handler flink = FLINK.revise(Collation.Handler.class);

  private StatementWatch() {}

  /** Watches this thread until Flink makes its next planner there. */
  static void arm() {
    if (FLINK.equals(RelMetadataQueryBase.THREAD_PROVIDERS.get())) {
      RelMetadataQueryBase.THREAD_PROVIDERS.set(WATCHING);
    }
  }

  @Override
  public ImmutableList<RelCollation> collations(RelNode node, RelMetadataQuery query) {
    FlinkContext context = ShortcutUtils.unwrapContext(node);
    if (context.isBatchMode() && !EstimatingProgram.isHooked(context.getTableConfig())) {
      EstimatingProgram.pluginOf(context)
          .ifPresent(plugin -> EstimatingProgram.hook(context.getTableConfig()));
    }
    return flink.collations(node, query);
  }

  /** Flink's overload for scans would otherwise win. */
  public ImmutableList<RelCollation> collations(TableScan scan, RelMetadataQuery query) {
    return collations((RelNode) scan, query);
  }
}

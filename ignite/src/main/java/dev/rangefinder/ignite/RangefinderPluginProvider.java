package dev.rangefinder.ignite;

import static com.google.common.base.MoreObjects.firstNonNull;
import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.ignite.internal.analysis.IgniteTables;
import dev.rangefinder.ignite.internal.planner.IgniteHost;
import dev.rangefinder.ignite.internal.planner.PlannerHook;
import dev.rangefinder.ignite.internal.storage.ClusterCatalog;
import java.io.Serializable;
import java.util.UUID;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.ignite.IgniteCheckedException;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.internal.GridKernalContext;
import org.apache.ignite.internal.IgniteEx;
import org.apache.ignite.internal.processors.query.calcite.CalciteQueryProcessor;
import org.apache.ignite.internal.processors.query.calcite.util.Commons;
import org.apache.ignite.plugin.CachePluginContext;
import org.apache.ignite.plugin.CachePluginProvider;
import org.apache.ignite.plugin.ExtensionRegistry;
import org.apache.ignite.plugin.IgnitePlugin;
import org.apache.ignite.plugin.PluginConfiguration;
import org.apache.ignite.plugin.PluginContext;
import org.apache.ignite.plugin.PluginProvider;
import org.jspecify.annotations.Nullable;

/**
 * Adds the plugin to one node.
 *
 * <pre>{@code
 * configuration.setPluginProviders(new RangefinderPluginProvider());
 * }</pre>
 */
@SuppressWarnings("NullAway.Init") // Ignite calls initExtensions first.
public final class RangefinderPluginProvider implements PluginProvider<PluginConfiguration> {
  private ClusterCatalog catalog;
  private Rangefinder rangefinder;
  private RangefinderPlugin plugin;
  private boolean isInPlanner;

  @Override
  public String name() {
    return RangefinderPlugin.NAME;
  }

  @Override
  public String version() {
    return firstNonNull(getClass().getPackage().getImplementationVersion(), "unpackaged");
  }

  @Override
  public String copyright() {
    return "";
  }

  @Override
  public void initExtensions(PluginContext context, ExtensionRegistry registry) {
    GridKernalContext node = kernel(context);
    catalog = new ClusterCatalog(node);
    catalog.followDroppedTables();
    rangefinder = Rangefinder.of(catalog, new IgniteHost(catalog::contains));
    plugin = new RangefinderPlugin(rangefinder, new IgniteTables(node));
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The signature is Ignite's.
  public <T extends IgnitePlugin> T plugin() {
    return (T) plugin;
  }

  @Override
  public <T> @Nullable T createComponent(PluginContext context, Class<T> type) {
    if (type != FrameworkConfig.class) {
      return null;
    }
    isInPlanner = true;
    return type.cast(PlannerHook.configuration(rangefinder));
  }

  @Override
  public void start(PluginContext context) throws IgniteCheckedException {
    if (!isInPlanner) {
      throw new IgniteCheckedException(
          "Rangefinder needs a CalciteQueryEngineConfiguration in the node's SqlConfiguration,"
              + " and no other plugin that configures the planner");
    }
    CalciteQueryProcessor engine =
        requireNonNull(Commons.lookupComponent(kernel(context), CalciteQueryProcessor.class));
    catalog.onChange(() -> engine.queryPlanCache().clear());
  }

  private static GridKernalContext kernel(PluginContext context) {
    return ((IgniteEx) context.grid()).context();
  }

  @Override
  @SuppressWarnings("rawtypes")
  public @Nullable CachePluginProvider createCacheProvider(CachePluginContext context) {
    return null;
  }

  @Override
  public void stop(boolean cancel) {}

  @Override
  public void onIgniteStart() {}

  @Override
  public void onIgniteStop(boolean cancel) {}

  @Override
  public @Nullable Serializable provideDiscoveryData(UUID node) {
    return null;
  }

  @Override
  public void receiveDiscoveryData(UUID node, Serializable data) {}

  @Override
  @SuppressWarnings("deprecation")
  public void validateNewNode(ClusterNode node) {}
}

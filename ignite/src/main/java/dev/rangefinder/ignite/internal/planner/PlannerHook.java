package dev.rangefinder.ignite.internal.planner;

import dev.rangefinder.calcite.Rangefinder;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilderFactory;
import org.apache.ignite.internal.processors.query.calcite.CalciteQueryProcessor;
import org.apache.ignite.internal.processors.query.calcite.metadata.IgniteMetadata;
import org.apache.ignite.internal.processors.query.calcite.metadata.RelMetadataQueryEx;

/**
 * Ignite makes a cluster for each statement, and shows it to a plugin in one place: the factory of
 * builders with which it converts SQL.
 */
public final class PlannerHook {
  private PlannerHook() {}

  /** Returns Ignite's own configuration of its planner, with the estimates. */
  public static FrameworkConfig configuration(Rangefinder rangefinder) {
    FrameworkConfig own = CalciteQueryProcessor.FRAMEWORK_CONFIG;
    SqlToRelConverter.Config converter = own.getSqlToRelConverterConfig();
    RelBuilderFactory builders =
        (cluster, schema) -> {
          begin(rangefinder, cluster);
          return converter.getRelBuilderFactory().create(cluster, schema);
        };
    return Frameworks.newConfigBuilder(own)
        .sqlToRelConverterConfig(converter.withRelBuilderFactory(builders))
        .build();
  }

  private static void begin(Rangefinder rangefinder, RelOptCluster cluster) {
    if (!(cluster.getMetadataQuerySupplier() instanceof Queries)) {
      cluster.setMetadataQuerySupplier(
          new Queries(rangefinder.beginStatement(cluster, IgniteMetadata.METADATA_PROVIDER)));
    }
  }

  private record Queries(RelMetadataProvider provider) implements Supplier<RelMetadataQuery> {
    @Override
    public RelMetadataQuery get() {
      return RelMetadataQueryEx.create(provider);
    }
  }
}

package dev.rangefinder.examples;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;

/** For an engine that runs its own planner: the plugin goes onto its cluster. */
public final class ClusterExample {
  private static final String SQL =
      "SELECT * FROM airports WHERE ST_Intersects(geom, ST_MakeEnvelope(-125, 42, -116, 49))";

  private ClusterExample() {}

  /** Prints one query's estimate without the plugin, and with it in each of two ways. */
  public static void main(String[] args) throws Exception {
    SchemaPlus schema = SampleTable.addTo(Frameworks.createRootSchema(true), args, "airports");

    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
    rangefinder.analyze(schema, "airports", Analyzer.create().budget(64 * 1024));

    RelNode plan = convert(schema);
    print("stock", plan, rangefinder);

    rangefinder.install(plan.getCluster());
    print("installed", plan, rangefinder);

    RelNode other = convert(schema);
    RelMetadataProvider ownProvider = DefaultRelMetadataProvider.INSTANCE;
    RelOptCluster cluster = other.getCluster();
    cluster.setMetadataProvider(rangefinder.beginStatement(cluster, ownProvider));
    print("own provider", other, rangefinder);
  }

  private static RelNode convert(SchemaPlus schema) throws Exception {
    Planner planner = Frameworks.getPlanner(SampleTable.config(schema).build());
    return planner.rel(planner.validate(planner.parse(SQL))).project();
  }

  private static void print(String way, RelNode plan, Rangefinder rangefinder) {
    double rows = plan.getCluster().getMetadataQuery().getRowCount(plan);
    System.out.println(way + ": " + Math.round(rows) + " rows, from " + rangefinder.source(plan));
  }
}

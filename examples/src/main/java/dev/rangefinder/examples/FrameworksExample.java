package dev.rangefinder.examples;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;

/** For a planner from {@code Frameworks}: the plugin's program replaces the standard one. */
public final class FrameworksExample {
  private static final String SQL =
      """
      SELECT c.name, a.name
      FROM counties c, airports a
      WHERE ST_Contains(c.geom, a.geom) AND a.type = 'large_airport'
      """;

  private FrameworksExample() {}

  /** Prints the physical plan of a spatial join, with its estimates. */
  public static void main(String[] args) throws Exception {
    SchemaPlus schema =
        SampleTable.addTo(Frameworks.createRootSchema(true), args, "counties", "airports");
    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
    rangefinder.analyze(schema, "counties", Analyzer.create().budget(64 * 1024));
    rangefinder.analyze(schema, "airports", Analyzer.create().budget(64 * 1024));

    Frameworks.ConfigBuilder config = SampleTable.config(schema);
    Planner planner = Frameworks.getPlanner(config.programs(rangefinder.program()).build());
    RelNode logical = planner.rel(planner.validate(planner.parse(SQL))).project();
    RelTraitSet traits = logical.getTraitSet().replace(EnumerableConvention.INSTANCE);
    RelNode physical = planner.transform(0, traits, logical);

    System.out.print(RelOptUtil.toString(physical, SqlExplainLevel.ALL_ATTRIBUTES));
  }
}

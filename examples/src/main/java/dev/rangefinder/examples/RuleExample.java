package dev.rangefinder.examples;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.Comparator;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;

/** A user's own planner rule, which reads the estimates through Calcite's metadata query. */
public final class RuleExample {
  private static final String SQL =
      "SELECT * FROM airports WHERE type = 'large_airport'"
          + " AND ST_Intersects(geom, ST_MakeEnvelope(%s))";

  private RuleExample() {}

  /** Prints the plan for a small window and for a large one. */
  public static void main(String[] args) throws Exception {
    SchemaPlus schema = SampleTable.addTo(Frameworks.createRootSchema(true), args, "airports");
    Rangefinder rangefinder = Rangefinder.of(StatisticsCatalog.inMemory());
    rangefinder.analyze(schema, "airports", Analyzer.create().budget(64 * 1024));

    for (String window : List.of("-123, 47, -122, 48", "-125, 25, -65, 49")) {
      Planner planner = Frameworks.getPlanner(SampleTable.config(schema).build());
      RelNode plan = planner.rel(planner.validate(planner.parse(SQL.formatted(window)))).project();
      rangefinder.install(plan.getCluster());

      HepPlanner rules =
          new HepPlanner(HepProgram.builder().addRuleInstance(new RarestFirstRule()).build());
      rules.setRoot(plan);
      System.out.print(RelOptUtil.toString(rules.findBestExp()));
    }
  }

  /** Applies first the condition that keeps the fewest rows. It does not know of the plugin. */
  private static final class RarestFirstRule extends RelOptRule {
    @SuppressWarnings("deprecation") // The newer way to declare a rule needs generated code.
    RarestFirstRule() {
      super(operand(Filter.class, any()));
    }

    @Override
    public void onMatch(RelOptRuleCall call) {
      Filter filter = call.rel(0);
      RelMetadataQuery metadata = call.getMetadataQuery();
      List<RexNode> tests = RelOptUtil.conjunctions(filter.getCondition());
      if (tests.size() > 1) {
        tests.sort(Comparator.comparing(test -> metadata.getSelectivity(filter.getInput(), test)));
        RelNode stack = filter.getInput();
        for (RexNode test : tests) {
          stack = LogicalFilter.create(stack, test);
        }
        call.transformTo(stack);
      }
    }
  }
}

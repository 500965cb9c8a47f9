package dev.rangefinder.calcite.internal.program;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.sql2rel.RelDecorrelator;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The rewrites of Calcite's own that must come before the joins are ordered. */
final class CalciteSteps {
  /** The first steps of {@link Programs#standard()}, as far as this version of Calcite has them. */
  static final Program EXPAND_SUB_QUERIES =
      Programs.sequence(
          Plans.either(
              Plans::hasSubQuery,
              Programs.subQuery(DefaultRelMetadataProvider.INSTANCE),
              Programs.sequence()),
          Plans.either(
              plan -> Plans.anyNode(plan, Correlate.class::isInstance),
              published("decorrelate").orElse(classicDecorrelation()),
              Programs.sequence()),
          published("measure", DefaultRelMetadataProvider.INSTANCE).orElse(Programs.sequence()));

  private static final HepProgram PUSH_FILTERS =
      HepProgram.builder()
          .addRuleCollection(
              List.of(
                  CoreRules.FILTER_INTO_JOIN,
                  CoreRules.JOIN_CONDITION_PUSH,
                  CoreRules.FILTER_PROJECT_TRANSPOSE,
                  CoreRules.FILTER_AGGREGATE_TRANSPOSE,
                  CoreRules.FILTER_MERGE))
          .build();

  private CalciteSteps() {}

  /** Moves filters towards the tables, and makes outer joins inner where a filter allows. */
  static RelNode pushFilters(RelNode plan) {
    if (!Plans.anyNode(plan, Join.class::isInstance)) {
      return plan;
    }
    HepPlanner planner = new HepPlanner(PUSH_FILTERS, null, true, null, RelOptCostImpl.FACTORY);
    planner.setRoot(plan);
    return planner.findBestExp();
  }

  private static Optional<Program> published(String name, RelMetadataProvider... arguments) {
    Class<?>[] types = new Class<?>[arguments.length];
    Arrays.fill(types, RelMetadataProvider.class);
    try {
      return Optional.of(
          (Program) Programs.class.getMethod(name, types).invoke(null, (Object[]) arguments));
    } catch (NoSuchMethodException e) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot call Programs." + name, e);
    }
  }

  private static Program classicDecorrelation() {
    return (planner, plan, traits, materializations, lattices) -> {
      CalciteConnectionConfig config =
          planner
              .getContext()
              .maybeUnwrap(CalciteConnectionConfig.class)
              .orElse(CalciteConnectionConfig.DEFAULT);
      return config.forceDecorrelate()
          ? RelDecorrelator.decorrelateQuery(
              plan, RelFactories.LOGICAL_BUILDER.create(plan.getCluster(), null))
          : plan;
    };
  }
}

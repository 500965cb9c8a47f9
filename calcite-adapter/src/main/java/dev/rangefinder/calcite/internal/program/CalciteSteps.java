package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.Arrays;
import java.util.Optional;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.sql2rel.RelDecorrelator;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The steps of Calcite's standard program, apart, so that ours can go between them. */
final class CalciteSteps {
  /** The first steps of {@link Programs#standard()}, as far as this version of Calcite has them. */
  static final Program EXPAND_SUB_QUERIES =
      Programs.sequence(
          Plans.either(
              Plans::hasSubQuery,
              Programs.subQuery(DefaultRelMetadataProvider.INSTANCE),
              Programs.sequence()),
          Plans.step(NearestLaterals::toJoins),
          Plans.either(
              plan -> Plans.anyNode(plan, Correlate.class::isInstance),
              published("decorrelate").orElse(classicDecorrelation()),
              Programs.sequence()),
          published("measure", DefaultRelMetadataProvider.INSTANCE).orElse(Programs.sequence()));

  /** The step of {@link Programs#standard()} that searches for the cheapest plan. */
  static final Program SEARCH =
      (planner, plan, traits, materializations, lattices) -> {
        materializations.forEach(planner::addMaterialization);
        lattices.forEach(planner::addLattice);
        planner.setRoot(plan);
        if (!plan.getTraitSet().equals(traits)) {
          planner.setRoot(planner.changeTraits(plan, traits));
        }
        return planner.chooseDelegate().findBestExp();
      };

  /** Its last step, which merges filters and projections. */
  static final Program MAKE_CALCS = Programs.calc(DefaultRelMetadataProvider.INSTANCE);

  private CalciteSteps() {}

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

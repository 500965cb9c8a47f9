package dev.rangefinder.calcite.internal.explain;

import com.google.common.base.Stopwatch;
import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.PlanNode;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.metadata.Provenance;
import dev.rangefinder.calcite.internal.metadata.StockQuery;
import dev.rangefinder.calcite.internal.table.StashingContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.runtime.Bindable;
import org.jspecify.annotations.Nullable;

/**
 * Describes plans, with the estimates of their own cluster.
 *
 * @param lineages those of the cluster, if it has the plugin
 */
public record Explainer(Optional<Lineages> lineages) {
  /** Describes a plan without running it. */
  public Explanation explain(RelNode plan) {
    return describe(plan, null, Optional.empty(), Optional.empty());
  }

  /** Runs a plan, discards its rows, and describes it. Compiling is added to the planning time. */
  public Explanation analyze(EnumerableRel plan, DataContext context, Duration planning) {
    Stopwatch compiling = Stopwatch.createStarted();
    CountedRel counted = CountedRel.throughout(plan);
    Map<String, Object> stashed = new HashMap<>();
    Bindable<?> code =
        EnumerableInterpretable.toBindable(stashed, null, counted, EnumerableRel.Prefer.ARRAY);
    Duration planTime = planning.plus(compiling.elapsed());

    Stopwatch running = Stopwatch.createStarted();
    try (Enumerator<?> rows = code.bind(new StashingContext(context, stashed)).enumerator()) {
      while (rows.moveNext()) {
        // Projections are computed only when a row is asked for.
        rows.current();
      }
    }
    return describe(plan, counted, Optional.of(planTime), Optional.of(running.elapsed()));
  }

  private Explanation describe(
      RelNode plan,
      @Nullable CountedRel counted,
      Optional<Duration> planTime,
      Optional<Duration> runTime) {
    return new ExplainedPlan(
        node(plan, counted, new StockQuery()),
        lineages.map(known -> ScanFilter.in(plan, known)).orElse(List.of()),
        planTime,
        runTime);
  }

  /** Describes a node, given the node that stands for it in the plan that was run, if any. */
  private PlanNode node(RelNode rel, @Nullable RelNode executed, RelMetadataQuery stock) {
    CountedRel counted = executed instanceof CountedRel counting ? counting : null;
    List<PlanNode> inputs = new ArrayList<>();
    for (RelNode input : rel.getInputs()) {
      inputs.add(
          node(input, counted == null ? null : counted.getInput().getInput(inputs.size()), stock));
    }
    Provenance provenance = Provenance.of(rel, lineages);
    return new ExplainedNode(
        rel.getRelTypeName(),
        OperatorText.of(rel),
        rel instanceof TableScan scan
            ? Optional.of(String.join(".", scan.getTable().getQualifiedName()))
            : Optional.empty(),
        rel.getCluster().getMetadataQuery().getRowCount(rel),
        stock.getRowCount(rel),
        provenance.source(),
        List.copyOf(provenance.guesses()),
        counted == null ? OptionalLong.empty() : OptionalLong.of(counted.actualRows()),
        counted != null && counted.ranToEnd(),
        List.copyOf(inputs));
  }
}

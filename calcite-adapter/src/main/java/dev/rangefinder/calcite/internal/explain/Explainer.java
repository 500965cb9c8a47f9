package dev.rangefinder.calcite.internal.explain;

import com.google.common.base.Stopwatch;
import dev.rangefinder.calcite.internal.metadata.Provenance;
import dev.rangefinder.calcite.internal.table.StashingContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.runtime.Bindable;
import org.jspecify.annotations.Nullable;

/** Describes plans, with the estimates of their own cluster. */
public final class Explainer {
  private Explainer() {}

  /** Describes a plan without running it. */
  public static Explanation explain(RelNode plan) {
    return new Explanation(describe(plan, null, stockMetadata()), null);
  }

  /**
   * Runs a plan in the Enumerable convention, discards its rows, and describes it.
   *
   * @param planning the time that making the plan took
   */
  public static Explanation analyze(RelNode plan, DataContext context, Duration planning) {
    Stopwatch compiling = Stopwatch.createStarted();
    CountedRel counted = CountedRel.throughout((EnumerableRel) plan);
    Map<String, Object> stashed = new HashMap<>();
    Bindable<?> code =
        EnumerableInterpretable.toBindable(stashed, null, counted, EnumerableRel.Prefer.ARRAY);
    double planMillis = millis(planning.plus(compiling.elapsed()));

    Stopwatch running = Stopwatch.createStarted();
    try (Enumerator<?> rows = code.bind(new StashingContext(context, stashed)).enumerator()) {
      while (rows.moveNext()) {
        // Projections are computed only when a row is asked for.
        rows.current();
      }
    }
    Explanation.Times times = new Explanation.Times(planMillis, millis(running.elapsed()));
    return new Explanation(describe(plan, counted, stockMetadata()), times);
  }

  private static PlanNode describe(RelNode rel, @Nullable RelNode twin, RelMetadataQuery stock) {
    CountedRel counted = twin instanceof CountedRel counting ? counting : null;
    List<PlanNode> inputs = new ArrayList<>();
    for (RelNode input : rel.getInputs()) {
      inputs.add(
          describe(
              input, counted == null ? null : counted.getInput().getInput(inputs.size()), stock));
    }
    Provenance provenance = Provenance.of(rel);
    return new PlanNode(
        rel.getRelTypeName(),
        OperatorText.of(rel),
        rel instanceof TableScan scan ? String.join(".", scan.getTable().getQualifiedName()) : null,
        rel.getCluster().getMetadataQuery().getRowCount(rel),
        stock.getRowCount(rel),
        provenance.source(),
        provenance.guesses(),
        counted == null ? null : counted.actualRows(),
        inputs);
  }

  private static RelMetadataQuery stockMetadata() {
    return new RelMetadataQuery(JaninoRelMetadataProvider.DEFAULT);
  }

  private static double millis(Duration duration) {
    return duration.toNanos() / 1e6;
  }
}

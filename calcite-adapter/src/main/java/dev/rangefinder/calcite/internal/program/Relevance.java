package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.rex.Constants;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/** Tells whether the plugin knows anything about a plan that Calcite does not. */
final class Relevance extends RexShuttle {
  private final Lineages lineages;
  private boolean hasStatistics;
  private boolean isSpatial;
  private boolean hasCondition;

  private Relevance(Lineages lineages) {
    this.lineages = lineages;
  }

  /**
   * Whether a plan, with its sub-queries, has an analysed table, or has a spatial function and a
   * filter or join that it might serve.
   */
  static boolean isRelevant(RelNode plan, Lineages lineages) {
    Relevance finder = new Relevance(lineages);
    finder.search(plan);
    return finder.hasStatistics || (finder.isSpatial && finder.hasCondition);
  }

  private void search(RelNode node) {
    hasStatistics |= node.getInputs().isEmpty() && lineages.hasStatistics(node);
    hasCondition |= node instanceof Filter || node instanceof Join;
    node.accept(this);
    node.getInputs().forEach(this::search);
  }

  @Override
  public RexNode visitCall(RexCall call) {
    isSpatial |= Constants.isSpatialBuiltIn(call);
    return super.visitCall(call);
  }

  @Override
  public RexNode visitSubQuery(RexSubQuery subQuery) {
    search(subQuery.rel);
    return super.visitSubQuery(subQuery);
  }
}

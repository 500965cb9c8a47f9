package dev.rangefinder.calcite.internal.program;

import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.predicate.Constants;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/** Tells whether the plugin knows anything about a plan that Calcite does not. */
final class Relevance extends RexShuttle {
  private boolean isRelevant;

  private Relevance() {}

  /** Whether a plan, or a sub-query of it, has an analysed table or a spatial function. */
  static boolean isRelevant(RelNode plan) {
    return Installation.lineagesOf(plan.getCluster())
            .filter(lineages -> lineages.isInformed(plan))
            .isPresent()
        || Plans.anyNode(plan, Relevance::hasRelevantExpression);
  }

  private static boolean hasRelevantExpression(RelNode node) {
    Relevance finder = new Relevance();
    node.accept(finder);
    return finder.isRelevant;
  }

  @Override
  public RexNode visitCall(RexCall call) {
    isRelevant |= Constants.isSpatialBuiltIn(call);
    return super.visitCall(call);
  }

  @Override
  public RexNode visitSubQuery(RexSubQuery subQuery) {
    isRelevant |= isRelevant(subQuery.rel);
    return super.visitSubQuery(subQuery);
  }
}

package dev.rangefinder.calcite.internal.program;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Walks plans, whatever the classes of their nodes. */
final class Plans {
  private Plans() {}

  /** Rewrites each node, after its inputs. */
  static RelNode rewrite(RelNode plan, UnaryOperator<RelNode> rewriter) {
    List<RelNode> inputs =
        plan.getInputs().stream().map(input -> rewrite(input, rewriter)).toList();
    return rewriter.apply(
        inputs.equals(plan.getInputs()) ? plan : plan.copy(plan.getTraitSet(), inputs));
  }

  static boolean anyNode(RelNode plan, Predicate<RelNode> test) {
    return test.test(plan) || plan.getInputs().stream().anyMatch(input -> anyNode(input, test));
  }
}

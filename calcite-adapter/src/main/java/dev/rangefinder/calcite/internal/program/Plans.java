package dev.rangefinder.calcite.internal.program;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexUtil.SubQueryFinder;
import org.apache.calcite.tools.Program;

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

  /** Runs one program or the other, by a test of the plan. */
  static Program either(Predicate<RelNode> test, Program ifSo, Program otherwise) {
    return (planner, plan, traits, materializations, lattices) ->
        (test.test(plan) ? ifSo : otherwise).run(planner, plan, traits, materializations, lattices);
  }

  /** Whether a plan has a join, or something that may become one. */
  static boolean combinesInputs(RelNode plan) {
    return anyNode(plan, node -> node.getInputs().size() > 1) || hasSubQuery(plan);
  }

  static boolean hasSubQuery(RelNode plan) {
    return anyNode(
        plan,
        node ->
            (node instanceof Join join && SubQueryFinder.containsSubQuery(join))
                || (node instanceof Filter filter && SubQueryFinder.containsSubQuery(filter))
                || (node instanceof Project project && SubQueryFinder.containsSubQuery(project)));
  }

  static boolean anyNode(RelNode plan, Predicate<RelNode> test) {
    return test.test(plan) || plan.getInputs().stream().anyMatch(input -> anyNode(input, test));
  }
}

package dev.rangefinder.calcite.internal.order;

import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/** Puts the inner joins of a logical plan in their cheapest order. */
public final class JoinOrder {
  private JoinOrder() {}

  /** Returns a logical plan with the same rows and fields. */
  public static RelNode choose(RelNode plan) {
    if (JoinBlock.startsAt(plan)) {
      JoinBlock block = new JoinBlock(plan);
      if (block.inputs().size() <= Long.SIZE) {
        JoinTree tree = OrderSearch.cheapest(new JoinTrees(block, JoinOrder::choose));
        List<RexNode> outputs = JoinTrees.renumbering(tree.fields()).apply(block.outputs());
        boolean isAsWritten =
            RexUtil.isIdentity(outputs, tree.node().getRowType())
                && tree.node().getRowType().equals(plan.getRowType());
        return isAsWritten
            ? tree.node()
            : LogicalProject.create(tree.node(), List.of(), outputs, plan.getRowType(), Set.of());
      }
    }
    List<RelNode> inputs = plan.getInputs().stream().map(JoinOrder::choose).toList();
    return inputs.equals(plan.getInputs()) ? plan : plan.copy(plan.getTraitSet(), inputs);
  }
}

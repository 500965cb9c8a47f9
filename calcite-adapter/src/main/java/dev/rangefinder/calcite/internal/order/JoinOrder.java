package dev.rangefinder.calcite.internal.order;

import dev.rangefinder.calcite.internal.exec.join.Nearest;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/** Moves the filters of a logical plan down, and puts its inner joins in their cheapest order. */
public final class JoinOrder {
  /** For our operators, which let a later condition remove a row on which an earlier one threw. */
  public static final JoinOrder FOR_OUR_OPERATORS = new JoinOrder(Hazard.THROWS);

  /** For any operators. What may throw waits for the conditions that were written before it. */
  public static final JoinOrder FOR_ANY_OPERATORS = new JoinOrder(Hazard.ODD_SHAPE);

  private final Hazard mostMovable;

  private JoinOrder(Hazard mostMovable) {
    this.mostMovable = mostMovable;
  }

  /** Whether a join gets its place and its sides from the order, in a block of up to 64 inputs. */
  public static boolean moves(LogicalJoin join) {
    return JoinBlock.startsAt(join);
  }

  /** Returns a logical plan with the same rows and fields, whose joins keep their order. */
  public RelNode moveFilters(RelNode plan) {
    return new FilterMover(mostMovable).moveAll(plan);
  }

  /** Returns a logical plan with the same rows and fields. */
  public RelNode choose(RelNode plan) {
    return order(moveFilters(plan), Map.of());
  }

  /**
   * Orders the joins of a plan whose filters are in their places.
   *
   * @param nearest the joins that will be searched for their nearest pairs
   */
  public RelNode order(RelNode plan, Map<RelNode, Nearest> nearest) {
    UnaryOperator<RelNode> orderInput = input -> order(input, nearest);
    if (JoinBlock.startsAt(plan)) {
      JoinBlock block = new JoinBlock(plan);
      if (block.inputs().size() <= Long.SIZE) {
        JoinTree tree =
            OrderSearch.cheapest(
                new JoinTrees(block, mostMovable, nearest.get(block.lastJoin()), orderInput));
        List<RexNode> outputs = Plans.renumbering(tree.fields()).apply(block.outputs());
        boolean isAsWritten =
            RexUtil.isIdentity(outputs, tree.node().getRowType())
                && tree.node().getRowType().equals(plan.getRowType());
        return isAsWritten
            ? tree.node()
            : LogicalProject.create(tree.node(), List.of(), outputs, plan.getRowType(), Set.of());
      }
    }
    return Plans.mapInputs(plan, orderInput);
  }
}

package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Window;

/** Bounds the memory and the connections that a physical plan takes. */
public final class ResourceBounds {
  private final long share;

  private ResourceBounds(long share) {
    this.share = share;
  }

  /** Shares out so many bytes among a plan's joins, and has it take one connection at a time. */
  public static RelNode apply(RelNode plan, long memory) {
    long holders =
        Plans.nodes(plan).stream()
            .filter(node -> node instanceof HoldingJoin || nestsConnections(node))
            .count();
    return holders == 0 ? plan : new ResourceBounds(memory / holders).visit(plan, false);
  }

  private RelNode visit(RelNode node, boolean isUnderLimit) {
    if (node instanceof HoldingJoin join) {
      return Plans.withInputs(
          join.with(join.holding().within(share, isUnderLimit)),
          List.of(visit(join.getLeft(), isUnderLimit), visit(join.getRight(), isUnderLimit)));
    } else if (nestsConnections(node)) {
      RelNode outer = new EnumerableBuffer(visit(node.getInput(0), false), share);
      return Plans.withInputs(node, List.of(outer, visit(node.getInput(1), isUnderLimit)));
    }
    boolean endsEarly =
        (node instanceof EnumerableLimit limit && limit.fetch != null)
            || (isUnderLimit && streams(node));
    return Plans.mapInputs(node, input -> visit(input, endsEarly));
  }

  /** Whether a node would open its right input's database while its left input has one open. */
  private static boolean nestsConnections(RelNode node) {
    return node instanceof Correlate
        && node instanceof EnumerableRel
        && node.getInputs().stream().allMatch(Plans::readsDatabase);
  }

  /** Whether a node can give rows before its inputs end. */
  private static boolean streams(RelNode node) {
    return !(node instanceof Sort || node instanceof Aggregate || node instanceof Window);
  }
}

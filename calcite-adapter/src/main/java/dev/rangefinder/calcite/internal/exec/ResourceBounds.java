package dev.rangefinder.calcite.internal.exec;

import com.google.common.collect.Collections2;
import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.internal.exec.join.BlockJoin;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableCorrelate;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.adapter.enumerable.EnumerableLimitSort;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.adapter.enumerable.EnumerableMergeUnion;
import org.apache.calcite.adapter.enumerable.EnumerableNestedLoopJoin;
import org.apache.calcite.adapter.enumerable.EnumerableSort;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Window;
import org.jspecify.annotations.Nullable;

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
            .filter(node -> node instanceof BlockJoin || nestsConnections(node))
            .count();
    return holders == 0 ? plan : new ResourceBounds(memory / holders).visit(plan, false);
  }

  private RelNode visit(RelNode node, boolean isUnderLimit) {
    if (node instanceof BlockJoin join) {
      return Plans.withInputs(
          join.with(join.buildSide().within(share, isUnderLimit)),
          List.of(visit(join.getLeft(), isUnderLimit), visit(join.getRight(), isUnderLimit)));
    } else if (nestsConnections(node)) {
      List<RelNode> inputs = new ArrayList<>();
      RelNode last = Iterables.getLast(Collections2.filter(node.getInputs(), Plans::readsDatabase));
      for (RelNode input : node.getInputs()) {
        boolean isRead =
            Plans.readsDatabase(input) && inputs.size() < node.getInputs().lastIndexOf(last);
        inputs.add(
            isRead ? new EnumerableBuffer(visit(input, false), share) : visit(input, isUnderLimit));
      }
      return Plans.withInputs(node, inputs);
    } else if (node instanceof EnumerableLimit limit && limit.fetch != null) {
      RelNode firstRows = sortingOnly(limit, limit.getInput());
      if (firstRows != null) {
        return visit(firstRows, false);
      }
    }
    boolean endsEarly =
        (node instanceof EnumerableLimit limit && limit.fetch != null)
            || (isUnderLimit && streams(node));
    return Plans.mapInputs(node, input -> visit(input, endsEarly));
  }

  /** Has the sort beneath a limit hold only the rows that are wanted; null if there is no sort. */
  private static @Nullable RelNode sortingOnly(EnumerableLimit limit, RelNode node) {
    if (node instanceof EnumerableSort sort) {
      return EnumerableLimitSort.create(
          sort.getInput(), sort.getCollation(), limit.offset, limit.fetch);
    }
    RelNode below =
        node instanceof EnumerableCalc calc && calc.getProgram().getCondition() == null
            ? sortingOnly(limit, calc.getInput())
            : null;
    return below == null ? null : Plans.withInputs(node, List.of(below));
  }

  /** Whether a node would open one input's database while another input has one open. */
  private static boolean nestsConnections(RelNode node) {
    boolean interleaves =
        node instanceof EnumerableCorrelate
            || node instanceof EnumerableNestedLoopJoin
            || node instanceof EnumerableMergeJoin
            || node instanceof EnumerableMergeUnion;
    return interleaves && node.getInputs().stream().filter(Plans::readsDatabase).count() > 1;
  }

  /** Whether a node can give rows before its inputs end. */
  private static boolean streams(RelNode node) {
    return !(node instanceof Sort || node instanceof Aggregate || node instanceof Window);
  }
}

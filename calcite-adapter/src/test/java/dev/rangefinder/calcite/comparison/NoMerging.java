package dev.rangefinder.calcite.comparison;

import dev.rangefinder.calcite.internal.plan.Plans;
import java.sql.Connection;
import java.util.function.Consumer;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.adapter.enumerable.EnumerableNestedLoopJoin;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.Holder;

/** Stock Calcite, with a nested loop wherever it has planned a merge join. */
final class NoMerging {
  private static final Program PROGRAM =
      Programs.sequence(Programs.standard(), Plans.step(NoMerging::withLoops));

  private NoMerging() {}

  static Outcome outcomeOf(Connection stock, Sql sql) {
    Consumer<Holder<Program>> choose = holder -> holder.set(PROGRAM);
    try (Hook.Closeable ignored = Hook.PROGRAM.addThread(choose)) {
      return Outcome.of(stock, sql);
    }
  }

  private static RelNode withLoops(RelNode node) {
    return node instanceof EnumerableMergeJoin join
        ? EnumerableNestedLoopJoin.create(
            withLoops(join.getLeft()),
            withLoops(join.getRight()),
            join.getCondition(),
            join.getVariablesSet(),
            join.getJoinType())
        : Plans.mapInputs(node, NoMerging::withLoops);
  }
}

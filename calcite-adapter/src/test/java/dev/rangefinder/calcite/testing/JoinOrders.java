package dev.rangefinder.calcite.testing;

import com.google.common.collect.Iterables;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.util.Util;

/** Reads the join order from a plan. */
public final class JoinOrders {
  private JoinOrders() {}

  /** The tables of the deepest join. */
  public static List<String> firstJoin(RelNode plan) {
    RelNode join = Iterables.getLast(Iterables.filter(Plans.nodes(plan), Join.class));
    return RelOptUtil.findAllTables(join).stream()
        .map(table -> Util.last(table.getQualifiedName()))
        .toList();
  }
}

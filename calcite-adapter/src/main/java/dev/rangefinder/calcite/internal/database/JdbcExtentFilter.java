package dev.rangefinder.calcite.internal.database;

import dev.rangefinder.calcite.internal.plan.StandIn;
import org.apache.calcite.adapter.jdbc.JdbcRules;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;

/**
 * Keeps the rows within the extent of a join's other input. It removes none that the join needs, so
 * the estimates ignore it.
 */
public final class JdbcExtentFilter extends JdbcRules.JdbcFilter implements StandIn {
  JdbcExtentFilter(RelNode query, RexNode test) {
    super(query.getCluster(), RemoteQueries.traitsOf(query), query, test);
  }

  /** Whether a node's rows are cut down by an extent, so that their number teaches nothing. */
  public static boolean narrows(RelNode node) {
    return node instanceof JdbcExtentFilter
        || (node.getInputs().size() == 1 && narrows(node.getInput(0)));
  }

  @Override
  public RelNode standsFor() {
    return input;
  }

  @Override
  public JdbcRules.JdbcFilter copy(RelTraitSet traits, RelNode query, RexNode test) {
    return new JdbcExtentFilter(query, test);
  }
}

package dev.rangefinder.calcite.internal.write;

import com.google.common.collect.Sets;
import dev.rangefinder.calcite.internal.plan.Inlining;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexNode;

/**
 * Some rows of the table that a statement changes, and values computed from each.
 *
 * @param scan the scan of the table
 * @param conjuncts what picks the rows, over the table's columns
 * @param fields the values, over the table's columns
 * @param variables the names by which sub-queries know the table's row
 */
record TargetRows(
    RelNode scan, List<RexNode> conjuncts, List<RexNode> fields, Set<CorrelationId> variables) {
  /** Reads a plan that only filters and projects the rows of a table. */
  static Optional<TargetRows> of(RelNode plan, RelOptTable table) {
    if (plan instanceof TableScan scan) {
      List<RexNode> columns =
          List.copyOf(plan.getCluster().getRexBuilder().identityProjects(plan.getRowType()));
      return scan.getTable().getQualifiedName().equals(table.getQualifiedName())
          ? Optional.of(new TargetRows(scan, List.of(), columns, Set.of()))
          : Optional.empty();
    }
    boolean isPlain =
        plan instanceof Filter || (plan instanceof Project project && !project.containsOver());
    return isPlain ? of(plan.getInput(0), table).map(rows -> rows.then(plan)) : Optional.empty();
  }

  private TargetRows then(RelNode node) {
    List<RexNode> own =
        Plans.expressions(node).stream().map(each -> Inlining.of(each, fields)).toList();
    Set<CorrelationId> all = Sets.union(variables, node.getVariablesSet());
    if (node instanceof Project) {
      return new TargetRows(scan, conjuncts, own, all);
    }
    List<RexNode> more = new ArrayList<>(conjuncts);
    more.addAll(RelOptUtil.conjunctions(own.get(0)));
    return new TargetRows(scan, more, fields, all);
  }
}

package dev.rangefinder.calcite.internal.learning;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.calcite.internal.database.JdbcExtentFilter;
import dev.rangefinder.calcite.internal.lineage.Branch;
import dev.rangefinder.calcite.internal.lineage.Lineage;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.lineage.Selection;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.region.Region;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.Converter;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.jspecify.annotations.Nullable;

/**
 * A plan node whose rows are exactly those of a selection, so that their count can serve as
 * feedback.
 *
 * @param selection the tables and conditions
 * @param fields what each of the node's fields is
 * @param estimate the rows that the planner expected
 */
public record ObservedNode(Selection selection, List<Term> fields, double estimate) {
  /** Describes a node, unless its rows depend on more than its regions and edges. */
  public static Optional<ObservedNode> of(RelNode rel, Lineages lineages) {
    if (!onlyFiltersAndJoins(rel) || JdbcExtentFilter.narrows(rel)) {
      return Optional.empty();
    }
    int scans = countScans(rel);
    Lineage lineage = lineages.of(rel, rel.getCluster().getMetadataQuery());
    Branch branch = lineage.branches().get(0);
    Selection selection = branch.selection();
    boolean isExact =
        selection.tables().size() == scans
            && selection.residual().isEmpty()
            && (scans == 1 || !selection.edges().isEmpty());
    return isExact
        ? Optional.of(new ObservedNode(selection, branch.fields(), lineage.rows()))
        : Optional.empty();
  }

  /** Whether rows go or come, from the scans up to a node, only by conditions and inner joins. */
  private static boolean onlyFiltersAndJoins(RelNode rel) {
    boolean isPlain =
        rel instanceof Filter
            || rel instanceof Project
            || rel instanceof Calc
            || rel instanceof Converter
            || (rel instanceof Sort sort && sort.fetch == null && sort.offset == null)
            || (rel instanceof Join join && join.getJoinType() == JoinRelType.INNER);
    return isPlain
        ? rel.getInputs().stream().allMatch(ObservedNode::onlyFiltersAndJoins)
        : rel instanceof TableScan;
  }

  private static int countScans(RelNode rel) {
    return rel instanceof TableScan
        ? 1
        : rel.getInputs().stream().mapToInt(ObservedNode::countScans).sum();
  }

  /** Whether it is a filter on one table, whose feedback includes a sample of its rows. */
  boolean isFilter() {
    return selection.tables().size() == 1 && !isWholeTable();
  }

  boolean isWholeTable() {
    return selection.filters().equals(List.of(Region.all()));
  }

  /** Puts a row of a filter's node in the columns of its table; those not returned are NULL. */
  @Nullable Object[] tableRow(@Nullable Object[] row) {
    checkArgument(
        row.length == fields.size(),
        "a row has %s values for %s fields",
        row.length,
        fields.size());
    @Nullable Object[] columns =
        new Object[selection.tables().get(0).statistics().columns().size()];
    for (int i = 0; i < row.length; i++) {
      if (fields.get(i) instanceof Term.ColumnRef field) {
        columns[field.column()] = Columns.valueOf(row[i]);
      }
    }
    return columns;
  }
}

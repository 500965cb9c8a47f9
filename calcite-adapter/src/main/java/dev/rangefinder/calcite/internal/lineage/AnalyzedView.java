package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.catalog.CatalogEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * An analysed view of one table. Planners expand a view and then move conditions through it, so its
 * statistics are attached to the scan of its table, and its columns are known by their formulas.
 *
 * @param name the view's qualified name
 * @param rowType its columns
 * @param table the qualified name of the table beneath
 * @param columns each of its columns, over those of the table
 * @param condition what it keeps of the table's rows; null if all
 */
public record AnalyzedView(
    List<String> name,
    RelDataType rowType,
    List<String> table,
    List<RexNode> columns,
    @Nullable RexNode condition) {

  /**
   * Reads a view's expansion, if it only computes columns from one table's rows or some of them.
   */
  public static Optional<AnalyzedView> of(List<String> name, RelNode plan) {
    RelNode below = plan instanceof Project project ? project.getInput() : plan;
    RexNode condition = below instanceof Filter filter ? filter.getCondition() : null;
    if (!((condition == null ? below : below.getInput(0)) instanceof TableScan scan)
        || !scan.getRowType().equals(scan.getTable().getRowType())) {
      return Optional.empty();
    }
    List<RexNode> columns =
        plan instanceof Project project
            ? project.getProjects()
            : List.copyOf(plan.getCluster().getRexBuilder().identityProjects(plan.getRowType()));
    List<String> table = scan.getTable().getQualifiedName();
    return Optional.of(new AnalyzedView(name, plan.getRowType(), table, columns, condition));
  }

  /** The rows of the table beneath as the view's statistics describe them, if they can. */
  Optional<Branch> rows(CatalogEntry entry, RelDataType scanned, OptionalDouble presentRows) {
    Map<Term, Integer> formulas = new HashMap<>();
    AnalyzedTable view =
        new AnalyzedTable(
            entry, condition == null ? presentRows : OptionalDouble.empty(), Optional.of(formulas));
    List<Term> fields = new ArrayList<>();
    for (int i = 0; i < scanned.getFieldCount(); i++) {
      Term hidden = new Term.Formula(0, "$" + i, List.of());
      int column = columns.indexOf(RexInputRef.of(i, scanned));
      fields.add(column < 0 ? hidden : new Term.ColumnRef(0, column));
    }
    // Short formulas first, since a longer one may contain one of them.
    IntStream.range(0, columns.size())
        .boxed()
        .sorted(Comparator.comparingInt(column -> columns.get(column).toString().length()))
        .forEach(
            column -> {
              if (Terms.of(columns.get(column), fields, List.of(view))
                  instanceof Term.Formula term) {
                formulas.put(term, column);
              }
            });
    Branch all = new Branch(Selection.of(List.of(view)), 1, fields);
    if (condition == null) {
      return Optional.of(all);
    }
    // The view's own condition will be applied again, and must then be seen to keep every row.
    return all.conditions(List.of()).of(condition).guesses().isEmpty()
        ? Optional.of(all.and(RowCondition.approximate()))
        : Optional.empty();
  }
}

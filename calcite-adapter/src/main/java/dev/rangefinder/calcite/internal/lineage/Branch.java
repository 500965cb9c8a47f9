package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.expression.Expressions;
import dev.rangefinder.calcite.internal.predicate.ConditionTranslator;
import dev.rangefinder.calcite.internal.predicate.RowCondition;
import dev.rangefinder.calcite.internal.predicate.Scope;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Terms;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;

/**
 * Rows of a node that all come about in one way. A union has a branch for each input, and an outer
 * join has one for the matched rows and one for the unmatched.
 *
 * @param selection the combinations of analysed rows behind them
 * @param multiplicity the rows for each combination, which accounts for unanalysed tables and
 *     limits
 * @param fields what each of the node's fields is
 * @param groupKeys the keys of a GROUP BY, which leaves one row for each value; empty if none
 */
public record Branch(
    Selection selection, double multiplicity, List<Term> fields, List<Term> groupKeys) {
  Branch(Selection selection, double multiplicity, List<Term> fields) {
    this(selection, multiplicity, fields, List.of());
  }

  /** Rows that come from no analysed table. */
  static Branch opaque(double rows, List<Term> fields) {
    return new Branch(Selection.of(List.of()), rows, fields);
  }

  /** Terms for the fields of a row type, of which nothing is known. */
  static List<Term> unknownFields(RelDataType rowType, GuessCause cause) {
    return rowType.getFieldList().stream()
        .<Term>map(field -> new Term.Unknown(cause, field.getType().isNullable()))
        .toList();
  }

  boolean isGrouped() {
    return !groupKeys.isEmpty();
  }

  Branch and(RowCondition condition) {
    return new Branch(selection.and(condition), multiplicity, fields, groupKeys);
  }

  Branch withFields(List<Term> newFields) {
    return new Branch(selection, multiplicity, newFields, groupKeys);
  }

  /** The cross product of two branches that are not grouped. */
  Branch crossJoin(Branch other) {
    int shift = selection.tables().size();
    return new Branch(
        selection.crossJoin(other.selection),
        multiplicity * other.multiplicity,
        Selection.concat(
            fields, Lists.transform(other.fields, term -> term.renumber(table -> table + shift))));
  }

  /** What an expression over the fields is, as a field of its own. */
  Term term(RexNode node) {
    Term term = Terms.of(node, fields, selection.tables());
    return term instanceof Term.ColumnRef
        ? term
        : new Expressions(fields, selection.tables())
            .of(node)
            .<Term>map(expression -> new Term.Computed(expression, term))
            .orElse(term);
  }

  /** Reads conditions on the fields, which have the given names. */
  ConditionTranslator conditions(List<String> names) {
    return new ConditionTranslator(new Scope(selection.tables(), fields, names));
  }
}

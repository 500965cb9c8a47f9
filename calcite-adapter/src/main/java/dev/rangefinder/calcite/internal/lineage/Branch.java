package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.predicate.Condition;
import dev.rangefinder.calcite.internal.predicate.Conditions;
import dev.rangefinder.calcite.internal.predicate.Gap;
import dev.rangefinder.calcite.internal.predicate.Scope;
import dev.rangefinder.calcite.internal.predicate.Term;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;

/**
 * Rows of a node that all come about in one way. A union has a branch for each input, and an outer
 * join has one for the matched rows and one for the unmatched.
 *
 * @param selection the combinations of analysed rows behind them
 * @param copies the rows for each combination: a factor for all that is not in the selection
 * @param fields what each of the node's fields is
 * @param groupKeys the terms for each value of which one row is kept; empty if all rows are kept
 */
public record Branch(Selection selection, double copies, List<Term> fields, List<Term> groupKeys) {
  Branch(Selection selection, double copies, List<Term> fields) {
    this(selection, copies, fields, List.of());
  }

  /** Rows that come from no analysed table. */
  static Branch opaque(double rows, List<Term> fields) {
    return new Branch(Selection.of(List.of()), rows, fields);
  }

  /** Terms for the fields of a row type, of which nothing is known. */
  static List<Term> unknownFields(RelDataType rowType, Gap gap) {
    return rowType.getFieldList().stream()
        .<Term>map(field -> new Term.Unknown(gap, field.getType().isNullable()))
        .toList();
  }

  boolean isGrouped() {
    return !groupKeys.isEmpty();
  }

  Branch and(Condition condition) {
    return new Branch(selection.and(condition), copies, fields, groupKeys);
  }

  Branch withFields(List<Term> newFields) {
    return new Branch(selection, copies, newFields, groupKeys);
  }

  /** The cross product of two branches that are not grouped. */
  Branch times(Branch other) {
    int shift = selection.tables().size();
    return new Branch(
        selection.times(other.selection),
        copies * other.copies,
        Selection.concat(
            fields, Lists.transform(other.fields, term -> term.renumber(table -> table + shift))));
  }

  /** Reads conditions on the fields, which have the given names. */
  Conditions conditions(List<String> names) {
    return new Conditions(new Scope(selection.tables(), fields, names));
  }
}

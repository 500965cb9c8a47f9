package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Term.ColumnRef;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.ShapeProfile;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rex.RexNode;
import org.locationtech.jts.geom.Envelope;

/**
 * What a condition may refer to.
 *
 * @param tables the analysed tables, by number
 * @param fields what each field of the condition's input is
 * @param names the names of those fields
 */
public record Scope(List<AnalyzedTable> tables, List<Term> fields, List<String> names) {
  Term term(RexNode node) {
    return Terms.of(node, fields, tables);
  }

  ColumnStatistics column(ColumnRef field) {
    return tables.get(field.table()).statistics().column(field.column());
  }

  /** Whether all of a place's geometries are points. */
  boolean holdsPoints(int table, Place place) {
    return TableSummary.of(tables.get(table).statistics()).base().holdsPoints(place);
  }

  /** What a place's geometries are like, if it has cells. */
  Optional<ShapeProfile> profile(int table, Place place) {
    return TableSummary.of(tables.get(table).statistics()).cells(place).map(Cells::profile);
  }

  /** The box that holds an operand's rows, or an empty one if that is unknown. */
  Envelope extent(int table, JoinGraph.Operand operand) {
    return TableSummary.of(tables.get(table).statistics())
        .cells(operand.place())
        .map(cells -> operand.transform().reprojected(cells).extent())
        .orElseGet(Envelope::new);
  }

  /** The condition that none of some terms is NULL. Columns that had no NULL are left out. */
  RowCondition notNull(Term... terms) {
    List<RowCondition> parts = new ArrayList<>();
    for (Term term : terms) {
      parts.add(RowCondition.of(!term.equals(Term.Constant.NULL)));
      for (ColumnRef field : term.columns()) {
        if (column(field).nullShare() > 0) {
          parts.add(isNull(field).negate());
        }
      }
    }
    return RowCondition.all(parts);
  }

  /** Whether a term reads a column that has NULLs. */
  boolean hasNulls(Term term) {
    return term.columns().stream().anyMatch(field -> column(field).nullShare() > 0);
  }

  static RowCondition isNull(ColumnRef field) {
    return new RowCondition.InRegion(field.table(), new Region.IsNull(field.column()));
  }

  /** SQL's NOT of a test that is unknown when an operand is NULL. */
  RowCondition fails(RowCondition test, Term... operands) {
    return RowCondition.all(List.of(notNull(operands), test.negate()));
  }
}

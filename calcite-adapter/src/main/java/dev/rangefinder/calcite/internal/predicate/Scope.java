package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.calcite.internal.predicate.Term.Field;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.cell.ShapeProfile;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;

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

  ColumnStatistics column(Field field) {
    return tables.get(field.table()).statistics().column(field.column());
  }

  /** Whether all of a place's geometries are points. */
  boolean holdsPoints(int table, Place place) {
    return TableSummary.of(tables.get(table).statistics()).frame().holdsPoints(place);
  }

  /** What a place's geometries are like, if it has cells. */
  Optional<ShapeProfile> profile(int table, Place place) {
    return TableSummary.of(tables.get(table).statistics()).cells(place).map(Cells::profile);
  }

  /** The columns that a term reads, if it is NULL whenever one of them is. */
  public static List<Field> fieldsOf(Term term) {
    if (term instanceof Term.Shape shape) {
      return fieldsOf(shape.table(), shape.operand().place());
    } else if (term instanceof Term.Ordinate ordinate) {
      return fieldsOf(ordinate.table(), ordinate.operand().place());
    } else if (term instanceof Term.Distance distance) {
      return Stream.concat(fieldsOf(distance.from()).stream(), fieldsOf(distance.to()).stream())
          .toList();
    } else if (term instanceof Term.Mapped mapped) {
      return fieldsOf(mapped.inner());
    }
    return term instanceof Field field ? List.of(field) : List.of();
  }

  private static List<Field> fieldsOf(int table, Place place) {
    return place.columns().stream().map(column -> new Field(table, column)).toList();
  }

  /** The condition that none of some terms is NULL. Columns that had no NULL are left out. */
  Condition notNull(Term... terms) {
    List<Condition> parts = new ArrayList<>();
    for (Term term : terms) {
      parts.add(Condition.of(!term.equals(Term.Constant.NULL)));
      for (Field field : fieldsOf(term)) {
        if (column(field).nullShare() > 0) {
          parts.add(isNull(field).negate());
        }
      }
    }
    return Condition.all(parts);
  }

  /** Whether a term reads a column that has NULLs. */
  boolean hasNulls(Term term) {
    return fieldsOf(term).stream().anyMatch(field -> column(field).nullShare() > 0);
  }

  static Condition isNull(Field field) {
    return new Condition.Local(field.table(), new Region.IsNull(field.column()));
  }

  /** SQL's NOT of a test that is unknown when an operand is NULL. */
  Condition fails(Condition test, Term... operands) {
    return Condition.all(List.of(notNull(operands), test.negate()));
  }
}

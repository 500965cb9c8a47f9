package dev.rangefinder.calcite.internal.predicate;

import dev.rangefinder.internal.join.JoinGraph.Operand;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What an expression is, in terms of the columns of analysed tables, which are numbered. */
public sealed interface Term {

  /** Returns the same term over tables that are numbered anew. */
  default Term renumber(IntUnaryOperator tables) {
    if (this instanceof Field field) {
      return new Field(tables.applyAsInt(field.table), field.column);
    } else if (this instanceof Shape shape) {
      return new Shape(tables.applyAsInt(shape.table), shape.operand, shape.drift);
    } else if (this instanceof Ordinate ordinate) {
      return new Ordinate(tables.applyAsInt(ordinate.table), ordinate.operand, ordinate.isX);
    } else if (this instanceof Distance distance) {
      return new Distance(distance.from.renumber(tables), distance.to.renumber(tables));
    } else if (this instanceof Mapped mapped) {
      return new Mapped(mapped.inner.renumber(tables), mapped.step);
    } else if (this instanceof Formula formula) {
      List<Term> operands = formula.operands.stream().map(term -> term.renumber(tables)).toList();
      return new Formula(tables.applyAsInt(formula.table), formula.function, operands);
    }
    return this;
  }

  /** A known value: a {@link BigDecimal} (also for times and booleans), text, geometry or null. */
  record Constant(@Nullable Object value) implements Term {
    /** SQL's NULL. */
    public static final Constant NULL = new Constant(null);
  }

  /** One of the values of a column of {@code VALUES}, which is how long IN lists arrive. */
  record Listed(List<Constant> values) implements Term {}

  /** A value that is fixed only when the plan runs. */
  record Parameter(String name) implements Term {}

  /** A column. */
  record Field(int table, int column) implements Term {}

  /** A geometry made from a row's place. It may lie as far as {@code drift} from its operand. */
  record Shape(int table, Operand operand, double drift) implements Term {}

  /** The x or y of a geometry, which is NULL unless that is a point. */
  record Ordinate(int table, Operand operand, boolean isX) implements Term {}

  /** The distance between two geometries. */
  record Distance(Term from, Term to) implements Term {}

  /** Arithmetic on a number or a time. */
  record Mapped(Term inner, Step step) implements Term {}

  /** A value computed from the table beneath an analysed view, but none of the view's columns. */
  record Formula(int table, String function, List<Term> operands) implements Term {}

  /** Anything else. */
  record Unknown(Gap gap, boolean isNullable) implements Term {}
}

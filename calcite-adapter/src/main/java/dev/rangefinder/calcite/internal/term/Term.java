package dev.rangefinder.calcite.internal.term;

import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The value of an expression, traced back to the columns of analysed tables. A table is named by
 * its index in the selection.
 */
public sealed interface Term {

  /** Returns the same term over tables that are numbered anew. */
  default Term renumber(IntUnaryOperator tables) {
    if (this instanceof ColumnRef field) {
      return new ColumnRef(tables.applyAsInt(field.table), field.column);
    } else if (this instanceof RowGeometry shape) {
      return new RowGeometry(
          tables.applyAsInt(shape.table), shape.operand, shape.drift, shape.srid);
    } else if (this instanceof Ordinate ordinate) {
      return new Ordinate(tables.applyAsInt(ordinate.table), ordinate.operand, ordinate.isX);
    } else if (this instanceof Distance distance) {
      return new Distance(
          distance.from.renumber(tables), distance.to.renumber(tables), distance.isOnGlobe);
    } else if (this instanceof Arithmetic arithmetic) {
      return new Arithmetic(arithmetic.inner.renumber(tables), arithmetic.step);
    } else if (this instanceof Computed computed) {
      return new Computed(computed.expression.renumber(tables), computed.term.renumber(tables));
    } else if (this instanceof Formula formula) {
      List<Term> operands = formula.operands.stream().map(term -> term.renumber(tables)).toList();
      return new Formula(tables.applyAsInt(formula.table), formula.function, operands);
    }
    return this;
  }

  /** The columns that it reads, if it is NULL whenever one of them is. Otherwise none. */
  default List<ColumnRef> columns() {
    if (this instanceof RowGeometry shape) {
      return columnsOf(shape.table, shape.operand);
    } else if (this instanceof Ordinate ordinate) {
      return columnsOf(ordinate.table, ordinate.operand);
    } else if (this instanceof Distance distance) {
      return Stream.concat(distance.from.columns().stream(), distance.to.columns().stream())
          .toList();
    } else if (this instanceof Arithmetic arithmetic) {
      return arithmetic.inner.columns();
    }
    return this instanceof ColumnRef column ? List.of(column) : List.of();
  }

  private static List<ColumnRef> columnsOf(int table, Operand operand) {
    return operand.place().columns().stream().map(column -> new ColumnRef(table, column)).toList();
  }

  /** A known value: a {@link BigDecimal} (also for times and booleans), text, geometry or null. */
  record Constant(@Nullable Object value) implements Term {
    /** SQL's NULL. */
    public static final Constant NULL = new Constant(null);
  }

  /** One of the values of a column of {@code VALUES}, which is how long IN lists arrive. */
  record ValueList(List<Constant> values) implements Term {}

  /** A value that is fixed only when the plan runs. */
  record Parameter(String name) implements Term {}

  /** A column. */
  record ColumnRef(int table, int column) implements Term {}

  /**
   * A geometry made from a row's place. Statistics describe its {@code operand}, from which it may
   * lie as far as {@code drift}, as after ST_Simplify. The {@code srid} is 0 unless the query gives
   * one.
   */
  record RowGeometry(int table, Operand operand, double drift, int srid) implements Term {
    /** One whose SRID the query does not give. */
    public RowGeometry(int table, Operand operand, double drift) {
      this(table, operand, drift, 0);
    }
  }

  /** The x or y of a geometry, which is NULL unless that is a point. */
  record Ordinate(int table, Operand operand, boolean isX) implements Term {}

  /** The distance between two geometries, in the plane or in metres on the globe. */
  record Distance(Term from, Term to, boolean isOnGlobe) implements Term {}

  /** Arithmetic on a number or a time. */
  record Arithmetic(Term inner, ArithmeticStep step) implements Term {}

  /** A value computed from the table beneath an analysed view, but none of the view's columns. */
  record Formula(int table, String function, List<Term> operands) implements Term {}

  /**
   * A field whose value can be computed from sampled rows.
   *
   * @param term what else is known of it
   */
  record Computed(RowExpression expression, Term term) implements Term {}

  /**
   * A row's number within its partition, among so many rows in so many partitions.
   *
   * @param ties how many rows share a number, on average
   */
  record Rank(double rows, double partitions, boolean areEven, double ties) implements Term {
    /**
     * The share of the rows whose number is at most a bound. Uneven sizes are taken to be
     * geometric.
     */
    public double shareUpTo(double bound) {
      double most = ties * Math.ceil(Math.max(0, Math.floor(bound)) / ties);
      return areEven || rows <= partitions
          ? Math.min(1, most * partitions / rows)
          : 1 - Math.pow(1 - partitions / rows, most);
    }
  }

  /** Anything else. */
  record Unknown(GuessCause cause, boolean isNullable) implements Term {
    /** A computed value that may be NULL, and of which nothing else is known. */
    public static final Term UNKNOWN = new Unknown(GuessCause.COMPUTED, true);
  }
}

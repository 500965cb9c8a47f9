package dev.rangefinder.calcite.internal.predicate;

import com.google.common.base.Ascii;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.ArithmeticStep;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Terms;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.join.JoinGraph;
import dev.rangefinder.internal.summary.CoordinateColumn;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * The test {@code low <= high + slack} on values of two tables. If they are coordinates or bounds,
 * a spatial condition between the tables may imply it.
 */
public record CoordinateOrder(ComparedValue low, ComparedValue high, double slack) {
  /** A slack may fall short of an edge's distance by this share, which rounding explains. */
  private static final double ROUNDING = 1e-9;

  /**
   * Reads a comparison such as {@code a.x <= b.x + 1} as one such test, and {@code ABS(a.x - b.x)
   * <= 1} as two. Any other form gives none.
   */
  static List<CoordinateOrder> of(RexNode node, Scope scope) {
    boolean isLess = node.isA(SqlKind.LESS_THAN) || node.isA(SqlKind.LESS_THAN_OR_EQUAL);
    if (!isLess && !node.isA(SqlKind.GREATER_THAN) && !node.isA(SqlKind.GREATER_THAN_OR_EQUAL)) {
      return List.of();
    }
    RexNode lower = ((RexCall) node).getOperands().get(isLess ? 0 : 1);
    RexNode upper = ((RexCall) node).getOperands().get(isLess ? 1 : 0);
    boolean isAbsolute = lower instanceof RexCall call && nameOf(call).equals("ABS");
    List<CoordinateOrder> orders = new ArrayList<>();
    for (int sign : isAbsolute ? new int[] {1, -1} : new int[] {1}) {
      LinearSum sum = new LinearSum(scope);
      if (!sum.add(isAbsolute ? ((RexCall) lower).getOperands().get(0) : lower, sign, 0)
          || !sum.add(upper, -1, 0)
          || sum.added.size() != 1
          || sum.subtracted.size() != 1) {
        return List.of();
      }
      orders.add(new CoordinateOrder(sum.added.get(0), sum.subtracted.get(0), -sum.constant));
    }
    return orders;
  }

  private static String nameOf(RexCall call) {
    return Ascii.toUpperCase(call.getOperator().getName());
  }

  /** The same test as a bound, if it is on plain numbers or times of two tables. */
  Optional<JoinGraph.Bound> asBound(Scope scope, boolean isStrict) {
    return low.table != high.table && low.isNumber(scope) && high.isNumber(scope)
        ? Optional.of(
            new JoinGraph.Bound(
                new TableColumn(low.table, low.column),
                new TableColumn(high.table, high.column),
                slack,
                isStrict))
        : Optional.empty();
  }

  CoordinateOrder renumber(IntUnaryOperator tables) {
    return new CoordinateOrder(low.renumber(tables), high.renumber(tables), slack);
  }

  /** Whether it holds for every combination of rows that some edges join. */
  public boolean followsFrom(List<AnalyzedTable> tables, List<JoinGraph.Edge> edges) {
    return JoinGraph.spatialFrom(edges, low.table).stream()
        .filter(edge -> edge.right() == high.table)
        .anyMatch(edge -> followsFrom(tables, edge));
  }

  private boolean followsFrom(List<AnalyzedTable> tables, JoinGraph.Spatial edge) {
    CoordinateColumn a = low.in(tables, edge.leftOperand().place()).orElse(null);
    CoordinateColumn b = high.in(tables, edge.rightOperand().place()).orElse(null);
    if (a == null || b == null || a.isX() != b.isX()) {
      return false;
    }
    // All of a shape lies between the sides of one that holds it.
    SpatialRelation relation = edge.isPlain() ? edge.relation() : SpatialRelation.INTERSECTS;
    boolean areEqual = relation == SpatialRelation.EQUALS;
    boolean isLowInside = areEqual || relation == SpatialRelation.WITHIN;
    boolean isHighInside = areEqual || relation == SpatialRelation.CONTAINS;
    return slack >= (1 - ROUNDING) * edge.reach(a.isX())
        && ((a.isLeast() && (b.isGreatest() || isHighInside)) || (b.isGreatest() && isLowInside));
  }

  /**
   * A numeric column, or a coordinate that is computed from a geometry column.
   *
   * @param computed which coordinate; null for a numeric column
   */
  public record ComparedValue(int table, int column, @Nullable CoordinateColumn computed) {
    private boolean isNumber(Scope scope) {
      ColumnType type = scope.column(new Term.ColumnRef(table, column)).column().type();
      return computed == null
          && type.isOrdered()
          && type != ColumnType.TEXT
          && type != ColumnType.BOOLEAN;
    }

    private ComparedValue renumber(IntUnaryOperator tables) {
      return new ComparedValue(tables.applyAsInt(table), column, computed);
    }

    private Optional<CoordinateColumn> in(List<AnalyzedTable> tables, Place place) {
      TableSummary summary = TableSummary.of(tables.get(table).statistics());
      return computed == null
          ? summary.coordinateColumn(place, column)
          : Optional.of(computed).filter(any -> summary.resolve(place).equals(Place.of(column)));
    }
  }

  /** Values and constants that are added up. */
  private static final class LinearSum {
    private final Scope scope;
    private final List<ComparedValue> added = new ArrayList<>();
    private final List<ComparedValue> subtracted = new ArrayList<>();
    private double constant;

    LinearSum(Scope scope) {
      this.scope = scope;
    }

    /** Returns whether the expression is such a sum. */
    boolean add(RexNode node, int sign, int depth) {
      Term term = scope.term(node);
      if (!(term instanceof Term.Unknown) || !(node instanceof RexCall call)) {
        return add(term, sign);
      } else if (depth > Terms.MAX_DEPTH || call.getOperands().isEmpty()) {
        return false;
      }
      List<RexNode> operands = call.getOperands();
      RexNode first = operands.get(0);
      String name = nameOf(call);
      return switch (name + "/" + operands.size()) {
        case "+/2" -> add(first, sign, depth + 1) && add(operands.get(1), sign, depth + 1);
        case "-/2" -> add(first, sign, depth + 1) && add(operands.get(1), -sign, depth + 1);
        case "CAST/1" ->
            SqlTypeUtil.isApproximateNumeric(call.getType()) && add(first, sign, depth + 1);
        case "ST_XMIN/1", "ST_XMAX/1", "ST_YMIN/1", "ST_YMAX/1" -> {
          boolean isLeast = name.endsWith("MIN");
          CoordinateColumn side = new CoordinateColumn(name.startsWith("ST_X"), isLeast, !isLeast);
          yield scope.term(first) instanceof Term.ColumnRef field
              && add(new ComparedValue(field.table(), field.column(), side), sign);
        }
        default -> false;
      };
    }

    private boolean add(Term term, int sign) {
      Optional<BigDecimal> number = Terms.number(term);
      if (number.isPresent()) {
        constant += sign * number.get().doubleValue();
        return true;
      } else if (term instanceof Term.Arithmetic arithmetic
          && arithmetic.step().operation() == ArithmeticStep.Operation.PLUS) {
        constant += sign * arithmetic.step().operand().doubleValue();
        return add(arithmetic.inner(), sign);
      } else if (term instanceof Term.Ordinate ordinate
          && ordinate.operand().place() instanceof Place.Shape shape) {
        boolean isPoint = ordinate.operand().transform().equals(Transform.NONE);
        CoordinateColumn coordinate = new CoordinateColumn(ordinate.isX(), isPoint, isPoint);
        return add(new ComparedValue(ordinate.table(), shape.column(), coordinate), sign);
      }
      return term instanceof Term.ColumnRef field
          && add(new ComparedValue(field.table(), field.column(), null), sign);
    }

    private boolean add(ComparedValue value, int sign) {
      return (sign > 0 ? added : subtracted).add(value);
    }
  }
}

package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.ImmutableSet;
import dev.rangefinder.calcite.internal.predicate.Term.Constant;
import dev.rangefinder.calcite.internal.predicate.Term.Field;
import dev.rangefinder.calcite.internal.predicate.Term.Shape;
import dev.rangefinder.internal.cell.Transform;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads calls of spatial functions as {@link Term}s. */
final class SpatialTerms {
  /** Functions whose result covers what their first argument does. */
  private static final ImmutableSet<String> IN_PLACE =
      ImmutableSet.of(
          "ST_SETSRID",
          "ST_FORCE2D",
          "ST_FORCE3D",
          "ST_MAKEVALID",
          "ST_NORMALIZE",
          "ST_REVERSE",
          "ST_DENSIFY");

  /** A buffer with this many segments to a quarter has 97% of the area of a round one. */
  private static final int ROUND_SEGMENTS = 4;

  private SpatialTerms() {}

  /** Returns the result of the function whose name in capitals is given, or null if unknown. */
  static @Nullable Term of(String name, List<Term> operands) {
    if (operands.isEmpty()) {
      return null;
    } else if (operands.contains(Constant.NULL)) {
      return Constant.NULL;
    } else if (operands.stream().allMatch(Constant.class::isInstance)) {
      List<@Nullable Object> values = new ArrayList<>();
      operands.forEach(constant -> values.add(((Constant) constant).value()));
      Object value = Constants.callSpatial(name, values);
      return value == null ? null : Terms.constant(value);
    } else if (IN_PLACE.contains(name)) {
      return operands.get(0);
    } else if (name.equals("ST_DISTANCE") && operands.size() == 2) {
      return new Term.Distance(operands.get(0), operands.get(1));
    } else if (name.equals("ST_POINT") || name.equals("ST_MAKEPOINT")) {
      return operands.size() > 1 ? point(operands.get(0), operands.get(1)) : null;
    }
    Shape shape = shape(operands.get(0));
    return shape == null ? null : ofShape(name, shape, operands);
  }

  /** Reads a term of type GEOMETRY as a shape of a row, or returns null. */
  static @Nullable Shape shape(Term term) {
    if (term instanceof Field field) {
      return plain(field.table(), Place.of(field.column()));
    }
    return term instanceof Shape shape ? shape : null;
  }

  private static @Nullable Term ofShape(String name, Shape shape, List<Term> operands) {
    Transform transform = shape.operand().transform();
    double first = argument(operands, 1, 0);
    double second = argument(operands, 2, first);
    return switch (name) {
      case "ST_X", "ST_Y" -> ordinate(shape, name.equals("ST_X"));
      case "ST_ENVELOPE", "ST_EXTENT" -> changed(shape, transform.expand(0, 0), 0);
      case "ST_EXPAND" ->
          Double.isNaN(first + second) ? null : changed(shape, transform.expand(first, second), 0);
      case "ST_BUFFER" -> {
        boolean isRound =
            operands.size() < 4 && argument(operands, 2, ROUND_SEGMENTS) >= ROUND_SEGMENTS;
        yield Double.isNaN(first)
            ? null
            : changed(shape, transform.buffer(first), isRound ? 0 : Double.POSITIVE_INFINITY);
      }
      case "ST_CENTROID", "ST_POINTONSURFACE" -> changed(shape, transform.centroid(), 0);
      case "ST_SIMPLIFY",
          "ST_SIMPLIFYPRESERVETOPOLOGY",
          "ST_REMOVEREPEATEDPOINTS",
          "ST_REDUCEPRECISION" ->
          changed(
              shape, transform, Double.isNaN(first) ? Double.POSITIVE_INFINITY : Math.abs(first));
      default -> null;
    };
  }

  /** An argument's value, which is NaN unless it is a constant number. */
  private static double argument(List<Term> operands, int index, double ifAbsent) {
    if (index >= operands.size()) {
      return ifAbsent;
    }
    BigDecimal number = Terms.number(operands.get(index));
    return number == null ? Double.NaN : number.doubleValue();
  }

  private static Shape changed(Shape shape, Transform transform, double drift) {
    return new Shape(
        shape.table(), new Operand(shape.operand().place(), transform), shape.drift() + drift);
  }

  private static @Nullable Term ordinate(Shape shape, boolean isX) {
    Operand operand = shape.operand();
    if (operand.place() instanceof Place.Coordinates point
        && operand.transform().givesPoints(true)) {
      return shape.drift() > 0 ? null : new Field(shape.table(), isX ? point.x() : point.y());
    }
    return shape.drift() > 0 ? null : new Term.Ordinate(shape.table(), operand, isX);
  }

  private static @Nullable Term point(Term east, Term north) {
    return east instanceof Field x && north instanceof Field y && x.table() == y.table()
        ? plain(x.table(), Place.of(x.column(), y.column()))
        : null;
  }

  private static Shape plain(int table, Place place) {
    return new Shape(table, new Operand(place), 0);
  }
}

package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.ImmutableSet;
import dev.rangefinder.calcite.internal.predicate.Term.Constant;
import dev.rangefinder.calcite.internal.predicate.Term.Field;
import dev.rangefinder.calcite.internal.predicate.Term.Shape;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads calls of spatial functions as {@link Term}s. */
final class SpatialTerms {
  /** Functions whose result lies where their first argument does, near enough for an estimate. */
  private static final ImmutableSet<String> IN_PLACE =
      ImmutableSet.of(
          "ST_SETSRID",
          "ST_FORCE2D",
          "ST_FORCE3D",
          "ST_MAKEVALID",
          "ST_NORMALIZE",
          "ST_REVERSE",
          "ST_DENSIFY",
          "ST_SIMPLIFY",
          "ST_SIMPLIFYPRESERVETOPOLOGY",
          "ST_REMOVEREPEATEDPOINTS",
          "ST_REDUCEPRECISION");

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
    BigDecimal margin = operands.size() > 1 ? Terms.number(operands.get(1)) : null;
    boolean grows = margin != null && margin.signum() >= 0;
    double by = margin == null ? 0 : margin.doubleValue();
    Operand operand = shape.operand();
    return switch (name) {
      case "ST_X", "ST_Y" -> ordinate(shape, name.equals("ST_X"));
      case "ST_ENVELOPE", "ST_EXTENT" -> grown(shape, true, 0);
      case "ST_EXPAND" -> grows ? grown(shape, true, by) : null;
      case "ST_BUFFER" -> grows ? grown(shape, operand.envelope(), by) : null;
      case "ST_CENTROID", "ST_POINTONSURFACE" ->
          new Shape(shape.table(), new Operand(operand.place(), false, 0), true);
      default -> null;
    };
  }

  private static Shape grown(Shape shape, boolean envelope, double by) {
    Operand operand = shape.operand();
    return new Shape(
        shape.table(), new Operand(operand.place(), envelope, operand.buffer() + by), false);
  }

  private static Term ordinate(Shape shape, boolean isX) {
    Place place = shape.operand().place();
    return place instanceof Place.Coordinates point
        ? new Field(shape.table(), isX ? point.x() : point.y())
        : new Term.Ordinate(shape.table(), place, isX);
  }

  private static @Nullable Term point(Term east, Term north) {
    return east instanceof Field x && north instanceof Field y && x.table() == y.table()
        ? plain(x.table(), Place.of(x.column(), y.column()))
        : null;
  }

  private static Shape plain(int table, Place place) {
    return new Shape(table, new Operand(place, false, 0), false);
  }
}

package dev.rangefinder.calcite.internal.term;

import static dev.rangefinder.calcite.internal.term.Term.Unknown.UNKNOWN;

import com.google.common.collect.ImmutableSet;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.term.Term.ColumnRef;
import dev.rangefinder.calcite.internal.term.Term.Constant;
import dev.rangefinder.calcite.internal.term.Term.RowGeometry;
import dev.rangefinder.internal.join.JoinGraph.Operand;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads calls of spatial functions as {@link Term}s. */
public final class SpatialTerms {
  /** Functions whose result covers the same ground as their first argument. */
  private static final ImmutableSet<String> SAME_EXTENT =
      ImmutableSet.of(
          "ST_FORCE2D", "ST_FORCE3D", "ST_MAKEVALID", "ST_NORMALIZE", "ST_REVERSE", "ST_DENSIFY");

  /** A buffer with this many segments to a quarter has 97% of the area of a round one. */
  private static final int ROUND_SEGMENTS = 4;

  private SpatialTerms() {}

  /** Returns the result of the function whose name in capitals is given. */
  static Term of(String name, List<Term> operands, List<AnalyzedTable> tables) {
    if (operands.isEmpty()) {
      return UNKNOWN;
    } else if (operands.contains(Constant.NULL)) {
      return Constant.NULL;
    } else if (operands.stream().allMatch(Constant.class::isInstance)) {
      List<@Nullable Object> values = new ArrayList<>();
      operands.forEach(constant -> values.add(((Constant) constant).value()));
      Object value = Constants.callSpatial(name, values);
      return value == null ? UNKNOWN : Terms.constant(value);
    } else if (SAME_EXTENT.contains(name)) {
      return operands.get(0);
    } else if (name.equals("ST_SETSRID") || name.equals("ST_TRANSFORM")) {
      return inSystem(operands, name.equals("ST_TRANSFORM"), tables);
    } else if (name.matches("ST_DISTANCE(SPHERE)?") && operands.size() == 2) {
      return new Term.Distance(operands.get(0), operands.get(1), name.endsWith("SPHERE"));
    } else if (name.equals("ST_POINT") || name.equals("ST_MAKEPOINT")) {
      return operands.size() > 1 ? point(operands.get(0), operands.get(1)) : UNKNOWN;
    }
    return shape(operands.get(0)).map(shape -> ofShape(name, shape, operands)).orElse(UNKNOWN);
  }

  /** Reads a term of type GEOMETRY as a geometry of a row, if it is one. */
  public static Optional<RowGeometry> shape(Term term) {
    if (term instanceof ColumnRef field) {
      return Optional.of(plain(field.table(), Place.of(field.column())));
    }
    return term instanceof RowGeometry shape ? Optional.of(shape) : Optional.empty();
  }

  private static Term inSystem(List<Term> operands, boolean moves, List<AnalyzedTable> tables) {
    RowGeometry shape = shape(operands.get(0)).orElse(null);
    int srid = argument(operands, 1, 0).orElse(0.0).intValue();
    if (shape == null || srid == 0) {
      return moves ? UNKNOWN : operands.get(0);
    } else if (!moves) {
      return new RowGeometry(shape.table(), shape.operand(), shape.drift(), srid);
    }
    // A drift is in the old system's units.
    return SystemChange.of(shape, srid, tables)
        .filter(any -> shape.drift() == 0)
        .map(
            change ->
                new Operand(shape.operand().place(), shape.operand().transform().project(change)))
        .<Term>map(operand -> new RowGeometry(shape.table(), operand, 0, srid))
        .orElse(UNKNOWN);
  }

  private static Term ofShape(String name, RowGeometry shape, List<Term> operands) {
    Transform transform = shape.operand().transform();
    Optional<Double> first = argument(operands, 1, 0);
    return switch (name) {
      case "ST_X", "ST_Y" -> ordinate(shape, name.equals("ST_X"));
      case "ST_ENVELOPE", "ST_EXTENT" -> changed(shape, transform.expand(0, 0), 0);
      case "ST_EXPAND" ->
          first
              .flatMap(
                  x -> argument(operands, 2, x).map(y -> changed(shape, transform.expand(x, y), 0)))
              .orElse(UNKNOWN);
      case "ST_BUFFER" -> {
        boolean isRound =
            operands.size() < 4
                && argument(operands, 2, ROUND_SEGMENTS).orElse(0.0) >= ROUND_SEGMENTS;
        double drift = isRound ? 0 : Double.POSITIVE_INFINITY;
        yield first.map(radius -> changed(shape, transform.buffer(radius), drift)).orElse(UNKNOWN);
      }
      case "ST_CENTROID", "ST_POINTONSURFACE" -> changed(shape, transform.centroid(), 0);
      case "ST_SIMPLIFY",
          "ST_SIMPLIFYPRESERVETOPOLOGY",
          "ST_REMOVEREPEATEDPOINTS",
          "ST_REDUCEPRECISION" ->
          changed(shape, transform, first.map(Math::abs).orElse(Double.POSITIVE_INFINITY));
      default -> UNKNOWN;
    };
  }

  /** An argument's value, if it is a constant number or is left out. */
  private static Optional<Double> argument(List<Term> operands, int index, double ifAbsent) {
    return index < operands.size()
        ? Terms.number(operands.get(index)).map(BigDecimal::doubleValue)
        : Optional.of(ifAbsent);
  }

  private static Term changed(RowGeometry shape, Transform transform, double drift) {
    return new RowGeometry(
        shape.table(),
        new Operand(shape.operand().place(), transform),
        shape.drift() + drift,
        shape.srid());
  }

  private static Term ordinate(RowGeometry shape, boolean isX) {
    Operand operand = shape.operand();
    if (operand.place() instanceof Place.Coordinates point
        && operand.transform().keepsPlane()
        && operand.transform().givesPoints(true)) {
      return shape.drift() > 0
          ? UNKNOWN
          : new ColumnRef(shape.table(), isX ? point.x() : point.y());
    }
    return shape.drift() > 0 ? UNKNOWN : new Term.Ordinate(shape.table(), operand, isX);
  }

  private static Term point(Term east, Term north) {
    return east instanceof ColumnRef x && north instanceof ColumnRef y && x.table() == y.table()
        ? plain(x.table(), Place.of(x.column(), y.column()))
        : UNKNOWN;
  }

  private static RowGeometry plain(int table, Place place) {
    return new RowGeometry(table, new Operand(place), 0);
  }
}

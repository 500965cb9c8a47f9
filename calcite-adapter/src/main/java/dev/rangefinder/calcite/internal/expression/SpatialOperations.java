package dev.rangefinder.calcite.internal.expression;

import com.google.common.base.Ascii;
import dev.rangefinder.calcite.internal.function.SpatialFunctions;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.internal.rows.Measures;
import dev.rangefinder.table.ColumnType;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexCall;
import org.locationtech.jts.geom.Geometry;

/** The spatial functions that a thinned geometry and its measures can answer. */
final class SpatialOperations {
  /** Calcite's own functions are called for these. None makes much more than it is given. */
  private static final Pattern CALLED =
      Pattern.compile(
          "ST_([XY](MIN|MAX)?|(MAKE)?POINT|MAKEENVELOPE|MAKELINE|(GEOM|POINT|LINE|POLY)FROM(TEXT|EWKT|WKT)|ENVELOPE|EXPAND|CENTROID|POINTONSURFACE|CONVEXHULL|TRANSLATE|FLIPCOORDINATES"
              + "|SRID|DIMENSION|ISEMPTY|DISTANCE(SPHERE)?|MAXDISTANCE|INTERSECTS|ENVELOPESINTERSECT|DISJOINT|CONTAINS|WITHIN|COVERS|COVEREDBY)");

  private SpatialOperations() {}

  static Optional<Operation> of(String name, RexCall call) {
    int operands = call.getOperands().size();
    Operation own =
        switch (name + "/" + operands) {
          case "ST_AREA/1" -> in -> Measures.of(in.shape(0)).area();
          case "ST_LENGTH/1" -> in -> Measures.of(in.shape(0)).length();
          case "ST_PERIMETER/1" ->
              in -> in.shape(0).getDimension() == 2 ? Measures.of(in.shape(0)).length() : 0.0;
          case "ST_NPOINTS/1", "ST_NUMPOINTS/1" -> in -> (long) Measures.of(in.shape(0)).vertices();
          case "ST_GEOMETRYTYPE/1" -> in -> Ascii.toUpperCase(Measures.of(in.shape(0)).type());
          case "ST_BUFFER/2" -> in -> in.shape(0).buffer(in.real(1));
          case "ST_SETSRID/2" ->
              in -> {
                Geometry copy = in.shape(0).copy();
                copy.setSRID(in.integer(1));
                return copy;
              };
          case "ST_TRANSFORM/2" -> in -> transform(in.shape(0), in.integer(1));
          case "ST_DWITHIN/3" ->
              new Operation.WithMargin(
                  in -> in.shape(0).distance(in.shape(1)) <= in.real(2),
                  in -> in.shape(0).distance(in.shape(1)) - in.real(2));
          default -> null;
        };
    return own != null || !CALLED.matcher(name).matches()
        ? Optional.ofNullable(own)
        : Constants.spatialFunctions(name).stream()
            .filter(
                method ->
                    method.getParameterCount() == operands
                        && Modifier.isStatic(method.getModifiers())
                        && IntStream.range(0, operands)
                            .allMatch(
                                i ->
                                    (method.getParameterTypes()[i] == Geometry.class)
                                        == (Columns.typeOf(call.getOperands().get(i).getType())
                                            == ColumnType.GEOMETRY)))
            .findFirst()
            .flatMap(method -> UserOperations.calling(method, null));
  }

  /** The original's measures change as its thinned shape's do. */
  private static Geometry transform(Geometry shape, int srid) {
    Geometry moved = SpatialFunctions.transform(shape, srid);
    if (shape.getUserData() instanceof Measures before && shape.getLength() > 0) {
      double area = shape.getArea() > 0 ? before.area() * moved.getArea() / shape.getArea() : 0;
      moved.setUserData(
          new Measures(
              before.type(),
              area,
              before.length() * moved.getLength() / shape.getLength(),
              before.vertices()));
    }
    return moved;
  }
}

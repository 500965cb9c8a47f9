package dev.rangefinder.flink.internal.planner;

import dev.rangefinder.calcite.host.SpatialCalls;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeName;

/** Reads functions with Apache Sedona's names as Calcite's spatial functions. */
final class SedonaFunctions {
  /** The functions that make a geometry of its text or bytes. */
  static final Set<String> PARSERS =
      Set.of(
          "ST_GEOMFROMWKT",
          "ST_GEOMFROMEWKT",
          "ST_GEOMFROMTEXT",
          "ST_GEOMETRYFROMTEXT",
          "ST_GEOMFROMWKB",
          "ST_GEOMFROMEWKB");

  /** Calcite's names, where Sedona's differ. */
  private static final Map<String, String> RENAMED =
      Map.of(
          "ST_POLYGONFROMENVELOPE", "ST_MakeEnvelope",
          "ST_GEOMETRYFROMTEXT", "ST_GeomFromText");

  /** By name, the place of a last argument that chooses the spheroid over the plane. */
  private static final Map<String, Integer> SPHEROID_FLAG = Map.of("ST_DWITHIN", 3, "ST_BUFFER", 2);

  private SedonaFunctions() {}

  static RexNode rewrite(RexCall call, RexBuilder builder) {
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    if (!name.startsWith("ST_")) {
      return call;
    }
    List<RexNode> operands = call.getOperands();
    if (PARSERS.contains(name)
        && call.getType().getSqlTypeName() == SqlTypeName.GEOMETRY
        && !operands.isEmpty()
        && RexUtil.removeCast(operands.get(0)) instanceof RexInputRef column) {
      // Statistics hold the geometries of such a column, and not its text.
      return new RexInputRef(column.getIndex(), call.getType());
    }
    int last = operands.size() - 1;
    if (last == SPHEROID_FLAG.getOrDefault(name, Integer.MAX_VALUE)
        && operands.get(last).isAlwaysFalse()) {
      operands = operands.subList(0, last);
    }
    return SpatialCalls.of(builder, call.getType(), RENAMED.getOrDefault(name, name), operands)
        .orElse(call);
  }
}

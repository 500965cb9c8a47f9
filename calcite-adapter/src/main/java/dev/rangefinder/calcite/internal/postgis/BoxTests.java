package dev.rangefinder.calcite.internal.postgis;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.locationtech.jts.geom.Envelope;

/**
 * Tests of a column against a box, for the database to run. They keep every row whose planar box
 * meets it, and a few more. To the estimates they are Calcite's {@code ST_EnvelopesIntersect}; in
 * SQL they are PostGIS's {@code &&}, which a GiST index serves and which ignores the SRID.
 *
 * <p>A test for a distance keeps the empty shapes too, since JTS puts them within any distance.
 */
public final class BoxTests {
  private static final String COLUMN = SqlTemplate.operand(0);
  private static final String PARAMETER = SqlTemplate.operand(1);

  /** The value of a parameter that keeps every row. */
  private static final String EVERYWHERE = "everywhere";

  /** Only the estimates read this box, and the test around it writes its own. */
  private static final SqlOperator BOX =
      new SqlTemplate("ST_MakeEnvelope", 4, SqlTypeName.GEOMETRY, "");

  /**
   * A line whose coordinates are NaN, in WKB. An index files an empty shape under such a box, but
   * finds nothing when asked for an empty shape itself.
   */
  private static final String NAN_LINE = "'000000000200000002" + "7FF8000000000000".repeat(4) + "'";

  private BoxTests() {}

  /** Returns the test against a constant box, or nothing if the box is not finite. */
  public static Optional<RexNode> meets(
      RexBuilder rexBuilder,
      PostgresColumn column,
      RexNode field,
      Envelope box,
      boolean isDistanceTest) {
    if (!column.isSpatial() || box.isNull() || !bounds(box).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    List<RexNode> bounds =
        bounds(box)
            .<RexNode>mapToObj(bound -> rexBuilder.makeApproxLiteral(BigDecimal.valueOf(bound)))
            .toList();
    String sql =
        sql(column, "'" + planar(box) + "'", "'" + geodetic(column, box) + "'", isDistanceTest);
    return Optional.of(rexBuilder.makeCall(test(sql), field, rexBuilder.makeCall(BOX, bounds)));
  }

  /** Returns the test against a VARCHAR parameter that will hold a {@link #parameterValue}. */
  public static RexNode meetsParameter(
      RexBuilder rexBuilder,
      PostgresColumn column,
      RexNode field,
      RexDynamicParam box,
      boolean isDistanceTest) {
    // PostgreSQL plans with the parameter's value, and so keeps only one branch.
    String sql =
        "CASE WHEN %s = '%s' THEN %s IS NOT NULL ELSE %s END"
            .formatted(
                PARAMETER, EVERYWHERE, COLUMN, sql(column, part(1), part(2), isDistanceTest));
    return rexBuilder.makeCall(test(sql), field, box);
  }

  /** Returns a box as a parameter. One that is not finite keeps every row that is not NULL. */
  public static Object parameterValue(PostgresColumn column, Envelope box) {
    if (box.isNull()) {
      return "POINT EMPTY;POINT EMPTY";
    }
    return bounds(box).allMatch(Double::isFinite)
        ? planar(box) + ";" + geodetic(column, box)
        : EVERYWHERE;
  }

  private static String part(int number) {
    return "pg_catalog.split_part(%s, ';', %s)".formatted(PARAMETER, number);
  }

  private static SqlOperator test(String sql) {
    return new SqlTemplate("ST_EnvelopesIntersect", 2, SqlTypeName.BOOLEAN, "(" + sql + ")");
  }

  private static String sql(
      PostgresColumn column, String planar, String geodetic, boolean isDistanceTest) {
    boolean isGeography = column.type() == PostgresType.GEOGRAPHY;
    String geometry = isGeography ? cast(column, COLUMN, "geometry") : COLUMN;
    String meets = compare(column, geometry, "&&", cast(column, planar, "geometry"));
    if (isDistanceTest && column.mayHaveSpGist()) {
      // Such an index would take on the test below, and miss the empty shapes.
      return "%s OR %s(%s)".formatted(meets, column.besideType("ST_IsEmpty"), geometry);
    } else if (isDistanceTest) {
      // The first finds the empty shapes in an index, and the second in a row. The index of a
      // geography has no way to find them.
      return String.join(
          " OR ",
          meets,
          compare(column, geometry, "~=", cast(column, NAN_LINE, "geometry")),
          compare(column, geometry, "~=", cast(column, "'POINT EMPTY'", "geometry")));
    }
    return isGeography
        ? compare(column, COLUMN, "&&", cast(column, geodetic, "geography")) + " AND " + meets
        : meets;
  }

  private static String compare(PostgresColumn column, String left, String operator, String right) {
    return "%s OPERATOR(%s) %s".formatted(left, column.besideType(operator), right);
  }

  private static String cast(PostgresColumn column, String value, String type) {
    return "CAST(%s AS %s)".formatted(value, column.besideType(type));
  }

  /** Returns the diagonal of a box. PostGIS keeps boxes as floats, and cuts them to that range. */
  private static String planar(Envelope box) {
    return "LINESTRING(%s %s,%s %s)"
        .formatted(
            bounds(box)
                .mapToObj(bound -> Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, bound)))
                .toArray());
  }

  private static String geodetic(PostgresColumn column, Envelope box) {
    return column.type() == PostgresType.GEOGRAPHY
        ? GeodeticBoxes.around(box, column.shapes().arePoints())
        : "";
  }

  private static DoubleStream bounds(Envelope box) {
    return DoubleStream.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
  }
}

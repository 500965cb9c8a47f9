package dev.rangefinder.calcite.internal.postgis;

import com.google.common.base.Splitter;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.locationtech.jts.geom.Envelope;

/**
 * Tests of a column against a box. To the estimates they are Calcite's {@code
 * ST_EnvelopesIntersect}; in SQL they are PostGIS's {@code &&}, which a GiST index serves and which
 * does not mind a difference of SRID.
 */
final class BoxTests {
  private static final SqlOperator BOX =
      function("ST_MakeEnvelope", 4, SqlTypeName.GEOMETRY, "ST_MakeEnvelope(0, 1, 2, 3)");
  private static final SqlOperator MEETS =
      function("ST_EnvelopesIntersect", 2, SqlTypeName.BOOLEAN, "(0 && 1)");
  private static final SqlOperator MEETS_OR_IS_EMPTY =
      function("ST_EnvelopesIntersect", 2, SqlTypeName.BOOLEAN, "(0 && 1 OR ST_IsEmpty(0))");

  private BoxTests() {}

  static RexNode meets(RexBuilder rexBuilder, RexNode column, Envelope box, boolean orIsEmpty) {
    List<RexNode> bounds =
        DoubleStream.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY())
            .<RexNode>mapToObj(bound -> rexBuilder.makeApproxLiteral(BigDecimal.valueOf(bound)))
            .toList();
    return rexBuilder.makeCall(
        orIsEmpty ? MEETS_OR_IS_EMPTY : MEETS, column, rexBuilder.makeCall(BOX, bounds));
  }

  /** One of Calcite's spatial functions, written as SQL in which a digit stands for an operand. */
  private static SqlOperator function(String name, int arity, SqlTypeName type, String sql) {
    Method method =
        Arrays.stream(SpatialTypeFunctions.class.getMethods())
            .filter(each -> each.getName().equals(name) && each.getParameterCount() == arity)
            .findFirst()
            .orElseThrow();
    return new SqlUserDefinedFunction(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(type).andThen(SqlTypeTransforms.TO_NULLABLE),
        InferTypes.FIRST_KNOWN,
        null,
        ScalarFunctionImpl.create(method)) {
      @Override
      public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
        for (String piece : Splitter.onPattern("(?=\\d)|(?<=\\d)").split(sql)) {
          if (Character.isDigit(piece.charAt(0))) {
            call.operand(Integer.parseInt(piece)).unparse(writer, 0, 0);
          } else {
            writer.literal(piece.strip());
          }
        }
      }
    };
  }
}

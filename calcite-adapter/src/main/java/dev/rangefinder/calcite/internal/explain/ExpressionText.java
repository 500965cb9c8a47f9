package dev.rangefinder.calcite.internal.explain;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.NlsString;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Writes an expression much as a user would have: columns by name, operators between their
 * operands, and long constants cut short.
 */
record ExpressionText(IntFunction<String> columnNames) {
  private static final int LONGEST_CONSTANT = 48;

  String of(RexNode node) {
    if (node instanceof RexInputRef column) {
      return columnNames.apply(column.getIndex());
    }
    if (node instanceof RexLiteral literal) {
      return constant(literal);
    }
    return node instanceof RexCall call ? call(call) : node.toString();
  }

  static String shortened(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
  }

  private String call(RexCall call) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.CAST)) {
      RexNode operand = operands.get(0);
      return SqlTypeUtil.sameNamedType(call.getType(), operand.getType())
              || (SqlTypeUtil.isApproximateNumeric(call.getType())
                  && SqlTypeUtil.isNumeric(operand.getType()))
          ? of(operand)
          : "CAST(" + of(operand) + " AS " + call.getType() + ")";
    }
    String name = operator.getName();
    if (operands.size() == 1 && call.isA(SqlKind.NOT)) {
      return name + " " + operand(operands.get(0), operator);
    }
    return switch (operator.getSyntax()) {
      case BINARY -> infix(operands, operator);
      case POSTFIX -> operand(operands.get(0), operator) + " " + name;
      default ->
          call.isA(SqlKind.LIKE) && operands.size() == 2
              ? infix(operands, operator)
              : operands.stream().map(this::of).collect(joining(", ", name + "(", ")"));
    };
  }

  private String infix(List<RexNode> operands, SqlOperator operator) {
    return operands.stream()
        .map(operand -> operand(operand, operator))
        .collect(joining(" " + operator.getName() + " "));
  }

  private String operand(RexNode operand, SqlOperator parent) {
    boolean looser =
        operand instanceof RexCall call
            && call.getOperator().getSyntax() == SqlSyntax.BINARY
            && call.getOperator().getLeftPrec() <= parent.getLeftPrec()
            && !(call.getKind() == SqlKind.AND && parent.getKind() == SqlKind.AND);
    return looser ? "(" + of(operand) + ")" : of(operand);
  }

  private static String constant(RexLiteral literal) {
    Object value = literal.getValue();
    if (value instanceof Geometry geometry) {
      return geometry.isRectangle()
          ? envelope(geometry.getEnvelopeInternal())
          : shortened(geometry.toText(), LONGEST_CONSTANT);
    }
    if (value instanceof NlsString text) {
      return "'" + shortened(text.getValue(), LONGEST_CONSTANT).replace("'", "''") + "'";
    }
    if (SqlTypeUtil.isNumeric(literal.getType()) && value instanceof Number number) {
      return number instanceof BigDecimal exact ? exact.toString() : number(number.doubleValue());
    }
    return shortened(literal.toString(), LONGEST_CONSTANT);
  }

  private static String envelope(Envelope box) {
    return "ST_MakeEnvelope(%s, %s, %s, %s)"
        .formatted(
            number(box.getMinX()),
            number(box.getMinY()),
            number(box.getMaxX()),
            number(box.getMaxY()));
  }

  private static String number(double value) {
    return Double.toString(value).replaceFirst("\\.0$", "");
  }
}

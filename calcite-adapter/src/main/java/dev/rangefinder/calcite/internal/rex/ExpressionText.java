package dev.rangefinder.calcite.internal.rex;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Sarg;

/**
 * Writes an expression much as a user would have: columns by name, operators between their
 * operands, and long constants cut short. Its work is bounded, however large the expression.
 */
public final class ExpressionText {
  /** The most characters in one line of a plan: two lines of a wide terminal. */
  public static final int LONGEST = 240;

  /** Each node adds some text, so what lies past this many would be cut off anyway. */
  private static final int MOST_NODES = LONGEST;

  private final IntFunction<String> columnNames;
  private int nodes;

  private ExpressionText(IntFunction<String> columnNames) {
    this.columnNames = columnNames;
  }

  /** Returns the text of an expression over columns with the given names. */
  public static String of(RexNode node, IntFunction<String> columnNames) {
    return shortened(new ExpressionText(columnNames).text(node), LONGEST);
  }

  /** Returns at most {@code length} characters of a text, ending in dots if it was longer. */
  public static String shortened(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
  }

  private String text(RexNode node) {
    if (++nodes > MOST_NODES) {
      return "...";
    } else if (node instanceof RexInputRef column) {
      return columnNames.apply(column.getIndex());
    } else if (node instanceof RexLiteral literal) {
      return ConstantText.of(literal);
    }
    return node instanceof RexCall call ? call(call) : node.toString();
  }

  private String call(RexCall call) {
    String name = call.getOperator().getName();
    List<RexNode> operands = call.getOperands();
    if (call instanceof RexSubQuery) {
      return (list(operands) + " " + name + " (SELECT ...)").strip();
    }
    return switch (call.getKind()) {
      case CAST ->
          isPlainCast(call)
              ? text(operands.get(0))
              : "CAST(" + text(operands.get(0)) + " AS " + call.getType() + ")";
      case SEARCH ->
          ConstantText.search(
              operand(operands.get(0), call),
              requireNonNull(((RexLiteral) operands.get(1)).getValueAs(Sarg.class)));
      case NOT -> "NOT " + operand(operands.get(0), call);
      case MINUS_PREFIX -> "-" + operand(operands.get(0), call);
      default -> {
        if (isInfix(call)) {
          yield operands.stream()
              .limit(MOST_NODES)
              .map(operand -> operand(operand, call))
              .collect(joining(" " + name + " "));
        }
        yield call.getOperator().getSyntax() == SqlSyntax.POSTFIX
            ? operand(operands.get(0), call) + " " + name
            : name + "(" + list(operands) + ")";
      }
    };
  }

  /** A cast that Calcite adds, and that changes no value. */
  private static boolean isPlainCast(RexCall cast) {
    RexNode operand = cast.getOperands().get(0);
    return SqlTypeUtil.sameNamedType(cast.getType(), operand.getType())
        || (SqlTypeUtil.isApproximateNumeric(cast.getType())
            && SqlTypeUtil.isNumeric(operand.getType()));
  }

  private static boolean isInfix(RexCall call) {
    return call.getOperator().getSyntax() == SqlSyntax.BINARY
        || (call.isA(SqlKind.LIKE) && call.getOperands().size() == 2);
  }

  private String list(List<RexNode> operands) {
    return operands.stream().limit(MOST_NODES).map(this::text).collect(joining(", "));
  }

  private String operand(RexNode operand, RexCall parent) {
    String text = text(operand);
    return needsBrackets(operand, parent.getOperator()) ? "(" + text + ")" : text;
  }

  private static boolean needsBrackets(RexNode operand, SqlOperator parent) {
    if (!(operand instanceof RexCall call)) {
      return false;
    } else if (call.isA(SqlKind.CAST)) {
      return isPlainCast(call) && needsBrackets(call.getOperands().get(0), parent);
    } else if (parent.getKind() == SqlKind.AND || parent.getKind() == SqlKind.OR) {
      return (call.isA(SqlKind.AND) || call.isA(SqlKind.OR)) && !call.isA(parent.getKind());
    }
    return call.isA(SqlKind.SEARCH)
        || (isInfix(call)
            && (parent.getSyntax() != SqlSyntax.BINARY
                || call.getOperator().getLeftPrec() <= parent.getLeftPrec()));
  }
}

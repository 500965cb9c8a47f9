package dev.rangefinder.calcite.internal.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Calcite parses a chain of n ORs or ANDs into a tree that is n deep, and then takes n² steps and n
 * frames of stack to validate and convert it. A balanced tree converts to the same expression.
 */
public final class AndOrBalancer {
  private static final Set<SqlKind> CHAINED = Set.of(SqlKind.AND, SqlKind.OR);

  /** Shorter chains cost little, and are left as they were written. */
  private static final int LONG_CHAIN = 64;

  private AndOrBalancer() {}

  /** Balances the long chains of a statement that is parsed but not yet validated, in place. */
  public static void balance(@Nullable SqlNode node) {
    if (node instanceof SqlNodeList list) {
      list.forEach(AndOrBalancer::balance);
    } else if (node instanceof SqlBasicCall call && call.isA(CHAINED)) {
      List<SqlNode> terms = terms(call);
      terms.forEach(AndOrBalancer::balance);
      if (terms.size() >= LONG_CHAIN) {
        SqlCall tree = (SqlCall) tree(call.getOperator(), terms);
        call.setOperand(0, tree.operand(0));
        call.setOperand(1, tree.operand(1));
      }
    } else if (node instanceof SqlCall call) {
      call.getOperandList().forEach(AndOrBalancer::balance);
    }
  }

  private static List<SqlNode> terms(SqlCall chain) {
    List<SqlNode> terms = new ArrayList<>();
    SqlNode rest = chain;
    while (rest instanceof SqlCall call && call.getKind() == chain.getKind()) {
      terms.add(call.operand(1));
      rest = call.operand(0);
    }
    terms.add(rest);
    Collections.reverse(terms);
    return terms;
  }

  private static SqlNode tree(SqlOperator operator, List<SqlNode> terms) {
    int half = terms.size() / 2;
    if (half == 0) {
      return terms.get(0);
    }
    List<SqlNode> halves =
        List.of(
            tree(operator, terms.subList(0, half)),
            tree(operator, terms.subList(half, terms.size())));
    return operator.createCall(SqlParserPos.sum(halves), halves);
  }
}

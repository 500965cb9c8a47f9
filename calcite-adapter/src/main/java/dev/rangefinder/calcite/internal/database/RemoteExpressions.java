package dev.rangefinder.calcite.internal.database;

import dev.rangefinder.calcite.internal.decimal.DecimalCasts;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.dialect.HsqldbSqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** Mends the expressions that Calcite would send to a database in a form that it misreads. */
public final class RemoteExpressions {
  private static final SqlOperator RANDOM =
      new SqlFunction(
          "RANDOM", SqlKind.OTHER_FUNCTION, null, null, null, SqlFunctionCategory.NUMERIC);

  private RemoteExpressions() {}

  /** Rewrites a node of a physical plan, if it runs in a database. */
  public static RelNode mend(RelNode node) {
    return node.getConvention() instanceof JdbcConvention database
        ? node.accept(Plans.onCalls(call -> mend(call, node.getCluster(), database.dialect)))
        : node;
  }

  /** Returns a call as a database of some dialect should get it. */
  public static RexNode mend(RexCall call, RelOptCluster cluster, SqlDialect dialect) {
    RexBuilder rexBuilder = cluster.getRexBuilder();
    if (DecimalCasts.isToUnbounded(call)) {
      // Most databases would round at a cast to a bare DECIMAL, and a decimal needs none.
      return rexBuilder.makeCall(
          call.getType(), SqlStdOperatorTable.UNARY_PLUS, call.getOperands());
    }
    if ((call.isA(SqlKind.AND) || call.isA(SqlKind.OR)) && dialect instanceof HsqldbSqlDialect) {
      // It refuses a NULL with no type, which Calcite writes for ANY and SOME.
      return call.clone(
          call.getType(),
          call.getOperands().stream()
              .map(
                  part ->
                      RexLiteral.isNullLiteral(part)
                          ? rexBuilder.makeAbstractCast(part.getType(), part, false)
                          : part)
              .toList());
    }
    boolean isPlainRand =
        call.getOperator().getName().equals("RAND") && call.getOperands().isEmpty();
    return isPlainRand && dialect instanceof PostgresqlSqlDialect
        ? rexBuilder.makeCall(call.getType(), RANDOM, List.of())
        : call;
  }
}

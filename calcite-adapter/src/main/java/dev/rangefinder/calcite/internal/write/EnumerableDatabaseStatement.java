package dev.rangefinder.calcite.internal.write;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlString;

/** Has a database run one whole write, with the parameters of the user's statement. */
final class EnumerableDatabaseStatement extends AbstractRelNode implements EnumerableRel {
  private final Transaction transaction;
  private final List<Integer> parameters;
  private final Map<Integer, SqlTypeName> types = new HashMap<>();

  EnumerableDatabaseStatement(TableModify write, SqlString sql) {
    super(write.getCluster(), write.getCluster().traitSetOf(EnumerableConvention.INSTANCE));
    this.rowType = write.getRowType();
    this.transaction =
        new Transaction(write.getTable().unwrapOrThrow(JdbcTable.class), sql.getSql());
    this.parameters = Objects.requireNonNullElse(sql.getDynamicParameters(), List.of());
    Plans.parts(write, RexDynamicParam.class)
        .forEach(each -> types.put(each.getIndex(), each.getType().getSqlTypeName()));
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("sql", transaction.sql().replace('\n', ' '));
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    PerExecution<DataContext> context = code.context();
    return code.result(prefer, given -> run(context.bind(given)));
  }

  private RowSource run(DataContext context) {
    return transaction.run(
        context,
        statement -> {
          for (int i = 0; i < parameters.size(); i++) {
            int index = parameters.get(i);
            ValueBinder.of(types.getOrDefault(index, SqlTypeName.ANY))
                .bind(statement, i + 1, context.get("?" + index));
          }
          return statement.executeUpdate();
        });
  }
}

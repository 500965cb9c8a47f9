package dev.rangefinder.calcite.internal.write;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.spill.RowSizes;
import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.TableModify;

/** Has a database run one statement for each row of the input, all in one transaction. */
final class EnumerableDatabaseBatch extends SingleRel implements EnumerableRel {
  /** The rows of one round trip, as {@link RowSizes} reckons them. */
  private static final long BATCH_BYTES = 1 << 20;

  private final TableModify write;
  private final Transaction transaction;
  private final List<ValueBinder> binders;
  private final boolean isByAddress;

  /** With {@code isByAddress} each run of the statement must change exactly one row. */
  EnumerableDatabaseBatch(
      TableModify write, RelNode rows, String sql, List<ValueBinder> binders, boolean isByAddress) {
    super(write.getCluster(), write.getCluster().traitSetOf(EnumerableConvention.INSTANCE), rows);
    this.rowType = write.getRowType();
    this.write = write;
    this.transaction = new Transaction(write.getTable().unwrapOrThrow(JdbcTable.class), sql);
    this.binders = binders;
    this.isByAddress = isByAddress;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableDatabaseBatch(
        write, sole(inputs), transaction.sql(), binders, isByAddress);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("sql", transaction.sql());
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    PerExecution<OperatorInput> input = code.input(0, false);
    PerExecution<DataContext> context = code.context();
    return code.result(
        prefer,
        given -> {
          try (RowSource rows = input.bind(given).open()) {
            // The first row comes only when the query has ended, and has given up its connections.
            Object[] first = rows.next();
            return first == null
                ? RowSource.of(0L)
                : transaction.run(context.bind(given), statement -> send(first, rows, statement));
          }
        });
  }

  private long send(Object[] first, RowSource rest, PreparedStatement statement)
      throws SQLException {
    long changed = 0;
    long bytes = 0;
    RowSizes sizes = RowSizes.apart();
    for (Object[] row = first; row != null; row = rest.next()) {
      if (bytes > BATCH_BYTES) {
        changed += execute(statement);
        bytes = 0;
      }
      for (int i = 0; i < binders.size(); i++) {
        binders.get(i).bind(statement, i + 1, row[i]);
      }
      statement.addBatch();
      bytes += sizes.add(row);
    }
    return changed + execute(statement);
  }

  private long execute(PreparedStatement statement) throws SQLException {
    long changed = 0;
    for (int count : statement.executeBatch()) {
      if (isByAddress && count != 1) {
        throw new SQLException(
            "a row changed after it was read, or may not be changed; nothing was changed");
      }
      changed += count == Statement.SUCCESS_NO_INFO ? 1 : count;
    }
    return changed;
  }
}

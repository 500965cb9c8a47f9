package dev.rangefinder.calcite.internal.write;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.plan.Plans;
import org.apache.calcite.adapter.enumerable.EnumerableTableModify;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.jspecify.annotations.Nullable;

/** Refuses the writes that Calcite's own operators would get wrong. */
public final class StockWrites {
  private StockWrites() {}

  /**
   * Returns a physical plan as it is.
   *
   * @throws UnsupportedOperationException if it would change the wrong rows, or cannot run
   */
  public static RelNode checked(RelNode plan) {
    for (RelNode node : Plans.nodes(plan)) {
      String fault = node instanceof TableModify write ? faultOf(write) : null;
      if (fault != null) {
        throw new UnsupportedOperationException(
            "nothing was changed: in this %s of %s, %s"
                .formatted(
                    ((TableModify) node).getOperation(),
                    String.join(".", requireNonNull(node.getTable()).getQualifiedName()),
                    fault));
      }
    }
    return plan;
  }

  private static @Nullable String faultOf(TableModify write) {
    boolean isCollection = write.getClass().equals(EnumerableTableModify.class);
    if (write.getTable().unwrap(JdbcTable.class) != null) {
      return isCollection || !isSentWhole(write)
          ? "Calcite cannot send the whole statement to the database; turn estimatesOnly off"
          : null;
    }
    return isCollection && (write.isUpdate() || write.isMerge())
        ? "the table is a Java collection, to which Calcite can only add and remove rows"
        : null;
  }

  /** Calcite keeps the WHERE clause of a change's input, and drops any join or inner query. */
  private static boolean isSentWhole(TableModify write) {
    RelNode rows =
        write.getInput() instanceof Project project ? project.getInput() : write.getInput();
    if (write.isMerge()) {
      return rows instanceof Join join
          && join.getJoinType() != JoinRelType.RIGHT
          && isTarget(join.getRight(), write)
          && !isTarget(join.getLeft(), write);
    }
    return write.isInsert()
        || (rows instanceof Values values && Values.isEmpty(values))
        || isTarget(rows instanceof Filter ? rows.getInput(0) : rows, write);
  }

  private static boolean isTarget(RelNode node, TableModify write) {
    return node instanceof TableScan scan
        && scan.getTable().getQualifiedName().equals(write.getTable().getQualifiedName());
  }
}

package dev.rangefinder.calcite.internal.write;

import com.google.common.collect.ImmutableList;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.enumerable.EnumerableValues;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlString;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.Util;

/**
 * Plans a write to a JDBC table. If the database can run all of it, it gets one statement, with the
 * sub-queries as they were written. Otherwise the rows are computed here, and written in one
 * transaction.
 *
 * <p>Calcite first turns sub-queries into joins, and then sends only the WHERE clause of the
 * result.
 */
public final class DatabaseWrites {
  private final TableModify write;
  private final JdbcTable table;
  private final Predicate<String> isColumnGiven;

  /** Takes a logical write, and a test for the columns that it names if it is an INSERT. */
  public DatabaseWrites(TableModify write, Predicate<String> isColumnGiven) {
    this.write = write;
    this.table = write.getTable().unwrapOrThrow(JdbcTable.class);
    this.isColumnGiven = isColumnGiven;
  }

  /**
   * Returns the physical plan.
   *
   * @param planQuery gives the plan of a query, which must end before its first row is read
   * @throws UnsupportedOperationException if the write cannot be done safely
   */
  public RelNode plan(UnaryOperator<RelNode> planQuery) {
    RelNode input = write.isInsert() ? givenColumns() : write.getInput();
    RelNode source = input;
    while (source instanceof Project || source instanceof Filter) {
      source = source.getInput(0);
    }
    if (!write.isInsert() && source instanceof Values values && Values.isEmpty(values)) {
      // Calcite has seen that the condition never holds, and has dropped the table.
      RexLiteral none = write.getCluster().getRexBuilder().makeBigintLiteral(BigDecimal.ZERO);
      return EnumerableValues.create(
          write.getCluster(), write.getRowType(), ImmutableList.of(ImmutableList.of(none)));
    }
    String obstacle = obstacleIn(input).orElse(null);
    if (obstacle == null) {
      SqlString sql = WriteSql.of(write, input, isColumnGiven).orElse(null);
      if (sql != null) {
        return new EnumerableDatabaseStatement(write, sql);
      }
      obstacle = "has a form that cannot be sent to the database as one statement";
    }
    RowWrites rows = new RowWrites(write, planQuery);
    return write.isInsert() ? rows.insert(input) : rows.change(obstacle);
  }

  /**
   * Calcite gives NULL for a column that an INSERT leaves out, where the database has a default.
   */
  private RelNode givenColumns() {
    RelNode input = write.getInput();
    List<String> names = write.getTable().getRowType().getFieldNames();
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(write.getCluster(), null).push(input);
    List<Integer> given =
        IntStream.range(0, names.size())
            .filter(column -> isColumnGiven.test(names.get(column)) || !isNull(input, column))
            .boxed()
            .toList();
    List<Integer> kept = given.isEmpty() ? List.of(0) : given;
    return builder.project(builder.fields(kept), Util.select(names, kept), true).build();
  }

  private static boolean isNull(RelNode rows, int column) {
    if (rows instanceof Project project) {
      RexNode value = project.getProjects().get(column);
      return value instanceof RexInputRef field
          ? isNull(project.getInput(), field.getIndex())
          : RexUtil.isNullLiteral(value, true);
    } else if (rows instanceof Union) {
      return rows.getInputs().stream().allMatch(input -> isNull(input, column));
    }
    return rows instanceof Values values
        && values.getTuples().stream().allMatch(row -> row.get(column).isNull());
  }

  /** Why the database cannot run a plan, if it cannot. */
  private Optional<String> obstacleIn(RelNode plan) {
    for (RelNode node : Plans.nodes(plan)) {
      if (node instanceof TableScan scan && !isInSameDatabase(scan)) {
        String name = String.join(".", scan.getTable().getQualifiedName());
        return Optional.of("reads " + name + ", which is outside the database");
      } else if (write.isInsert() && node instanceof Project && !node.getVariablesSet().isEmpty()) {
        return Optional.of(
            "selects a correlated sub-query, for which Calcite writes a wrong alias");
      } else if (write.isInsert() && node instanceof Aggregate groups && groupsBySubQuery(groups)) {
        return Optional.of("groups by a sub-query, which some databases refuse");
      } else if (!hasSql(node)) {
        return Optional.of(
            "has a part that only Calcite can run, such as a ROLLUP, a LATERAL or an UNNEST");
      } else if (Plans.expressions(node).stream()
          .anyMatch(each -> Plans.anyPart(each, DatabaseWrites::needsJava))) {
        return Optional.of("has a spatial or user-defined function, which runs in Calcite");
      }
    }
    return Optional.empty();
  }

  private static boolean groupsBySubQuery(Aggregate groups) {
    return groups.getInput() instanceof Project project
        && RexUtil.SubQueryFinder.find(
                Util.select(project.getProjects(), groups.getGroupSet().asList()))
            != null;
  }

  private boolean isInSameDatabase(TableScan scan) {
    return scan instanceof JdbcTableScan jdbc
        && jdbc.jdbcTable.jdbcSchema.getDataSource().equals(table.jdbcSchema.getDataSource());
  }

  private static boolean hasSql(RelNode node) {
    return node instanceof TableScan
        || node instanceof Project
        || node instanceof Filter
        || node instanceof Sort
        || node instanceof SetOp
        || (node instanceof Values values
            && values.getTuples().stream()
                .flatMap(List::stream)
                .noneMatch(DatabaseWrites::needsJava))
        || (node instanceof Join join && join.getJoinType().projectsRight())
        || (node instanceof Aggregate aggregate
            && Aggregate.isSimple(aggregate)
            && aggregate.getAggCallList().stream()
                .noneMatch(call -> isUserDefined(call.getAggregation())));
  }

  private static boolean needsJava(RexNode part) {
    boolean makesGeometry =
        part.getType().getSqlTypeName() == SqlTypeName.GEOMETRY
            && !(part instanceof RexInputRef || part instanceof RexFieldAccess);
    return makesGeometry || (part instanceof RexCall call && isUserDefined(call.getOperator()));
  }

  private static boolean isUserDefined(SqlOperator operator) {
    return operator instanceof SqlFunction function && function.getFunctionType().isUserDefined();
  }
}

package dev.rangefinder.calcite.internal.write;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.database.RemoteExpressions;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Inlining;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.rel2sql.RelToSqlConverter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlDelete;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlInsert;
import org.apache.calcite.sql.SqlMerge;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlUpdate;
import org.apache.calcite.sql.fun.SqlInternalOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.util.SqlString;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Writes a whole INSERT, UPDATE, DELETE or MERGE in a database's dialect. Every table that it reads
 * gets an alias of its own, so that no sub-query can take a name of the target for one of its own.
 * The class is public for the sake of Calcite's reflection.
 */
public final class WriteSql extends RelToSqlConverter {
  private final TableModify write;
  private final SqlIdentifier target;
  private final String targetName;
  private final Predicate<String> isColumnGiven;

  private WriteSql(TableModify write, JdbcTable table, Predicate<String> isColumnGiven) {
    super(table.jdbcSchema.dialect);
    this.write = write;
    this.isColumnGiven = isColumnGiven;
    this.target = table.tableName();
    this.targetName = table.jdbcTableName;
    // Some databases ignore the case of an alias.
    aliasSet.addAll(List.of(targetName, Ascii.toLowerCase(targetName)));
  }

  /** Returns the statement for a write and its input, unless that has a shape that SQL lacks. */
  static Optional<SqlString> of(TableModify write, RelNode input, Predicate<String> isColumnGiven) {
    WriteSql writer =
        new WriteSql(write, write.getTable().unwrapOrThrow(JdbcTable.class), isColumnGiven);
    try {
      RelNode mended =
          Plans.rewriteCalls(
              input, call -> RemoteExpressions.mend(call, write.getCluster(), writer.dialect));
      return writer.statement(mended).map(statement -> statement.toSqlString(writer.dialect));
    } catch (RuntimeException | AssertionError e) {
      // So Calcite says that it has no SQL for a node, or does not know a correlation.
      return Optional.empty();
    }
  }

  @Override
  public Result visit(TableScan scan) {
    String alias = SqlValidatorUtil.uniquify("r", aliasSet, SqlValidatorUtil.EXPR_SUGGESTER);
    SqlNode aliased =
        SqlStdOperatorTable.AS.createCall(
            POS, ((JdbcTableScan) scan).jdbcTable.tableName(), new SqlIdentifier(alias, POS));
    RelDataType type = scan.getRowType();
    return result(aliased, List.of(Clause.FROM), alias, type, ImmutableMap.of(alias, type));
  }

  private Optional<SqlNode> statement(RelNode input) {
    if (write.isInsert()) {
      SqlNode source =
          listedRows(input).map(this::values).orElseGet(() -> visitRoot(input).asQueryOrValues());
      return Optional.of(insert(source, input.getRowType().getFieldNames()));
    } else if (write.isMerge()) {
      return merge(input);
    }
    return TargetRows.of(input, write.getTable()).map(this::change);
  }

  private SqlNode change(TargetRows rows) {
    Context columns = columnsOf(rows);
    SqlNode where =
        rows.conjuncts().isEmpty()
            ? null
            : bracketed(List.of(Plans.allOf(write.getCluster(), rows.conjuncts())), columns);
    return write.isDelete()
        ? new SqlDelete(POS, target, where, null, null)
        : update(rows.fields(), columns, where);
  }

  /** Calcite puts the inserted values first, then the target's columns, then the updated values. */
  private Optional<SqlNode> merge(RelNode input) {
    RelNode below = input;
    List<RexNode> fields =
        List.copyOf(input.getCluster().getRexBuilder().identityProjects(input.getRowType()));
    for (; below instanceof Project project; below = project.getInput()) {
      fields = fields.stream().map(each -> Inlining.of(each, project.getProjects())).toList();
    }
    if (!(below instanceof Join join)) {
      return Optional.empty();
    }
    TargetRows rows = TargetRows.of(join.getRight(), write.getTable()).orElse(null);
    if (rows == null || !rows.conjuncts().isEmpty()) {
      return Optional.empty();
    }
    RelDataType sourceType = join.getLeft().getRowType();
    int width = sourceType.getFieldCount();
    List<RexNode> joined =
        new ArrayList<>(input.getCluster().getRexBuilder().identityProjects(sourceType));
    rows.fields().forEach(field -> joined.add(RexUtil.shift(field, width)));
    fields = fields.stream().map(each -> Inlining.of(each, joined)).toList();

    String alias = SqlValidatorUtil.uniquify("s", aliasSet, SqlValidatorUtil.EXPR_SUGGESTER);
    SqlNode source =
        SqlStdOperatorTable.AS.createCall(
            POS, visitRoot(join.getLeft()).asSelect(), new SqlIdentifier(alias, POS));
    Context both =
        aliasContext(
            ImmutableMap.of(alias, sourceType, targetName, rows.scan().getRowType()), true);
    SqlNode on = bracketed(List.of(Inlining.of(join.getCondition(), joined)), both);
    SqlUpdate update =
        requireNonNull(write.getUpdateColumnList()).isEmpty() ? null : update(fields, both, on);
    SqlInsert insert =
        join.getJoinType() == JoinRelType.LEFT ? insertUnmatched(fields, both) : null;
    return Optional.of(new SqlMerge(POS, target, on, source, update, insert, null, null));
  }

  private SqlInsert insertUnmatched(List<RexNode> fields, Context context) {
    List<String> names = write.getTable().getRowType().getFieldNames();
    List<Integer> given =
        IntStream.range(0, names.size())
            .filter(i -> isColumnGiven.test(names.get(i)))
            .boxed()
            .toList();
    SqlNode row = bracketed(Util.select(fields, given), context);
    return insert(SqlStdOperatorTable.VALUES.createCall(POS, row), Util.select(names, given));
  }

  /** The rows of an INSERT's VALUES. As a query's, their texts would be padded to one length. */
  private Optional<List<List<RexNode>>> listedRows(RelNode input) {
    if (input instanceof Values values) {
      int rows = values.getTuples().size();
      return rows == 1 || (rows > 1 && dialect.supportsAliasedValues())
          ? Optional.of(values.getTuples().stream().map(List::<RexNode>copyOf).toList())
          : Optional.empty();
    } else if (input instanceof Union union && union.all && dialect.supportsAliasedValues()) {
      List<List<RexNode>> rows = new ArrayList<>();
      boolean isListed =
          union.getInputs().stream()
              .allMatch(each -> listedRows(each).map(rows::addAll).isPresent());
      return isListed ? Optional.of(rows) : Optional.empty();
    } else if (input instanceof Project project
        && project.getProjects().stream().allMatch(WriteSql::keepsItsType)) {
      return listedRows(project.getInput())
          .map(
              rows ->
                  Lists.transform(
                      rows,
                      row ->
                          Lists.transform(project.getProjects(), each -> Inlining.of(each, row))));
    }
    return Optional.empty();
  }

  /** A NULL that is inlined in an expression has no type, which the column of a table had. */
  private static boolean keepsItsType(RexNode field) {
    return Hazard.of(field) != Hazard.PINNED
        && (RexUtil.isReferenceOrAccess(field, true)
            || RelOptUtil.InputFinder.bits(field).isEmpty());
  }

  private SqlNode values(List<List<RexNode>> rows) {
    Context noColumns = aliasContext(Map.of(), false);
    return SqlStdOperatorTable.VALUES.createCall(
        POS, rows.stream().map(row -> bracketed(row, noColumns)).toList());
  }

  private SqlInsert insert(SqlNode source, List<String> columns) {
    return new SqlInsert(POS, SqlNodeList.EMPTY, target, source, identifiers(columns));
  }

  private SqlUpdate update(List<RexNode> fields, Context context, @Nullable SqlNode where) {
    List<String> columns = requireNonNull(write.getUpdateColumnList());
    SqlNodeList values = list(Util.last(fields, columns.size()), context);
    return new SqlUpdate(POS, target, identifiers(columns), values, where, null, null);
  }

  /** Also lets the sub-queries name the target's columns, by the names in their variable's type. */
  private Context columnsOf(TargetRows rows) {
    for (RexCorrelVariable row : Plans.parts(write, RexCorrelVariable.class)) {
      if (rows.variables().contains(row.id)) {
        correlTableMap.put(row.id, aliasContext(Map.of(targetName, row.getType()), true));
      }
    }
    return aliasContext(Map.of(targetName, rows.scan().getRowType()), true);
  }

  /** Outside any brackets of a write, Calcite would leave out those of a sub-query. */
  private static SqlNode bracketed(List<RexNode> values, Context context) {
    return SqlInternalOperators.ANONYMOUS_ROW.createCall(list(values, context));
  }

  private static SqlNodeList list(List<RexNode> values, Context context) {
    return new SqlNodeList(values.stream().map(value -> context.toSql(null, value)).toList(), POS);
  }

  private static SqlNodeList identifiers(List<String> names) {
    return new SqlNodeList(names.stream().map(name -> new SqlIdentifier(name, POS)).toList(), POS);
  }
}

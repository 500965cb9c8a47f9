package dev.rangefinder.calcite.internal.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import dev.rangefinder.calcite.internal.database.Portability;
import dev.rangefinder.calcite.internal.database.RemoteQueries;
import dev.rangefinder.calcite.internal.plan.PlannedInput;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.postgis.PostgresColumn;
import dev.rangefinder.calcite.internal.postgis.PostgresTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;

/**
 * Plans a write whose rows are computed here and sent one by one. To change a row it must be found
 * again, which PostgreSQL allows by the row's address.
 */
record RowWrites(TableModify write, UnaryOperator<RelNode> planQuery) {
  /** A row's table, its place there, and the transaction that wrote it. Any change alters these. */
  private static final List<String> ADDRESS = List.of("tableoid", "ctid", "xmin");

  private static final String AT_ADDRESS =
      " WHERE tableoid = CAST(? AS oid) AND ctid = CAST(? AS tid) AND xmin = CAST(? AS xid)";

  RelNode insert(RelNode rows) {
    List<String> names = rows.getRowType().getFieldNames();
    String sql =
        "INSERT INTO %s (%s) VALUES (%s)"
            .formatted(target(), each(names, this::quoted), each(names, this::parameterSql));
    return new EnumerableDatabaseBatch(write, planQuery.apply(rows), sql, binders(names), false);
  }

  /** Plans an UPDATE, a DELETE or a MERGE that the database cannot run, for a given reason. */
  RelNode change(String obstacle) {
    TargetRows rows = TargetRows.of(write.getInput(), write.getTable()).orElse(null);
    PostgresTable table = write.getTable().unwrap(PostgresTable.class);
    if (write.isMerge() || rows == null || table == null || !table.hasRowAddresses()) {
      throw new UnsupportedOperationException(
          ("nothing was changed: this %s of %s %s. Select the keys first, and then change the rows"
                  + " by their keys")
              .formatted(
                  write.getOperation(),
                  String.join(".", write.getTable().getQualifiedName()),
                  obstacle));
    }
    List<String> names = Objects.requireNonNullElse(write.getUpdateColumnList(), List.of());
    String sql =
        write.isDelete()
            ? "DELETE FROM " + target()
            : "UPDATE %s SET %s"
                .formatted(
                    target(), each(names, name -> quoted(name) + " = " + parameterSql(name)));
    List<ValueBinder> binders = new ArrayList<>(binders(names));
    ADDRESS.forEach(part -> binders.add(ValueBinder.of(SqlTypeName.VARCHAR)));
    RelNode query = withAddresses(rows, Util.last(rows.fields(), names.size()));
    return new EnumerableDatabaseBatch(
        write, planQuery.apply(query), sql + AT_ADDRESS, binders, true);
  }

  /** The query for some values of the rows that change, followed by their addresses. */
  private RelNode withAddresses(TargetRows rows, List<RexNode> values) {
    RexBuilder rexBuilder = write.getCluster().getRexBuilder();
    RelDataType rowType = rows.scan().getRowType();
    List<RexNode> columns = new ArrayList<>(rexBuilder.identityProjects(rowType));
    List<String> names = new ArrayList<>(rowType.getFieldNames());
    List<RexNode> outputs = new ArrayList<>(values);
    for (String part : ADDRESS) {
      RexNode column = rexBuilder.makeCall(new SystemColumn(part));
      outputs.add(new RexInputRef(columns.size(), column.getType()));
      columns.add(column);
      names.add("row_" + part);
    }
    Map<Boolean, List<RexNode>> isPlain =
        rows.conjuncts().stream()
            .collect(Collectors.partitioningBy(new Portability(List.of(rows.scan()))::isPlainTest));
    RelNode query = RemoteQueries.filter(rows.scan(), isPlain.getOrDefault(true, List.of()));
    RelNode fetched =
        new PlannedInput(RemoteQueries.fetch(RemoteQueries.project(query, columns, names)));
    RexNode rest = Plans.allOf(write.getCluster(), isPlain.getOrDefault(false, List.of()));
    RelNode kept =
        rest.isAlwaysTrue()
            ? fetched
            : LogicalFilter.create(fetched, rest, variablesIn(List.of(rest), rows));
    return LogicalProject.create(
        kept, List.of(), outputs, (List<String>) null, variablesIn(values, rows));
  }

  private static ImmutableSet<CorrelationId> variablesIn(List<RexNode> used, TargetRows rows) {
    Set<CorrelationId> found = new HashSet<>();
    for (RexSubQuery query : Plans.parts(used, RexSubQuery.class)) {
      found.addAll(RelOptUtil.getVariablesUsed(query.rel));
    }
    return Sets.intersection(found, rows.variables()).immutableCopy();
  }

  private JdbcTable table() {
    return write.getTable().unwrapOrThrow(JdbcTable.class);
  }

  private String target() {
    return table().tableName().toSqlString(table().jdbcSchema.dialect).getSql();
  }

  private String quoted(String column) {
    return table().jdbcSchema.dialect.quoteIdentifier(column);
  }

  private String parameterSql(String column) {
    return postgresColumn(column).map(PostgresColumn::parameterSql).orElse("?");
  }

  private List<ValueBinder> binders(List<String> columns) {
    return columns.stream()
        .map(
            name ->
                postgresColumn(name)
                    .<ValueBinder>map(column -> column::bind)
                    .orElseGet(() -> ValueBinder.of(field(name).getType().getSqlTypeName())))
        .toList();
  }

  private Optional<PostgresColumn> postgresColumn(String name) {
    return write
        .getTable()
        .maybeUnwrap(PostgresTable.class)
        .map(table -> table.columns().get(field(name).getIndex()));
  }

  private RelDataTypeField field(String column) {
    return requireNonNull(write.getTable().getRowType().getField(column, true, false));
  }

  private static String each(List<String> columns, UnaryOperator<String> text) {
    return columns.stream().map(text).collect(Collectors.joining(", "));
  }

  /** One of PostgreSQL's hidden columns, as text. */
  private static final class SystemColumn extends SqlSpecialOperator {
    SystemColumn(String name) {
      super(name, SqlKind.OTHER, 0, true, ReturnTypes.explicit(SqlTypeName.VARCHAR), null, null);
    }

    @Override
    public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
      writer.literal("CAST(" + getName() + " AS text)");
    }
  }
}

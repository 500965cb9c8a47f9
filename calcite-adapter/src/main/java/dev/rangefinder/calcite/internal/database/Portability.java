package dev.rangefinder.calcite.internal.database;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.postgis.PostgresColumn;
import dev.rangefinder.calcite.internal.postgis.PostgresTable;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Sarg;

/**
 * Tells which expressions a database is sure to compute as Java does, so that they may run in
 * either. These are comparisons of plain columns and constants, and their AND, OR and NOT, on whole
 * numbers, decimals and dates. PostgreSQL also says which of its text columns are equal as Java's.
 *
 * @param queries the database's queries whose fields, in a row, the expressions read
 */
public record Portability(List<RelNode> queries) {
  private static final Set<SqlKind> LOGIC =
      EnumSet.of(SqlKind.AND, SqlKind.OR, SqlKind.NOT, SqlKind.IS_TRUE, SqlKind.IS_NOT_TRUE);

  private static final Set<SqlKind> ORDERINGS =
      EnumSet.of(
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL);

  /** Whether an expression gives one value wherever it runs. */
  boolean isPortable(RexNode expression) {
    return expression instanceof RexInputRef || isTest(expression, this::comparesAsJava);
  }

  /** Whether it is a test of that form that PostgreSQL can run, in its own way. */
  public boolean isPlainTest(RexNode expression) {
    return isTest(
        expression,
        (field, isEquality) ->
            postgresColumn(field).filter(PostgresColumn::hasPlainType).isPresent());
  }

  /** The PostgreSQL column that a field is, if it is one. */
  Optional<PostgresColumn> postgresColumn(RexInputRef field) {
    return origin(field)
        .flatMap(
            origin ->
                origin
                    .getOriginTable()
                    .maybeUnwrap(PostgresTable.class)
                    .map(table -> table.columns().get(origin.getOriginColumnOrdinal())));
  }

  private static boolean isTest(RexNode node, BiPredicate<RexInputRef, Boolean> isComparable) {
    if (!(node instanceof RexCall call)) {
      return node.isAlwaysTrue();
    }
    List<RexNode> operands = call.getOperands();
    if (call.isA(LOGIC)) {
      return operands.stream().allMatch(operand -> isTest(operand, isComparable));
    } else if (call.isA(SqlKind.IS_NULL) || call.isA(SqlKind.IS_NOT_NULL)) {
      return operands.get(0) instanceof RexInputRef;
    } else if (call.isA(SqlKind.LIKE)) {
      return Hazard.of(call) == Hazard.NONE
          && call.getOperator().getName().equals("LIKE")
          && isOperand(operands.get(0), field -> isComparable.test(field, false));
    }
    boolean isEquality =
        call.isA(SqlKind.EQUALS) || call.isA(SqlKind.NOT_EQUALS) || listsValues(call);
    return (isEquality || call.isA(SqlKind.SEARCH) || call.isA(ORDERINGS))
        && !RelOptUtil.InputFinder.bits(call).isEmpty()
        && operands.stream()
            .allMatch(operand -> isOperand(operand, field -> isComparable.test(field, isEquality)));
  }

  private static boolean listsValues(RexCall call) {
    if (!call.isA(SqlKind.SEARCH)) {
      return false;
    }
    Sarg<?> values =
        requireNonNull(((RexLiteral) call.getOperands().get(1)).getValueAs(Sarg.class));
    return values.isPoints() || values.isComplementedPoints();
  }

  private static boolean isOperand(RexNode node, Predicate<RexInputRef> isComparable) {
    RelDataType type = node.getType();
    if (node instanceof RexInputRef field) {
      return isComparable.test(field);
    } else if (node instanceof RexDynamicParam) {
      // Calcite hands a date or a time to the driver as a number.
      return SqlTypeUtil.isExactNumeric(type) || SqlTypeUtil.isCharacter(type);
    } else if (node instanceof RexCall cast && cast.isA(SqlKind.CAST)) {
      RexNode operand = cast.getOperands().get(0);
      return SqlTypeUtil.isExactNumeric(type)
          && Hazard.of(cast) == Hazard.NONE
          && isOperand(operand, isComparable);
    }
    return node instanceof RexLiteral && !SpatialTests.isGeometry(node);
  }

  private boolean comparesAsJava(RexInputRef field, boolean isEquality) {
    return postgresColumn(field)
        .map(column -> isEquality ? column.equalsAsJava() : column.ordersAsJava())
        .orElseGet(
            () ->
                origin(field).isPresent()
                    && (SqlTypeUtil.isExactNumeric(field.getType())
                        || field.getType().getSqlTypeName() == SqlTypeName.DATE));
  }

  /** The column of a table that a field is, if it is exactly one. */
  Optional<RelColumnOrigin> origin(RexInputRef field) {
    int index = field.getIndex();
    for (RelNode query : queries) {
      if (index < query.getRowType().getFieldCount()) {
        Set<RelColumnOrigin> origins =
            query.getCluster().getMetadataQuery().getColumnOrigins(query, index);
        return origins == null || origins.size() != 1
            ? Optional.empty()
            : origins.stream().filter(origin -> !origin.isDerived()).findAny();
      }
      index -= query.getRowType().getFieldCount();
    }
    return Optional.empty();
  }
}

package dev.rangefinder.calcite.internal.sql;

import com.google.common.base.Throwables;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlExplain;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlInsert;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlMerge;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.util.TryThreadLocal;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Prepares one statement. If it is a write, this keeps what Calcite's conversion would lose: which
 * columns an INSERT lists, and texts that are too long for their column.
 */
public final class WriteStatement {
  private static final Set<SqlKind> CHANGES = Set.of(SqlKind.DELETE, SqlKind.UPDATE, SqlKind.MERGE);

  /** Returns its first operand unchanged. It only lets a text claim its column's type. */
  private static final SqlOperator WHOLE_TEXT =
      new SqlUserDefinedFunction(
          new SqlIdentifier("WHOLE_TEXT", SqlParserPos.ZERO),
          SqlKind.OTHER_FUNCTION,
          null,
          null,
          null,
          ScalarFunctionImpl.create(
              Types.lookupMethod(Objects.class, "toString", Object.class, String.class)));

  private final CalciteCatalogReader catalog;

  /** Whether the write is left as Calcite reads it. */
  private final boolean isStock;

  private @Nullable SqlNodeList insertedColumns;
  private boolean isToDatabase;
  private boolean insertsValues;

  /** Makes one for a statement that is still to be parsed. */
  public WriteStatement(CalciteCatalogReader catalog, boolean isStock) {
    this.catalog = catalog;
    this.isStock = isStock;
  }

  /** Whether the statement gives values for a column: any, unless an INSERT lists them. */
  public boolean givesColumn(String column) {
    return insertedColumns == null
        || insertedColumns.stream()
            .map(name -> Util.last(((SqlIdentifier) name).names))
            .anyMatch(name -> catalog.nameMatcher().matches(name, column));
  }

  /**
   * Returns a table that lets a database fit each value to its column. Calcite adds a cast that
   * cuts a long text short, where the database would refuse it.
   */
  public SqlRexConvertletTable before(SqlRexConvertletTable others) {
    return call -> {
      SqlRexConvertlet other = others.get(call);
      boolean isImplicitCast =
          call.getKind() == SqlKind.CAST
              && call.operand(1).getParserPosition().equals(SqlParserPos.ZERO);
      if (other == null || !isToDatabase || !isImplicitCast) {
        return other;
      }
      return (context, cast) -> {
        RexNode value = context.convertExpression(cast.operand(0));
        RexNode fitted = other.convertCall(context, cast);
        if (!truncates(value.getType(), fitted.getType())) {
          return fitted;
        }
        return insertsValues
            ? withClaimedType(context.getRexBuilder(), value, fitted.getType())
            : value;
      };
    };
  }

  /** In VALUES, Calcite casts once more whatever does not claim to have the column's type. */
  private static RexNode withClaimedType(RexBuilder rexBuilder, RexNode text, RelDataType type) {
    RelDataType nullable = rexBuilder.getTypeFactory().createTypeWithNullability(type, true);
    return rexBuilder.makeCall(
        type, WHOLE_TEXT, List.of(text, rexBuilder.makeNullLiteral(nullable)));
  }

  private static boolean truncates(RelDataType from, RelDataType to) {
    return SqlTypeUtil.isCharacter(from)
        && SqlTypeUtil.isCharacter(to)
        && SqlTypeUtil.comparePrecision(to.getPrecision(), from.getPrecision()) < 0;
  }

  /** Prepares the statement. If it is a write on which planning crashes, the error says so. */
  public <T> T prepare(SqlNode statement, Supplier<T> preparation) {
    SqlNode write = statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
    if (!write.isA(SqlKind.DML)) {
      return preparation.get();
    }
    SqlNode insert = write instanceof SqlMerge merge ? merge.getInsertCall() : write;
    insertedColumns = insert instanceof SqlInsert call ? call.getTargetColumnList() : null;
    insertsValues = write instanceof SqlInsert rows && rows.getSource().getKind() == SqlKind.VALUES;
    isToDatabase =
        !isStock && namesJdbcTable(((SqlCall) write).operand(write instanceof SqlInsert ? 1 : 0));

    // Calcite makes a long IN list a join, which no DELETE or UPDATE in SQL can hold.
    TryThreadLocal<Integer> longestList = Prepare.THREAD_INSUBQUERY_THRESHOLD;
    TryThreadLocal.Memo earlier =
        longestList.push(!isStock && write.isA(CHANGES) ? Integer.MAX_VALUE : longestList.get());
    try (earlier) {
      return preparation.get();
    } catch (RuntimeException | AssertionError e) {
      if (!isCrash(e)) {
        throw e;
      }
      throw new UnsupportedOperationException(
          "nothing was changed: this %s cannot be planned, most likely for one of its sub-queries"
              .formatted(write.getKind()),
          e);
    }
  }

  private boolean namesJdbcTable(SqlNode target) {
    RelOptTable table =
        target instanceof SqlIdentifier name ? catalog.getTableForMember(name.names) : null;
    return table != null && table.unwrap(JdbcTable.class) != null;
  }

  /** Calcite attaches some causes as suppressed exceptions. */
  private static boolean isCrash(Throwable error) {
    Throwable root = Throwables.getRootCause(error);
    return root instanceof AssertionError
        || root instanceof NullPointerException
        || root instanceof ClassCastException
        || root instanceof IndexOutOfBoundsException
        || Arrays.stream(root.getSuppressed()).anyMatch(WriteStatement::isCrash);
  }
}

package dev.rangefinder.calcite.internal.sql;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.sql.SqlExplain;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlInsert;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.util.TryThreadLocal;
import org.apache.calcite.util.Util;

/** Prepares writes, for which the plan alone does not tell enough. */
public final class WriteStatements {
  private static final Set<SqlKind> CHANGES = Set.of(SqlKind.DELETE, SqlKind.UPDATE, SqlKind.MERGE);

  private WriteStatements() {}

  /** Tells the columns that a statement gives values for: all, unless an INSERT lists them. */
  public static Predicate<String> givenColumns(SqlNode statement, SqlNameMatcher matcher) {
    SqlNodeList listed =
        explained(statement) instanceof SqlInsert insert ? insert.getTargetColumnList() : null;
    if (listed == null) {
      return any -> true;
    }
    List<String> names =
        listed.stream().map(name -> Util.last(((SqlIdentifier) name).names)).toList();
    return column -> matcher.indexOf(names, column) >= 0;
  }

  /**
   * Prepares any statement. If it is a write on which Calcite crashes, the error says so.
   *
   * @param keepsLists whether a long IN list that picks the rows to change stays a list, where
   *     Calcite would make it a join
   */
  public static <T> T prepare(SqlNode statement, boolean keepsLists, Supplier<T> preparation) {
    SqlNode write = explained(statement);
    if (!write.isA(SqlKind.DML)) {
      return preparation.get();
    }
    TryThreadLocal<Integer> longestList = Prepare.THREAD_INSUBQUERY_THRESHOLD;
    TryThreadLocal.Memo earlier =
        longestList.push(keepsLists && write.isA(CHANGES) ? Integer.MAX_VALUE : longestList.get());
    try (earlier) {
      return preparation.get();
    } catch (RuntimeException | AssertionError e) {
      Throwable root = Throwables.getRootCause(e);
      if (!isCrash(root) && root.getSuppressed().length == 0) {
        throw e;
      }
      throw new UnsupportedOperationException(
          "nothing was changed: Calcite cannot plan this %s; try it with simpler sub-queries"
              .formatted(write.getKind()),
          e);
    }
  }

  private static boolean isCrash(Throwable root) {
    return root instanceof AssertionError
        || root instanceof NullPointerException
        || root instanceof ClassCastException
        || root instanceof IndexOutOfBoundsException;
  }

  private static SqlNode explained(SqlNode statement) {
    return statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
  }
}

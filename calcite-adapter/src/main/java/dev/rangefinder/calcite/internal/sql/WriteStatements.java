package dev.rangefinder.calcite.internal.sql;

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

/** What must be taken from the text of a write, since its plan no longer shows it. */
public final class WriteStatements {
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

  /** Prepares a statement. In one that changes rows, a long IN list does not become a join. */
  public static <T> T keepingLists(SqlNode statement, Supplier<T> prepare) {
    if (!explained(statement).isA(Set.of(SqlKind.DELETE, SqlKind.UPDATE, SqlKind.MERGE))) {
      return prepare.get();
    }
    TryThreadLocal.Memo earlier = Prepare.THREAD_INSUBQUERY_THRESHOLD.push(Integer.MAX_VALUE);
    try (earlier) {
      return prepare.get();
    }
  }

  private static SqlNode explained(SqlNode statement) {
    return statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
  }
}

package dev.rangefinder.cli.internal.session;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Joiner;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserImplFactory;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.impl.SqlParserImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.SourceStringReader;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's parser, which also reads PostgreSQL's {@code date_trunc('month', t)}. Calcite's library
 * has that name only with BigQuery's arguments, so the call becomes {@code FLOOR(t TO MONTH)}.
 */
public final class DialectParser extends SqlParserImpl {
  /** A connection finds this by its name. */
  public static final SqlParserImplFactory DIALECT = DialectParser::new;

  private static final List<TimeUnit> UNITS =
      List.of(
          TimeUnit.MILLISECOND,
          TimeUnit.SECOND,
          TimeUnit.MINUTE,
          TimeUnit.HOUR,
          TimeUnit.DAY,
          TimeUnit.WEEK,
          TimeUnit.MONTH,
          TimeUnit.QUARTER,
          TimeUnit.YEAR,
          TimeUnit.DECADE,
          TimeUnit.CENTURY,
          TimeUnit.MILLENNIUM);

  private DialectParser(Reader text) {
    super(text);
    if (text instanceof SourceStringReader source) {
      setOriginalSql(source.getSourceString());
    }
  }

  @Override
  public SqlNode parseSqlStmtEof() throws Exception {
    SqlNode statement = super.parseSqlStmtEof();
    // A long chain of ORs is too deep for recursion.
    List<@Nullable SqlNode> nodes = new ArrayList<>(List.of(statement));
    for (int i = 0; i < nodes.size(); i++) {
      if (nodes.get(i) instanceof SqlNodeList list) {
        nodes.addAll(list);
      } else if (nodes.get(i) instanceof SqlCall call) {
        nodes.addAll(call.getOperandList());
        if (call.getOperator().equals(SqlLibraryOperators.DATE_TRUNC)) {
          toFloor((SqlBasicCall) call);
        }
      }
    }
    return statement;
  }

  private static SqlNode asTimestamp(SqlNode time) {
    SqlParserPos position = time.getParserPosition();
    SqlTypeNameSpec type = new SqlBasicTypeNameSpec(SqlTypeName.TIMESTAMP, 3, position);
    return SqlStdOperatorTable.CAST.createCall(position, time, new SqlDataTypeSpec(type, position));
  }

  private static void toFloor(SqlBasicCall call) {
    String name =
        call.operand(0) instanceof SqlCharStringLiteral text ? text.getValueAs(String.class) : "";
    TimeUnit unit =
        UNITS.stream()
            .filter(each -> name.matches("(?i)" + each + "s?"))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "date_trunc takes a unit in quotes and a time, as in date_trunc('month', t);"
                            + " the units are "
                            + Ascii.toLowerCase(Joiner.on(", ").join(UNITS))));
    SqlParserPos position = call.operand(0).getParserPosition();
    // The parser takes a column that is named like a unit, such as DAY, for that unit.
    checkArgument(
        !(call.operand(1) instanceof SqlIntervalQualifier),
        "the column %s in date_trunc needs double quotes",
        call.<SqlNode>operand(1));
    call.setOperator(SqlStdOperatorTable.FLOOR);
    // Calcite would round the number of a DATE's day as if it were milliseconds.
    boolean needsTime = UNITS.indexOf(unit) <= UNITS.indexOf(TimeUnit.DAY);
    call.setOperand(0, needsTime ? asTimestamp(call.operand(1)) : call.operand(1));
    // Calcite's weeks start on Sunday, and PostgreSQL's on Monday.
    call.setOperand(
        1,
        unit == TimeUnit.WEEK
            ? new SqlIntervalQualifier("WEEK_MONDAY", position)
            : new SqlIntervalQualifier(unit, null, position));
  }
}

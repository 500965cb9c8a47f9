package dev.rangefinder.calcite.internal.postgis;

import com.google.common.base.Splitter;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.apache.calcite.schema.Function;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/** One of Calcite's spatial functions in a plan, which is sent to the database as other SQL. */
final class SqlTemplate extends SqlUserDefinedFunction {
  /** Stands on each side of an operand's number. No name in PostgreSQL can hold it. */
  private static final char MARK = '\0';

  private final String sql;

  SqlTemplate(String name, int arity, SqlTypeName type, String sql) {
    super(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(type).andThen(SqlTypeTransforms.TO_NULLABLE),
        InferTypes.FIRST_KNOWN,
        null,
        spatialFunction(name, arity));
    this.sql = sql;
  }

  /** Returns the text that stands for an operand in a template. */
  static String operand(int index) {
    return MARK + Integer.toString(index) + MARK;
  }

  private static Function spatialFunction(String name, int arity) {
    return ScalarFunctionImpl.create(
        Arrays.stream(SpatialTypeFunctions.class.getMethods())
            .filter(method -> method.getName().equals(name) && method.getParameterCount() == arity)
            .findFirst()
            .orElseThrow());
  }

  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
    List<String> pieces = Splitter.on(MARK).splitToList(sql);
    for (int i = 0; i < pieces.size(); i++) {
      if (i % 2 == 0) {
        writer.print(pieces.get(i));
      } else {
        call.operand(Integer.parseInt(pieces.get(i))).unparse(writer, 0, 0);
      }
    }
    writer.setNeedWhitespace(true);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SqlTemplate template && super.equals(other) && sql.equals(template.sql);
  }

  @Override
  public int hashCode() {
    return sql.hashCode();
  }
}

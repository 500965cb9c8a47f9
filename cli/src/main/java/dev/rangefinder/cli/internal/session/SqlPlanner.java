package dev.rangefinder.cli.internal.session;

import dev.rangefinder.calcite.Rangefinder;
import java.sql.SQLException;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rex.RexExecutorImpl;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;

/** Plans statements as a connection would, but hands over the plan instead of running it. */
final class SqlPlanner {
  private final FrameworkConfig config;

  SqlPlanner(CalciteConnection connection) throws SQLException {
    CalciteConnectionConfig settings = connection.config();
    SchemaPlus root = connection.getRootSchema();
    String defaultSchema = connection.getSchema();
    SchemaPlus schema = defaultSchema == null ? root : root.subSchemas().get(defaultSchema);
    if (schema == null) {
      throw new IllegalArgumentException("the model has no schema " + defaultSchema);
    }
    this.config =
        Frameworks.newConfigBuilder()
            .defaultSchema(schema)
            .context(Contexts.of(settings))
            .executor(new RexExecutorImpl(connection.createPrepareContext().getDataContext()))
            .operatorTable(settings.fun(SqlOperatorTable.class, SqlStdOperatorTable.instance()))
            .parserConfig(
                SqlParser.config()
                    .withParserFactory(DialectParser.DIALECT)
                    .withUnquotedCasing(settings.unquotedCasing())
                    .withCaseSensitive(settings.caseSensitive())
                    .withConformance(settings.conformance()))
            .build();
  }

  /** Parses, validates and converts a query. */
  RelRoot convert(String sql) throws SQLException {
    // Closing the planner would take away its type factory, which expanding a view needs later.
    Planner planner = Frameworks.getPlanner(config);
    try {
      SqlNode statement = planner.parse(sql);
      if (!statement.isA(SqlKind.QUERY)) {
        throw new IllegalArgumentException(
            "expected a query, not "
                + statement.getKind()
                + "; the query command runs any statement");
      }
      Rangefinder.balanceConditions(statement);
      return planner.rel(planner.validate(statement));
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw new SQLException(e.getMessage(), e);
    }
  }

  /** Runs a program, asking for a plan that can be executed. */
  static RelNode optimize(RelRoot root, Program program) {
    RelNode logical = root.project();
    RelTraitSet traits = logical.getTraitSet().replace(EnumerableConvention.INSTANCE).simplify();
    return program.run(logical.getCluster().getPlanner(), logical, traits, List.of(), List.of());
  }
}

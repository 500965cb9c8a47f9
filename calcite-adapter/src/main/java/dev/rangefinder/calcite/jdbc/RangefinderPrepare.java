package dev.rangefinder.calcite.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.rangefinder.calcite.SpatialOperators;
import dev.rangefinder.calcite.internal.decimal.DecimalCasts;
import dev.rangefinder.calcite.internal.lineage.AnalyzedView;
import dev.rangefinder.calcite.internal.lineage.Lineages;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.program.NearestLaterals;
import dev.rangefinder.calcite.internal.program.PlanOptions;
import dev.rangefinder.calcite.internal.program.StandardProgram;
import dev.rangefinder.calcite.internal.sql.AndOrBalancer;
import dev.rangefinder.calcite.internal.sql.AutoAnalyzer;
import dev.rangefinder.calcite.internal.sql.Command;
import dev.rangefinder.calcite.internal.sql.WriteStatement;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.MetaImpl;
import org.apache.calcite.interpreter.Context;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.Program;
import org.jspecify.annotations.Nullable;

/** Prepares a connection's statements: the plugin's own, and Calcite's with the plugin. */
final class RangefinderPrepare extends CalcitePrepareImpl {
  private final ConnectionState state;

  /** The plan of the latest statement. Calcite makes a new preparer for each. */
  private final AtomicReference<RelNode> plan = new AtomicReference<>();

  RangefinderPrepare(ConnectionState state) {
    this.state = state;
  }

  @Override
  public <T> CalciteSignature<T> prepareSql(
      Context context, Query<T> query, Type elementType, long maxRowCount) {
    // As late as this, so that a function of the name that the user adds on connecting comes first.
    SpatialOperators.addTo(context.getMutableRootSchema().plus());
    String sql = query.sql;
    Command command =
        sql == null ? null : Command.parse(sql, context.config(), state.defaults()).orElse(null);
    if (command instanceof Command.Analyze analyze) {
      return update(sql, context, run -> state.collector().analyze(analyze, context, run));
    } else if (command instanceof Command.DropStatistics drop) {
      return update(sql, context, run -> state.collector().drop(drop, context));
    } else if (command instanceof Command.ExplainAnalyze explain) {
      return explainAnalyze(sql, context, explain.query());
    }
    try {
      return super.prepareSql(context, query, elementType, maxRowCount);
    } catch (RuntimeException e) {
      // Calcite's own message for this is "parse failed: null".
      if (Throwables.getRootCause(e) instanceof StackOverflowError) {
        throw new IllegalArgumentException(
            "the statement is too long or too deep for this thread's stack; allow more, as with"
                + " -Xss16m",
            e);
      }
      throw e;
    }
  }

  @Override
  protected CalcitePreparingStmt getPreparingStmt(
      Context context, Type elementType, CalciteCatalogReader reader, RelOptPlanner planner) {
    RelOptCluster cluster = createCluster(planner, new RexBuilder(context.getTypeFactory()));
    state.rangefinder().install(cluster);
    EnumerableRel.Prefer prefer =
        elementType == Object[].class ? EnumerableRel.Prefer.ARRAY : EnumerableRel.Prefer.CUSTOM;
    WriteStatement write = new WriteStatement(reader, state.estimatesOnly());
    return new CalcitePreparingStmt(
        this,
        context,
        reader,
        context.getTypeFactory(),
        context.getRootSchema(),
        prefer,
        cluster,
        EnumerableConvention.INSTANCE,
        write.before(DecimalCasts.before(createConvertletTable()))) {
      @Override
      @SuppressWarnings("rawtypes") // As Calcite declares it.
      public PreparedResult prepareSql(
          SqlNode statement, Class runtimeContext, SqlValidator validator, boolean validates) {
        AndOrBalancer.balance(statement);
        return write.prepare(
            statement, () -> super.prepareSql(statement, runtimeContext, validator, validates));
      }

      @Override
      protected RelNode decorrelate(SqlToRelConverter converter, SqlNode query, RelNode plan) {
        RelNode joined = state.estimatesOnly() ? plan : NearestLaterals.toJoins(plan);
        return super.decorrelate(converter, query, joined);
      }

      @Override
      protected Program getProgram() {
        return program(
            context,
            new PlanOptions(state.estimatesOnly(), state.joinMemory(), write::givesColumn));
      }

      @Override
      public RelRoot expandView(
          RelDataType type, String sql, List<String> schema, @Nullable List<String> name) {
        RelRoot expansion = super.expandView(type, sql, schema, name);
        Optional.ofNullable(name)
            .flatMap(path -> AnalyzedView.of(path, expansion.project()))
            .ifPresent(view -> Installation.lineagesOf(cluster).orElseThrow().add(view));
        return expansion;
      }

      @Override
      protected PreparedResult implement(RelRoot root) {
        return super.implement(
            state.givesFeedback() ? root.withRel(state.rangefinder().observe(root.rel)) : root);
      }
    };
  }

  private Program program(Context context, PlanOptions options) {
    return (planner, logical, traits, materializations, lattices) -> {
      AutoAnalyzer autoAnalyzer = state.autoAnalyzer();
      if (autoAnalyzer != null) {
        autoAnalyzer.analyzeTables(logical, context);
      }
      Lineages installed = Installation.lineagesOf(logical.getCluster()).orElseThrow();
      RelNode physical =
          new StandardProgram(installed::renewed, options)
              .run(planner, logical, traits, materializations, lattices);
      plan.set(physical);
      return physical;
    };
  }

  private <T> CalciteSignature<T> explainAnalyze(
      @Nullable String sql, Context context, String query) {
    long start = System.nanoTime();
    CalciteSignature<Object> explained =
        super.prepareSql(context, Query.of("EXPLAIN PLAN FOR" + query), Object[].class, -1);
    Duration planning = Duration.ofNanos(System.nanoTime() - start);
    RelNode physical = requireNonNull(plan.get());

    return signature(
        sql,
        context,
        explained.parameters,
        explained.columns.get(0),
        Meta.StatementType.SELECT,
        run -> state.rangefinder().explainAnalyze(physical, run, planning).text());
  }

  private static <T> CalciteSignature<T> update(
      @Nullable String sql, Context context, Function<DataContext, Object> action) {
    ColumnMetaData count = MetaImpl.columnMetaData("ROWCOUNT", 0, long.class, false);
    return signature(sql, context, List.of(), count, Meta.StatementType.IS_DML, action);
  }

  /** A statement whose work is done when it is executed, not prepared, and gives one value. */
  @SuppressWarnings("unchecked") // Avatica reads the rows as the cursor factory says.
  private static <T> CalciteSignature<T> signature(
      @Nullable String sql,
      Context context,
      List<AvaticaParameter> parameters,
      ColumnMetaData column,
      Meta.StatementType type,
      Function<DataContext, Object> action) {
    return new CalciteSignature<>(
        sql,
        parameters,
        Map.of(),
        null,
        List.of(column),
        Meta.CursorFactory.OBJECT,
        context.getRootSchema(),
        List.of(),
        -1,
        run -> Linq4j.singletonEnumerable((T) action.apply(run)),
        type);
  }
}

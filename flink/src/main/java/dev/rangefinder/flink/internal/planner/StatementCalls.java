package dev.rangefinder.flink.internal.planner;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.flink.internal.module.StatisticsFunction;
import java.util.List;
import org.apache.calcite.rel.RelHomogeneousShuttle;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexUtil;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.planner.delegation.PlannerBase;
import org.apache.flink.table.planner.functions.bridging.BridgingSqlFunction;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.jspecify.annotations.Nullable;

/** Runs the calls of {@link StatisticsFunction} in a plan, and puts their results in its place. */
final class StatementCalls extends RelHomogeneousShuttle {
  private final Rangefinder plugin;
  private final BatchOptimizeContext context;

  private StatementCalls(Rangefinder plugin, BatchOptimizeContext context) {
    this.plugin = plugin;
    this.context = context;
  }

  static RelNode run(RelNode plan, Rangefinder plugin, BatchOptimizeContext context) {
    return hasCall(plan) && willBeExecuted()
        ? plan.accept(new StatementCalls(plugin, context))
        : plan;
  }

  private static boolean hasCall(RelNode node) {
    return statementOf(node) != null || node.getInputs().stream().anyMatch(StatementCalls::hasCall);
  }

  /** EXPLAIN must change nothing, and Flink tells a program nothing of why it plans. */
  private static boolean willBeExecuted() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getClassName().equals(PlannerBase.class.getName())
                            && frame.getMethodName().equals("translate")));
  }

  private static @Nullable String statementOf(RelNode node) {
    return node instanceof TableFunctionScan scan
            && scan.getCall() instanceof RexCall call
            && call.getOperator() instanceof BridgingSqlFunction function
            && function
                .getDefinition()
                .getClass()
                .getName()
                .equals(StatisticsFunction.class.getName())
            && RexUtil.removeCast(call.getOperands().get(0)) instanceof RexLiteral literal
        ? literal.getValueAs(String.class)
        : null;
  }

  @Override
  public RelNode visit(RelNode node) {
    String statement = statementOf(node);
    if (statement == null) {
      return super.visit(node);
    }
    List<List<RexLiteral>> rows =
        execute(statement).stream().map(entry -> row(entry, node)).toList();
    return context.getFlinkRelBuilder().values(rows, node.getRowType()).build();
  }

  private List<CatalogEntry> execute(String statement) {
    try {
      return plugin.execute(statement, new FlinkTables(context));
    } catch (IllegalArgumentException e) {
      throw new ValidationException(String.valueOf(e.getMessage()), e);
    }
  }

  private static List<RexLiteral> row(CatalogEntry entry, RelNode call) {
    List<Object> values =
        List.of(
            String.join(".", entry.table()),
            entry.statistics().rowCount(),
            entry.statistics().toBytes().length);
    RexBuilder builder = call.getCluster().getRexBuilder();
    return call.getRowType().getFieldList().stream()
        .map(field -> builder.makeLiteral(values.get(field.getIndex()), field.getType()))
        .toList();
  }
}

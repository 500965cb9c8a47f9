package dev.rangefinder.calcite.internal.explain;

import static java.util.stream.Collectors.joining;

import dev.rangefinder.calcite.internal.rex.ExpressionText;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Says in one line what an operator does. */
final class OperatorText {

  private OperatorText() {}

  static String of(RelNode rel) {
    return ExpressionText.shortened(inFull(rel), ExpressionText.LONGEST);
  }

  private static String inFull(RelNode rel) {
    if (rel instanceof Join join) {
      String type = join.getJoinType() == JoinRelType.INNER ? "" : join.getJoinType().lowerName;
      return (type + " on " + ExpressionText.of(join.getCondition(), namesIn(join))).strip();
    }
    if (rel instanceof Filter filter) {
      return "where " + ExpressionText.of(filter.getCondition(), namesOfInput(filter));
    }
    if (rel instanceof Calc calc) {
      RexLocalRef condition = calc.getProgram().getCondition();
      return condition == null
          ? String.join(", ", calc.getRowType().getFieldNames())
          : "where "
              + ExpressionText.of(calc.getProgram().expandLocalRef(condition), namesOfInput(calc));
    }
    if (rel instanceof Aggregate aggregate) {
      IntFunction<String> names = namesOfInput(aggregate);
      String calls = list(aggregate.getAggCallList().stream().map(call -> sql(call, names)));
      String keys = list(aggregate.getGroupSet().asList().stream().map(names::apply));
      return (keys.isEmpty() ? calls : calls + " by " + keys).strip();
    }
    if (rel instanceof Sort sort) {
      IntFunction<String> names = namesOfInput(sort);
      return list(
          sort.getCollation().getFieldCollations().stream()
              .map(
                  key ->
                      names.apply(key.getFieldIndex())
                          + (key.direction.isDescending() ? " DESC" : "")));
    }
    if (rel instanceof EnumerableLimit limit) {
      return (clause("", limit.fetch) + clause(" offset ", limit.offset)).strip();
    }
    return rel instanceof SetOp set && set.all ? "all" : "";
  }

  private static String clause(String keyword, @Nullable RexNode count) {
    return count == null ? "" : keyword + ExpressionText.of(count, column -> "");
  }

  private static String sql(AggregateCall call, IntFunction<String> names) {
    List<Integer> arguments = call.getArgList();
    return "%s(%s%s)"
        .formatted(
            call.getAggregation().getName().replace("$SUM0", "SUM").toUpperCase(Locale.ROOT),
            call.isDistinct() ? "DISTINCT " : "",
            arguments.isEmpty() ? "*" : list(arguments.stream().map(names::apply)));
  }

  private static IntFunction<String> namesOfInput(RelNode rel) {
    return rel.getInput(0).getRowType().getFieldNames()::get;
  }

  /** Names each column with its table, or with its side if that table is on both. */
  private static IntFunction<String> namesIn(Join join) {
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    return index -> {
      boolean isLeft = index < leftWidth;
      RelNode side = isLeft ? join.getLeft() : join.getRight();
      int column = isLeft ? index : index - leftWidth;
      RelColumnOrigin origin = join.getCluster().getMetadataQuery().getColumnOrigin(side, column);
      if (origin == null || origin.isDerived()) {
        return side.getRowType().getFieldNames().get(column);
      }
      RelOptTable table = origin.getOriginTable();
      boolean isOnBoth = scans(isLeft ? join.getRight() : join.getLeft(), table);
      return (isOnBoth ? (isLeft ? "left" : "right") : Util.last(table.getQualifiedName()))
          + "."
          + table.getRowType().getFieldNames().get(origin.getOriginColumnOrdinal());
    };
  }

  private static boolean scans(RelNode plan, RelOptTable table) {
    return RelOptUtil.findAllTables(plan).stream()
        .anyMatch(other -> other.getQualifiedName().equals(table.getQualifiedName()));
  }

  private static String list(Stream<String> items) {
    return items.collect(joining(", "));
  }
}

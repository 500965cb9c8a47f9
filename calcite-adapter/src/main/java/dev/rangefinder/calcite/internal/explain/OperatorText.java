package dev.rangefinder.calcite.internal.explain;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.Util;

/** Says in one line what an operator does. */
final class OperatorText {
  private static final int LONGEST = 240;

  private OperatorText() {}

  static String of(RelNode rel) {
    return ExpressionText.shortened(inFull(rel), LONGEST);
  }

  private static String inFull(RelNode rel) {
    if (rel instanceof Join join) {
      String type = join.getJoinType() == JoinRelType.INNER ? "" : join.getJoinType().lowerName;
      return (type + " on " + sql(join, join.getCondition(), i -> nameIn(join, i))).strip();
    }
    if (rel instanceof Filter filter) {
      return "where " + sql(filter, filter.getCondition(), namesOfInput(filter));
    }
    if (rel instanceof Calc calc) {
      RexLocalRef condition = calc.getProgram().getCondition();
      return condition == null
          ? String.join(", ", calc.getRowType().getFieldNames())
          : "where " + sql(calc, calc.getProgram().expandLocalRef(condition), namesOfInput(calc));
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
    return rel instanceof EnumerableLimit limit && limit.fetch != null
        ? sql(limit, limit.fetch, namesOfInput(limit))
        : "";
  }

  private static String sql(RelNode rel, RexNode expression, IntFunction<String> names) {
    return new ExpressionText(names)
        .of(RexUtil.expandSearch(rel.getCluster().getRexBuilder(), null, expression));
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

  /** Both sides of a join may have a column of one name, so the table is named too. */
  private static String nameIn(Join join, int index) {
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    RelNode side = index < leftWidth ? join.getLeft() : join.getRight();
    int column = index < leftWidth ? index : index - leftWidth;
    RelColumnOrigin origin = join.getCluster().getMetadataQuery().getColumnOrigin(side, column);
    if (origin == null || origin.isDerived()) {
      return side.getRowType().getFieldNames().get(column);
    }
    return Util.last(origin.getOriginTable().getQualifiedName())
        + "."
        + origin.getOriginTable().getRowType().getFieldNames().get(origin.getOriginColumnOrdinal());
  }

  private static String list(Stream<String> items) {
    return items.collect(joining(", "));
  }
}

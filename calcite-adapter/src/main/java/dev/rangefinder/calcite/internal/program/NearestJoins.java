package dev.rangefinder.calcite.internal.program;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.rangefinder.calcite.internal.exec.join.BlockJoin;
import dev.rangefinder.calcite.internal.exec.join.EnumerableNearestJoin;
import dev.rangefinder.calcite.internal.exec.join.Nearest;
import dev.rangefinder.calcite.internal.key.ScaledMeasure;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Inlining;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.adapter.enumerable.EnumerableSort;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Sarg;
import org.jspecify.annotations.Nullable;

/**
 * Finds the joins of which only the nearest pairs are used: by a rank that is bounded, by a sort
 * with a limit, or by the least distance of a group.
 */
final class NearestJoins {
  private static final Set<SqlKind> RANKS = Set.of(SqlKind.ROW_NUMBER, SqlKind.RANK);

  /** Gives what is to stand in such a join's place. */
  private final BiFunction<Join, Nearest, RelNode> replacement;

  private NearestJoins(BiFunction<Join, Nearest, RelNode> replacement) {
    this.replacement = replacement;
  }

  /** What a node wants of its input, in terms of that input's fields. */
  private record Demand(
      RexNode distance,
      List<RexNode> partition,
      RexNode count,
      boolean keepsTies,
      boolean nullsFirst) {
    Demand through(List<RexNode> fields) {
      List<RexNode> keys = partition.stream().map(key -> Inlining.of(key, fields)).toList();
      return new Demand(Inlining.of(distance, fields), keys, count, keepsTies, nullsFirst);
    }
  }

  /** Returns such joins of a logical plan, with what is wanted of each. */
  static Map<RelNode, Nearest> in(RelNode logical) {
    Map<RelNode, Nearest> found = new HashMap<>();
    NearestJoins finder =
        new NearestJoins(
            (join, nearest) -> {
              found.put(join, nearest);
              return join;
            });
    Plans.nodes(logical).forEach(finder::beneath);
    return found;
  }

  /** Returns a physical plan with the same rows, but for the choice among rows that tie. */
  static RelNode prune(RelNode physical) {
    NearestJoins pruner =
        new NearestJoins(
            (join, nearest) ->
                join instanceof BlockJoin ours
                    ? EnumerableNearestJoin.ifCheaper(ours, nearest)
                    : join);
    return Plans.rewrite(physical, pruner::beneath);
  }

  private RelNode beneath(RelNode node) {
    if (node instanceof Filter filter) {
      return ranked(node, RelOptUtil.conjunctions(filter.getCondition()));
    } else if (node instanceof Calc calc && calc.getProgram().getCondition() != null) {
      RexProgram program = calc.getProgram();
      return ranked(node, RelOptUtil.conjunctions(program.expandLocalRef(program.getCondition())));
    } else if (node instanceof EnumerableLimit limit && limit.fetch != null) {
      return limited(node, rowsRead(limit.offset, limit.fetch, node));
    } else if (node instanceof LogicalSort sort && sort.fetch != null) {
      RexNode count = rowsRead(sort.offset, sort.fetch, node);
      return sorted(sort, sort.getCollation(), ImmutableBitSet.of(), count, false);
    } else if (node instanceof Aggregate aggregate && takesLeast(aggregate)) {
      RexBuilder rexBuilder = node.getCluster().getRexBuilder();
      RexNode least = field(node, aggregate.getAggCallList().get(0).getArgList().get(0));
      List<RexNode> keys = fields(node, aggregate.getGroupSet());
      RexNode one = rexBuilder.makeExactLiteral(BigDecimal.ONE);
      return serve(node, new Demand(least, keys, one, false, false));
    }
    return node;
  }

  private static boolean takesLeast(Aggregate aggregate) {
    List<AggregateCall> calls = aggregate.getAggCallList();
    return calls.size() == 1
        && calls.get(0).getAggregation().getKind() == SqlKind.MIN
        && !calls.get(0).hasFilter();
  }

  /** Follows the conjuncts on a node's input down to a window whose rank one of them bounds. */
  private RelNode ranked(RelNode node, List<RexNode> conjuncts) {
    RelNode input = node.getInput(0);
    List<RexNode> fields = projected(input);
    if (fields != null) {
      List<RexNode> inlined = conjuncts.stream().map(each -> Inlining.of(each, fields)).toList();
      return Plans.withInputs(node, List.of(ranked(input, inlined)));
    } else if (input instanceof LogicalProject project) {
      return Plans.withInputs(node, List.of(rankedIn(project, conjuncts)));
    }
    if (!(input instanceof Window window) || window.groups.size() != 1) {
      return node;
    }
    Window.Group group = window.groups.get(0);
    int width = input.getInput(0).getRowType().getFieldCount();
    if (!group.aggCalls.stream().allMatch(call -> call.isA(RANKS))
        || group.keys.length() > width
        || group.orderKeys.getKeys().stream().anyMatch(key -> key >= width)) {
      return node;
    }
    for (int i = 0; i < group.aggCalls.size(); i++) {
      for (RexNode conjunct : conjuncts) {
        RexNode count = upperBound(conjunct, width + i, node.getCluster().getRexBuilder());
        if (count != null) {
          boolean isRank = group.aggCalls.get(i).isA(SqlKind.RANK);
          return Plans.withInputs(
              node, List.of(sorted(window, group.orderKeys, group.keys, count, isRank)));
        }
      }
    }
    return node;
  }

  /** In a logical plan, a window is still an expression of a projection. */
  private RelNode rankedIn(LogicalProject project, List<RexNode> conjuncts) {
    List<RexNode> windowed = project.getProjects().stream().filter(RexOver::containsOver).toList();
    if (windowed.size() != 1
        || !(windowed.get(0) instanceof RexOver rank && rank.isA(RANKS))
        || rank.getWindow().orderKeys.isEmpty()
        || rank.getWindow().orderKeys.get(0).getDirection().isDescending()) {
      return project;
    }
    RexWindow window = rank.getWindow();
    RexFieldCollation key = window.orderKeys.get(0);
    boolean keepsTies = rank.isA(SqlKind.RANK) || window.orderKeys.size() > 1;
    boolean nullsFirst = key.getNullDirection() == RelFieldCollation.NullDirection.FIRST;
    int field = project.getProjects().indexOf(rank);
    for (RexNode conjunct : conjuncts) {
      RexNode count = upperBound(conjunct, field, project.getCluster().getRexBuilder());
      if (count != null) {
        return serve(
            project, new Demand(key.left, window.partitionKeys, count, keepsTies, nullsFirst));
      }
    }
    return project;
  }

  /** Follows a limit down to its sort. */
  private RelNode limited(RelNode node, RexNode count) {
    RelNode input = node.getInput(0);
    if (input instanceof EnumerableSort sort) {
      return Plans.withInputs(
          node, List.of(sorted(sort, sort.getCollation(), ImmutableBitSet.of(), count, false)));
    }
    return projected(input) == null ? node : Plans.withInputs(node, List.of(limited(input, count)));
  }

  private RelNode sorted(
      RelNode node, RelCollation order, ImmutableBitSet partition, RexNode count, boolean isRank) {
    List<RelFieldCollation> keys = order.getFieldCollations();
    if (keys.isEmpty() || keys.get(0).direction.isDescending()) {
      return node;
    }
    return serve(
        node,
        new Demand(
            field(node, keys.get(0).getFieldIndex()),
            fields(node, partition),
            count,
            isRank || keys.size() > 1,
            keys.get(0).nullDirection == RelFieldCollation.NullDirection.FIRST));
  }

  /** Takes a demand on a node's input down to the join that gives its rows. */
  private RelNode serve(RelNode node, Demand demand) {
    RelNode input = node.getInput(0);
    List<RexNode> fields = projected(input);
    if (fields != null) {
      return Plans.withInputs(node, List.of(serve(input, demand.through(fields))));
    }
    ScaledMeasure distance =
        ScaledMeasure.of(demand.distance).filter(ScaledMeasure::keepsOrderOfDistance).orElse(null);
    if (!(input instanceof Join join) || distance == null) {
      return node;
    }
    Nearest nearest =
        new Nearest(distance, demand.partition, demand.count, demand.keepsTies, demand.nullsFirst);
    return Plans.withInputs(node, List.of(replacement.apply(join, nearest)));
  }

  /** The fields of a node that keeps every row, has no window and draws nothing; else null. */
  private static @Nullable List<RexNode> projected(RelNode node) {
    if (node instanceof LogicalProject project) {
      return Hazard.of(project.getProjects()) != Hazard.PINNED && Inlining.isModest(project)
          ? project.getProjects()
          : null;
    }
    return node instanceof EnumerableCalc calc
            && calc.getProgram().getCondition() == null
            && Hazard.of(calc.getProgram().getExprList()) != Hazard.PINNED
        ? calc.getProgram().expandList(calc.getProgram().getProjectList())
        : null;
  }

  /** A constant or a parameter that a field may not exceed, if the conjunct has one. */
  private static @Nullable RexNode upperBound(RexNode conjunct, int field, RexBuilder rexBuilder) {
    if (conjunct.isA(SqlKind.SEARCH)
        && ((RexCall) conjunct).getOperands().get(1) instanceof RexLiteral literal
        && literal.getValue() instanceof Sarg<?> ranges) {
      return isField(((RexCall) conjunct).getOperands().get(0), field)
              && !ranges.rangeSet.isEmpty()
              && ranges.rangeSet.span().hasUpperBound()
              && ranges.rangeSet.span().upperEndpoint() instanceof BigDecimal most
          ? rexBuilder.makeExactLiteral(most)
          : null;
    }
    List<RexNode> ascending =
        switch (conjunct.getKind()) {
          case LESS_THAN, LESS_THAN_OR_EQUAL, EQUALS -> ((RexCall) conjunct).getOperands();
          case GREATER_THAN, GREATER_THAN_OR_EQUAL ->
              Lists.reverse(((RexCall) conjunct).getOperands());
          default -> List.of();
        };
    return !ascending.isEmpty()
            && isField(ascending.get(0), field)
            && RelOptUtil.InputFinder.bits(ascending.get(1)).isEmpty()
            && SqlTypeUtil.isNumeric(ascending.get(1).getType())
            && Hazard.of(ascending.get(1)) != Hazard.PINNED
        ? ascending.get(1)
        : null;
  }

  private static boolean isField(RexNode node, int index) {
    RexNode bare = Hazard.of(node) == Hazard.NONE ? RexUtil.removeCast(node) : node;
    return bare instanceof RexInputRef field && field.getIndex() == index;
  }

  /** The rows that a limit reads. The sum is of doubles, so that it cannot overflow. */
  static RexNode rowsRead(@Nullable RexNode offset, RexNode fetch, RelNode node) {
    RexBuilder rexBuilder = node.getCluster().getRexBuilder();
    if (offset == null) {
      return fetch;
    } else if (offset instanceof RexLiteral skipped && fetch instanceof RexLiteral kept) {
      return rexBuilder.makeExactLiteral(
          requireNonNull(skipped.getValueAs(BigDecimal.class))
              .add(kept.getValueAs(BigDecimal.class)));
    }
    RelDataType real = rexBuilder.getTypeFactory().createSqlType(SqlTypeName.DOUBLE);
    return rexBuilder.makeCall(SqlStdOperatorTable.PLUS, rexBuilder.makeCast(real, offset), fetch);
  }

  private static RexNode field(RelNode node, int index) {
    return RexInputRef.of(index, node.getInput(0).getRowType());
  }

  private static List<RexNode> fields(RelNode node, ImmutableBitSet indexes) {
    return indexes.asList().stream().map(index -> field(node, index)).toList();
  }
}

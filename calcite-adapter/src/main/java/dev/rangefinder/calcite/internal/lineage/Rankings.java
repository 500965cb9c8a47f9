package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Finds how the numbers that ROW_NUMBER and RANK give are spread, so that a filter on them is
 * estimated.
 */
record Rankings(BranchCalculator branches) {
  private static final Set<SqlKind> RANKING = Set.of(SqlKind.ROW_NUMBER, SqlKind.RANK);

  /**
   * What a ranking goes by.
   *
   * @param order the keys by which rows tie; none if no rows do
   */
  private record Keys(List<RexNode> partition, List<RexNode> order) {
    Keys(RexCall call, List<RexNode> partition, List<RexNode> order) {
      this(partition, call.isA(SqlKind.RANK) ? order : List.of());
    }
  }

  /** Gives a projection's ranking fields their terms. */
  Lineage in(Lineage projected, Lineage input, List<RexNode> expressions) {
    Map<Integer, Keys> rankings = new HashMap<>();
    for (int field = 0; field < expressions.size(); field++) {
      if (expressions.get(field) instanceof RexOver over && over.isA(RANKING)) {
        List<RexNode> order = over.getWindow().orderKeys.stream().map(key -> key.left).toList();
        rankings.put(field, new Keys(over, over.getWindow().partitionKeys, order));
      }
    }
    return with(projected, input, rankings);
  }

  /** Likewise for a node that appends window functions to its input. */
  Lineage in(Lineage extended, Lineage input, Window window) {
    Map<Integer, Keys> rankings = new HashMap<>();
    RelDataType rowType = window.getInput().getRowType();
    int field = rowType.getFieldCount();
    for (Window.Group group : window.groups) {
      for (RexCall call : group.aggCalls) {
        if (call.isA(RANKING)) {
          rankings.put(
              field,
              new Keys(
                  call,
                  fields(group.keys.asList(), rowType),
                  fields(group.orderKeys.getKeys(), rowType)));
        }
        field++;
      }
    }
    return with(extended, input, rankings);
  }

  /** A window's key past its input's fields is a constant. */
  private static List<RexNode> fields(List<Integer> keys, RelDataType rowType) {
    return keys.stream()
        .filter(key -> key < rowType.getFieldCount())
        .<RexNode>map(key -> RexInputRef.of(key, rowType))
        .toList();
  }

  private Lineage with(Lineage output, Lineage input, Map<Integer, Keys> rankings) {
    Map<Integer, Term> ranks = new HashMap<>();
    rankings.forEach(
        (field, keys) ->
            groups(input, keys.partition)
                .ifPresent(
                    count ->
                        ranks.put(
                            field,
                            new Term.Rank(
                                input.rows(),
                                count,
                                count <= 1 || isCrossProduct(input),
                                ties(input, keys)))));
    return ranks.isEmpty()
        ? output
        : output.mapFields(
            fields ->
                IntStream.range(0, fields.size())
                    .mapToObj(i -> ranks.getOrDefault(i, fields.get(i)))
                    .toList());
  }

  private double ties(Lineage input, Keys keys) {
    return keys.order.isEmpty()
        ? 1
        : groups(input, Selection.concat(keys.partition, keys.order))
            .map(count -> Math.max(1, input.rows() / count))
            .orElse(1.0);
  }

  private Optional<Double> groups(Lineage input, List<RexNode> keys) {
    return keys.isEmpty()
        ? Optional.of(1.0)
        : branches
            .distinct(input.project(keys).branches(), ImmutableBitSet.range(keys.size()))
            .map(count -> Math.max(1, count));
  }

  /** Each row of one table then meets equally many, as under LATERAL. */
  private static boolean isCrossProduct(Lineage rows) {
    return rows.branches().stream()
        .map(branch -> branch.selection().graph())
        .allMatch(
            graph ->
                graph.inputs().size() > 1 && graph.edges().isEmpty() && graph.tests().isEmpty());
  }
}

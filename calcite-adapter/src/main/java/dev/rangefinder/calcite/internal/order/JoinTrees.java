package dev.rangefinder.calcite.internal.order;

import com.google.common.collect.Multimaps;
import dev.rangefinder.calcite.internal.exec.join.Nearest;
import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.metadata.RelMdUtil;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/**
 * Builds and costs the join trees of one block.
 *
 * <p>A join costs the rows it puts out or, if they are more, the pairs it tests. A search for the
 * nearest pairs costs only their share of that. Reading its inputs is left out: every order reads
 * each table and each join's output once.
 */
final class JoinTrees {
  private final RelOptCluster cluster;
  private final RelMetadataQuery mq;
  private final List<Integer> inputOfField = new ArrayList<>();
  private final List<BlockConjunct> conjuncts = new ArrayList<>();
  private final List<JoinTree> leaves = new ArrayList<>();
  private final Map<List<BlockConjunct>, Double> selectivities = new HashMap<>();
  private final @Nullable NearestCost nearestCost;

  /**
   * Takes a block of at most 64 inputs.
   *
   * @param nearest what is wanted of its last join, if that is only the nearest pairs
   * @param orderInput orders the joins inside each input
   */
  JoinTrees(
      JoinBlock block,
      Hazard mostMovable,
      @Nullable Nearest nearest,
      UnaryOperator<RelNode> orderInput) {
    List<RelNode> inputs = block.inputs();
    cluster = inputs.get(0).getCluster();
    mq = cluster.getMetadataQuery();
    for (int i = 0; i < inputs.size(); i++) {
      inputOfField.addAll(Collections.nCopies(inputs.get(i).getRowType().getFieldCount(), i));
    }
    for (RexNode conjunct : block.conjuncts()) {
      BlockConjunct each = BlockConjunct.of(conjunct, cluster.getRexBuilder(), this::inputsOf);
      conjuncts.add(each.mustWait(mostMovable) ? each.after(conjuncts) : each);
    }
    nearestCost =
        nearest == null
            ? null
            : NearestCost.of(nearest, each -> inputsOf(block.fromLastJoin(each)));
    int firstField = 0;
    for (RelNode input : inputs) {
      int end = firstField + input.getRowType().getFieldCount();
      ImmutableIntList fields = ImmutableIntList.copyOf(ImmutableIntList.range(firstField, end));
      leaves.add(leaf(1L << leaves.size(), orderInput.apply(input), fields));
      firstField = end;
    }
  }

  /** The filtered inputs, in an order that does not depend on how the query lists them. */
  List<JoinTree> leaves() {
    return leaves.stream()
        .sorted(
            Comparator.comparingDouble(JoinTree::rows)
                .thenComparing(leaf -> RelOptUtil.toString(leaf.node())))
        .toList();
  }

  /** Whether some conjunct needs both trees, and no other input. */
  boolean haveEdge(JoinTree a, JoinTree b) {
    return !edgesBetween(a, b).isEmpty();
  }

  /** Joins two trees, and estimates the rows of the result. */
  JoinTree join(JoinTree a, JoinTree b) {
    return join(a, b, rows(a, b));
  }

  /** Joins two trees, with the smaller on the right, where a hash join builds its table. */
  JoinTree join(JoinTree a, JoinTree b, double rows) {
    if (a.rows() < b.rows()) {
      return join(b, a, rows);
    }
    return new JoinTree(
        a.inputs() | b.inputs(),
        node(a, b, edgesBetween(a, b)),
        a.fields().appendAll(b.fields()),
        rows,
        cost(a, b, rows));
  }

  /** The rows of the join of two trees. */
  double rows(JoinTree a, JoinTree b) {
    List<BlockConjunct> edges = edgesBetween(a, b);
    return edges.isEmpty() ? a.rows() * b.rows() : mq.getRowCount(node(a, b, edges));
  }

  /** The cost of joining two trees, given the rows of the result. */
  double cost(JoinTree a, JoinTree b, double rows) {
    double pairs = Math.max(rows, pairsTested(a, b));
    // For each pair that it keeps, a search tests as many as the whole join would.
    return a.cost() + b.cost() + pairs * Math.min(1, nearestPairs(a, b) / Math.max(1, rows));
  }

  /** Whether the join of two trees costs just the rows of its result. */
  boolean costsItsRows(JoinTree a, JoinTree b) {
    return pairsTested(a, b) == 0 && nearestCost == null;
  }

  private double nearestPairs(JoinTree a, JoinTree b) {
    return nearestCost != null && Long.bitCount(a.inputs() | b.inputs()) == leaves.size()
        ? nearestCost.pairsFound(a, b)
        : Double.POSITIVE_INFINITY;
  }

  /** The pairs that the keys find, or 0 where they are the whole condition. */
  private double pairsTested(JoinTree a, JoinTree b) {
    List<BlockConjunct> edges = edgesBetween(a, b);
    List<BlockConjunct> keys = new ArrayList<>(edges);
    keys.removeIf(each -> !each.isKeyFor(a.inputs(), b.inputs()));
    // The two ends of a range are selective only together.
    Collection<Collection<BlockConjunct>> groups =
        Multimaps.index(keys, BlockConjunct::inputs).asMap().values();
    // Of keys to several tables only the best is trusted. Else guessed shares would make it look
    // cheap to cross two large tables, and to join them to a third at once.
    if (!keys.isEmpty()
        && keys.size() == edges.size()
        && (groups.size() == 1 || keys.stream().allMatch(BlockConjunct::isEquality))) {
      return 0;
    }
    double share = 1;
    for (Collection<BlockConjunct> group : groups) {
      share = Math.min(share, selectivities.computeIfAbsent(List.copyOf(group), this::selectivity));
    }
    return share * a.rows() * b.rows();
  }

  /** The share of pairs that some keys over the same inputs keep. */
  private double selectivity(List<BlockConjunct> keys) {
    long inputs = keys.get(0).inputs();
    if (Long.bitCount(inputs) != 2
        || keys.stream().anyMatch(key -> inputsOf(key.expression()) != inputs)) {
      return RelMdUtil.guessSelectivity(
          Plans.allOf(cluster, keys.stream().map(BlockConjunct::expression).toList()));
    }
    JoinTree first = leaves.get(Long.numberOfTrailingZeros(inputs));
    JoinTree second = leaves.get(Long.numberOfTrailingZeros(Long.highestOneBit(inputs)));
    return mq.getRowCount(node(first, second, keys)) / (first.rows() * second.rows());
  }

  private List<BlockConjunct> edgesBetween(JoinTree a, JoinTree b) {
    List<BlockConjunct> edges = new ArrayList<>();
    for (BlockConjunct each : conjuncts) {
      if (each.joins(a.inputs(), b.inputs())) {
        edges.add(each);
      }
    }
    return edges;
  }

  private RelNode node(JoinTree left, JoinTree right, List<BlockConjunct> edges) {
    RexNode condition = condition(edges, left.fields().appendAll(right.fields()));
    return LogicalJoin.create(
        left.node(), right.node(), List.of(), condition, Set.of(), JoinRelType.INNER);
  }

  private JoinTree leaf(long input, RelNode node, ImmutableIntList fields) {
    // A conjunct that reads no input goes to the first.
    List<BlockConjunct> filters =
        conjuncts.stream()
            .filter(each -> each.inputs() == input || (each.inputs() == 0 && input == 1))
            .toList();
    RelNode filtered =
        filters.isEmpty() ? node : LogicalFilter.create(node, condition(filters, fields));
    return new JoinTree(input, filtered, fields, mq.getRowCount(filtered), 0);
  }

  private RexNode condition(List<BlockConjunct> applied, List<Integer> fields) {
    List<RexNode> expressions = applied.stream().map(BlockConjunct::expression).toList();
    return Plans.allOf(cluster, Plans.renumbering(fields).apply(expressions));
  }

  private long inputsOf(RexNode expression) {
    long inputs = 0;
    for (int field : RelOptUtil.InputFinder.bits(expression)) {
      inputs |= 1L << inputOfField.get(field);
    }
    return inputs;
  }
}

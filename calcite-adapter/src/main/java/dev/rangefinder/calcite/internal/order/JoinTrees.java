package dev.rangefinder.calcite.internal.order;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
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
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableIntList;

/**
 * Builds and costs the join trees of one block.
 *
 * <p>A join costs the rows it puts out or, if they are more, the pairs it tests. Reading its inputs
 * is left out: every order reads each table and each join's output once.
 */
final class JoinTrees {
  private final RelOptCluster cluster;
  private final RelMetadataQuery mq;
  private final List<Integer> inputOfField = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private final List<JoinTree> leaves = new ArrayList<>();
  private final IdentityHashMap<Link, Double> selectivities = new IdentityHashMap<>();

  /** The block has at most 64 inputs, each of which {@code orderInput} is first applied to. */
  JoinTrees(JoinBlock block, Hazard mostMovable, UnaryOperator<RelNode> orderInput) {
    List<RelNode> inputs = block.inputs();
    cluster = inputs.get(0).getCluster();
    mq = cluster.getMetadataQuery();
    for (int i = 0; i < inputs.size(); i++) {
      inputOfField.addAll(Collections.nCopies(inputs.get(i).getRowType().getFieldCount(), i));
    }
    for (RexNode conjunct : block.conjuncts()) {
      Link link = Link.of(conjunct, cluster.getRexBuilder(), this::inputsOf);
      links.add(link.mustWait(mostMovable) ? link.after(links) : link);
    }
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
  boolean areLinked(JoinTree a, JoinTree b) {
    return !linksOf(a, b).isEmpty();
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
        node(a, b, linksOf(a, b)),
        a.fields().appendAll(b.fields()),
        rows,
        cost(a, b, rows));
  }

  /** The rows of the join of two trees. */
  double rows(JoinTree a, JoinTree b) {
    List<Link> joining = linksOf(a, b);
    return joining.isEmpty() ? a.rows() * b.rows() : mq.getRowCount(node(a, b, joining));
  }

  /** The cost of joining two trees, given the rows of the result. */
  double cost(JoinTree a, JoinTree b, double rows) {
    return a.cost() + b.cost() + Math.max(rows, pairsTested(a, b));
  }

  /** Rewrites the block's expressions over the given fields of it. */
  static RexShuttle renumbering(List<Integer> fields) {
    return new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef field) {
        return new RexInputRef(fields.indexOf(field.getIndex()), field.getType());
      }
    };
  }

  /** The pairs that the best key finds, or 0 where that key is the whole condition. */
  private double pairsTested(JoinTree a, JoinTree b) {
    List<Link> joining = linksOf(a, b);
    List<Link> keys = new ArrayList<>(joining);
    keys.removeIf(link -> !link.isKeyFor(a.inputs(), b.inputs()));
    if (!keys.isEmpty()
        && keys.size() == joining.size()
        && (keys.size() == 1 || keys.stream().allMatch(Link::isEquality))) {
      return 0;
    }
    double share = 1;
    for (Link key : keys) {
      share = Math.min(share, selectivities.computeIfAbsent(key, this::selectivity));
    }
    return share * a.rows() * b.rows();
  }

  private double selectivity(Link key) {
    if (Long.bitCount(key.inputs()) != 2 || (key.first() | key.second()) != key.inputs()) {
      return RelMdUtil.guessSelectivity(key.conjunct());
    }
    JoinTree first = leaves.get(Long.numberOfTrailingZeros(key.first()));
    JoinTree second = leaves.get(Long.numberOfTrailingZeros(key.second()));
    return mq.getRowCount(node(first, second, List.of(key))) / (first.rows() * second.rows());
  }

  private List<Link> linksOf(JoinTree a, JoinTree b) {
    List<Link> joining = new ArrayList<>();
    for (Link link : links) {
      if (link.joins(a.inputs(), b.inputs())) {
        joining.add(link);
      }
    }
    return joining;
  }

  private RelNode node(JoinTree left, JoinTree right, List<Link> joining) {
    RexNode condition = condition(joining, left.fields().appendAll(right.fields()));
    return LogicalJoin.create(
        left.node(), right.node(), List.of(), condition, Set.of(), JoinRelType.INNER);
  }

  private JoinTree leaf(long input, RelNode node, ImmutableIntList fields) {
    // A conjunct that reads no input goes to the first.
    List<Link> filters =
        links.stream()
            .filter(link -> link.inputs() == input || (link.inputs() == 0 && input == 1))
            .toList();
    RelNode filtered =
        filters.isEmpty() ? node : LogicalFilter.create(node, condition(filters, fields));
    return new JoinTree(input, filtered, fields, mq.getRowCount(filtered), 0);
  }

  private RexNode condition(List<Link> applied, List<Integer> fields) {
    List<RexNode> conjuncts = applied.stream().map(Link::conjunct).toList();
    return Plans.allOf(cluster, renumbering(fields).apply(conjuncts));
  }

  private long inputsOf(RexNode expression) {
    long inputs = 0;
    for (int field : RelOptUtil.InputFinder.bits(expression)) {
      inputs |= 1L << inputOfField.get(field);
    }
    return inputs;
  }
}

package dev.rangefinder.calcite.internal.plan;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexUtil.SubQueryFinder;
import org.apache.calcite.tools.Program;

/** Walks plans, whatever the classes of their nodes. */
public final class Plans {
  private Plans() {}

  /** Rewrites each node, after its inputs. */
  public static RelNode rewrite(RelNode plan, UnaryOperator<RelNode> rewriter) {
    return rewriter.apply(mapInputs(plan, input -> rewrite(input, rewriter)));
  }

  /** Rewrites each call of a plan, after its operands, and in its sub-queries too. */
  public static RelNode rewriteCalls(RelNode plan, Function<RexCall, RexNode> rewriter) {
    RexShuttle shuttle = onCalls(rewriter);
    return rewrite(plan, node -> node.accept(shuttle));
  }

  /** Does the same for the expressions of one node. */
  public static RexShuttle onCalls(Function<RexCall, RexNode> rewriter) {
    return new RexShuttle() {
      @Override
      public RexNode visitCall(RexCall call) {
        return rewriter.apply((RexCall) super.visitCall(call));
      }

      @Override
      public RexNode visitSubQuery(RexSubQuery original) {
        RexSubQuery query = (RexSubQuery) super.visitSubQuery(original);
        RelNode plan = rewriteCalls(query.rel, rewriter);
        return plan.equals(query.rel) ? query : query.clone(plan);
      }
    };
  }

  /** Rewrites expressions over a row that holds only the given fields, in the given order. */
  public static RexShuttle renumbering(List<Integer> fields) {
    return new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef field) {
        return new RexInputRef(fields.indexOf(field.getIndex()), field.getType());
      }
    };
  }

  /** Returns a node over other inputs, or the node itself if they are the same. */
  public static RelNode mapInputs(RelNode node, UnaryOperator<RelNode> mapping) {
    return withInputs(node, node.getInputs().stream().map(mapping).toList());
  }

  /** Returns a node over the given inputs, or the node itself if they are its own. */
  public static RelNode withInputs(RelNode node, List<RelNode> inputs) {
    return inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
  }

  /** Runs one program or the other, by a test of the plan. */
  public static Program either(Predicate<RelNode> test, Program ifSo, Program otherwise) {
    return (planner, plan, traits, materializations, lattices) ->
        (test.test(plan) ? ifSo : otherwise).run(planner, plan, traits, materializations, lattices);
  }

  /** Makes a rewrite a program. */
  public static Program step(UnaryOperator<RelNode> rewrite) {
    return (planner, plan, traits, materializations, lattices) -> rewrite.apply(plan);
  }

  /** Whether a plan has a join, or something that may become one. */
  public static boolean combinesInputs(RelNode plan) {
    return anyNode(plan, node -> node.getInputs().size() > 1) || hasSubQuery(plan);
  }

  /** Whether an expression of a plan holds a sub-query. */
  public static boolean hasSubQuery(RelNode plan) {
    return anyNode(
        plan,
        node ->
            (node instanceof Join join && SubQueryFinder.containsSubQuery(join))
                || (node instanceof Filter filter && SubQueryFinder.containsSubQuery(filter))
                || (node instanceof Project project && SubQueryFinder.containsSubQuery(project)));
  }

  /** Whether a node or one beneath it passes a test. Sub-queries are not searched. */
  public static boolean anyNode(RelNode plan, Predicate<RelNode> test) {
    return test.test(plan) || plan.getInputs().stream().anyMatch(input -> anyNode(input, test));
  }

  /** All the nodes of a plan, with those of its sub-queries. */
  public static List<RelNode> nodes(RelNode plan) {
    List<RelNode> nodes = new ArrayList<>(List.of(plan));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(nodes.get(i).getInputs());
      parts(expressions(nodes.get(i)), RexSubQuery.class).forEach(query -> nodes.add(query.rel));
    }
    return nodes;
  }

  /** The expressions of a filter, a projection, a join or a calculation. */
  public static List<RexNode> expressions(RelNode node) {
    if (node instanceof Filter filter) {
      return List.of(filter.getCondition());
    } else if (node instanceof Join join) {
      return List.of(join.getCondition());
    } else if (node instanceof Calc calc) {
      return calc.getProgram().getExprList();
    }
    return node instanceof Project project ? project.getProjects() : List.of();
  }

  /** Whether an expression or a part of it passes a test. Sub-queries are not searched. */
  public static boolean anyPart(RexNode expression, Predicate<RexNode> test) {
    return test.test(expression)
        || operands(expression).stream().anyMatch(part -> anyPart(part, test));
  }

  /** The parts of one class in all the expressions of a plan, with those of its sub-queries. */
  public static <T extends RexNode> List<T> parts(RelNode plan, Class<T> type) {
    return nodes(plan).stream().flatMap(node -> parts(expressions(node), type).stream()).toList();
  }

  /** The parts of one class in some expressions. Sub-queries are not searched. */
  public static <T extends RexNode> List<T> parts(List<RexNode> expressions, Class<T> type) {
    List<RexNode> all = new ArrayList<>(expressions);
    List<T> found = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      all.addAll(operands(all.get(i)));
      if (type.isInstance(all.get(i))) {
        found.add(type.cast(all.get(i)));
      }
    }
    return found;
  }

  private static List<RexNode> operands(RexNode expression) {
    if (expression instanceof RexFieldAccess access) {
      return List.of(access.getReferenceExpr());
    }
    return expression instanceof RexCall call ? call.getOperands() : List.of();
  }

  /** Whether a join is inner, outer, semi or anti. Newer Calcite has other types. */
  public static boolean isOrdinary(Join join) {
    return switch (join.getJoinType()) {
      case INNER, LEFT, RIGHT, FULL, SEMI, ANTI -> join.getSystemFieldList().isEmpty();
      default -> false;
    };
  }

  /** Whether a physical plan reads from a JDBC schema. */
  public static boolean readsDatabase(RelNode plan) {
    return anyNode(plan, JdbcToEnumerableConverter.class::isInstance);
  }

  /**
   * The conjuncts as one flat condition, without the casts of nullability that a filter refuses.
   */
  public static RexNode allOf(RelOptCluster cluster, List<RexNode> conjuncts) {
    RexBuilder rexBuilder = cluster.getRexBuilder();
    List<RexNode> bare =
        Lists.transform(
            conjuncts, each -> RexUtil.removeNullabilityCast(cluster.getTypeFactory(), each));
    return RexUtil.flatten(rexBuilder, RexUtil.composeConjunction(rexBuilder, bare));
  }

  /** A logical filter, or the input itself if there is no conjunct. */
  public static RelNode filter(RelNode input, List<RexNode> conjuncts) {
    return conjuncts.isEmpty()
        ? input
        : LogicalFilter.create(input, allOf(input.getCluster(), conjuncts));
  }
}

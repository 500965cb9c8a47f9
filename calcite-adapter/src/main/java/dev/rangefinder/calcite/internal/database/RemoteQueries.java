package dev.rangefinder.calcite.internal.database;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.plan.Hazard;
import dev.rangefinder.calcite.internal.plan.Inlining;
import dev.rangefinder.calcite.internal.plan.PlannedInput;
import dev.rangefinder.calcite.internal.plan.Plans;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcRules;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverterRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.InvalidRelException;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/** Builds and takes apart the queries that a database runs, as plans in its convention. */
public final class RemoteQueries {
  private RemoteQueries() {}

  /** The Enumerable node that reads a query's rows. */
  public static RelNode fetch(RelNode query) {
    JdbcConvention database = (JdbcConvention) requireNonNull(query.getConvention());
    return requireNonNull(JdbcToEnumerableConverterRule.create(database).convert(query));
  }

  /** The query that a node fetches, if more can be added to it without a change of its meaning. */
  static Optional<RelNode> plainQueryOf(RelNode node) {
    return node instanceof JdbcToEnumerableConverter && isPlain(node.getInput(0))
        ? Optional.of(node.getInput(0))
        : Optional.empty();
  }

  /** Whether a query only scans, filters, projects and joins, with values that do not vary. */
  private static boolean isPlain(RelNode query) {
    boolean isPlainNode =
        query instanceof TableScan
            || query instanceof Filter
            || query instanceof Project
            || (query instanceof Join join && join.getJoinType() == JoinRelType.INNER);
    return isPlainNode
        && Hazard.of(Plans.expressions(query)) != Hazard.PINNED
        && query.getInputs().stream().allMatch(RemoteQueries::isPlain);
  }

  /**
   * Takes a query's portable joins out of the database, so that they can be ordered with the
   * others. Its rows lose their order.
   */
  static RelNode toLogical(RelNode sorted) {
    RelNode bare = unsorted(sorted);
    // A sort above a grouping may decide which of two equal texts stands for a group.
    RelNode query = isPlain(bare) ? bare : sorted;
    if (!leadsToJoin(query)) {
      return new PlannedInput(fetch(query));
    }
    RelNode first = toLogical(query.getInput(0));
    if (query instanceof Join join) {
      RelNode second = toLogical(join.getRight());
      return LogicalJoin.create(
          first, second, List.of(), join.getCondition(), Set.of(), JoinRelType.INNER);
    }
    return query instanceof Project project
        ? LogicalProject.create(
            first, List.of(), project.getProjects(), project.getRowType(), Set.of())
        : Plans.filter(first, Plans.expressions(query));
  }

  private static RelNode unsorted(RelNode query) {
    if (Replanner.isOnlySort(query)) {
      return unsorted(query.getInput(0));
    }
    return query instanceof Project || query instanceof Filter
        ? Plans.mapInputs(query, RemoteQueries::unsorted)
        : query;
  }

  /** A join on keys that could not be sent back is better left where it is. */
  private static boolean leadsToJoin(RelNode query) {
    boolean isPortable =
        Plans.expressions(query).stream().allMatch(new Portability(query.getInputs())::isPortable);
    if (query instanceof Join join) {
      return isPortable
          && join.getJoinType() == JoinRelType.INNER
          && (isPlain(join) || join.analyzeCondition().leftKeys.isEmpty());
    }
    return (query instanceof Filter || query instanceof Project)
        && isPortable
        && leadsToJoin(query.getInput(0));
  }

  /** The rows of a plain query that meet some conjuncts. */
  public static RelNode filter(RelNode query, List<RexNode> conjuncts) {
    if (conjuncts.isEmpty()) {
      return query;
    } else if (query instanceof Project project && picksFrom(project, conjuncts)) {
      List<RexNode> below =
          conjuncts.stream().map(each -> Inlining.of(each, project.getProjects())).toList();
      return Plans.mapInputs(project, input -> filter(input, below));
    }
    List<RexNode> all = new ArrayList<>(conjuncts);
    RelNode input = query;
    if (query instanceof Filter filter) {
      all.add(0, filter.getCondition());
      input = filter.getInput();
    }
    return new JdbcRules.JdbcFilter(
        query.getCluster(), traitsOf(query), input, Plans.allOf(query.getCluster(), all));
  }

  /** Some fields of a plain query. If there are none, it gives a constant. */
  static RelNode pick(RelNode query, ImmutableBitSet fields) {
    if (fields.cardinality() == query.getRowType().getFieldCount()) {
      return query;
    }
    RexBuilder rexBuilder = query.getCluster().getRexBuilder();
    List<RexNode> all =
        query instanceof Project project
            ? project.getProjects()
            : List.copyOf(rexBuilder.identityProjects(query.getRowType()));
    RelNode input = query instanceof Project ? query.getInput(0) : query;
    return fields.isEmpty()
        ? project(input, List.of(rexBuilder.makeExactLiteral(BigDecimal.ZERO)), List.of("ZERO"))
        : project(
            input,
            Util.select(all, fields.asList()),
            Util.select(query.getRowType().getFieldNames(), fields.asList()));
  }

  /** Expressions over a query's rows, under names that are made unique. */
  public static RelNode project(RelNode query, List<RexNode> fields, List<String> names) {
    RelDataType rowType =
        RexUtil.createStructType(
            query.getCluster().getTypeFactory(), fields, names, SqlValidatorUtil.F_SUGGESTER);
    return new JdbcRules.JdbcProject(query.getCluster(), traitsOf(query), query, fields, rowType);
  }

  /** The inner join of two queries of one database. */
  static RelNode join(RelNode left, RelNode right, RexNode condition) {
    try {
      return new JdbcRules.JdbcJoin(
          left.getCluster(), traitsOf(left), left, right, condition, Set.of(), JoinRelType.INNER);
    } catch (InvalidRelException e) {
      throw new IllegalStateException("Calcite refuses an inner join", e);
    }
  }

  static RelTraitSet traitsOf(RelNode query) {
    return query.getCluster().traitSetOf(requireNonNull(query.getConvention()));
  }

  private static boolean picksFrom(Project project, List<RexNode> conjuncts) {
    return RelOptUtil.InputFinder.bits(conjuncts, null).asList().stream()
        .allMatch(field -> project.getProjects().get(field) instanceof RexInputRef);
  }
}

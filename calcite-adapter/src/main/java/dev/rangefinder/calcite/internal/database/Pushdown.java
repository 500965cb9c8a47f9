package dev.rangefinder.calcite.internal.database;

import dev.rangefinder.calcite.internal.exec.EnumerableGuardedFilter;
import dev.rangefinder.calcite.internal.exec.join.BuildSide;
import dev.rangefinder.calcite.internal.exec.join.JoinMethods;
import dev.rangefinder.calcite.internal.metadata.Installation;
import dev.rangefinder.calcite.internal.plan.PlannedInput;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.postgis.PostgresTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.adapter.enumerable.EnumerableProject;
import org.apache.calcite.adapter.enumerable.EnumerableValues;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Makes a physical plan of ordered filters, projections and joins. A database is given those that
 * are {@link Portability portable} and spare it rows or columns, and Java runs the rest.
 *
 * @param sendsPlainTests whether PostgreSQL gets all its plain tests too, portable or not
 */
record Pushdown(boolean sendsPlainTests) {
  /** A join goes to the database unless its rows are so many times those of its inputs. */
  private static final double MOST_REMOTE_GROWTH = 2;

  RelNode toPhysical(RelNode node) {
    if (node instanceof PlannedInput planned) {
      return planned.standsFor();
    } else if (node instanceof Values values) {
      return EnumerableValues.create(node.getCluster(), node.getRowType(), values.getTuples());
    } else if (node instanceof Filter filter) {
      return filter(toPhysical(filter.getInput()), filter.getCondition());
    } else if (node instanceof Project project) {
      return project(toPhysical(project.getInput()), project);
    }
    return join((Join) Plans.mapInputs(node, this::toPhysical));
  }

  private RelNode filter(RelNode input, RexNode condition) {
    RelOptCluster cluster = input.getCluster();
    List<RexNode> local = SpatialTests.conjuncts(cluster.getRexBuilder(), condition);
    RelNode query = RemoteQueries.plainQueryOf(input).orElse(null);
    RelNode rows = input;
    if (query != null) {
      Portability portability = new Portability(List.of(query));
      List<RexNode> remote = new ArrayList<>();
      local.forEach(conjunct -> BoxPrefilters.window(conjunct, portability).ifPresent(remote::add));
      local.removeIf(conjunct -> isRemote(conjunct, portability) && remote.add(conjunct));
      rows = RemoteQueries.fetch(RemoteQueries.filter(query, remote));
    }
    if (local.isEmpty()) {
      return rows;
    }
    return EnumerableGuardedFilter.ifNeeded(rows, Plans.allOf(cluster, local));
  }

  private boolean isRemote(RexNode conjunct, Portability portability) {
    return conjunct instanceof RexCall
        && (portability.isPortable(conjunct)
            || (sendsPlainTests && portability.isPlainTest(conjunct)));
  }

  private static RelNode project(RelNode input, Project project) {
    RelNode query = RemoteQueries.plainQueryOf(input).orElse(null);
    if (query == null) {
      return EnumerableProject.create(input, project.getProjects(), project.getRowType());
    }
    List<RexNode> fields = project.getProjects();
    if (fields.stream().allMatch(RexInputRef.class::isInstance)) {
      return RemoteQueries.fetch(
          RemoteQueries.project(query, fields, project.getRowType().getFieldNames()));
    }
    ImmutableBitSet used = RelOptUtil.InputFinder.bits(fields, null);
    return EnumerableProject.create(
        RemoteQueries.fetch(RemoteQueries.pick(query, used)),
        Plans.renumbering(used.asList()).apply(fields),
        project.getRowType());
  }

  private static RelNode join(Join join) {
    RelNode left = RemoteQueries.plainQueryOf(join.getLeft()).orElse(null);
    RelNode right = RemoteQueries.plainQueryOf(join.getRight()).orElse(null);
    if (left != null && right != null && isBetterRemote(join, left, right)) {
      return RemoteQueries.fetch(RemoteQueries.join(left, right, join.getCondition()));
    }
    BuildSide buildSide = BuildSide.of(size(join.getLeft()) < size(join.getRight()));
    return BoxPrefilters.byExtent(JoinMethods.implement(join, buildSide));
  }

  private static boolean isBetterRemote(Join join, RelNode left, RelNode right) {
    RelMetadataQuery mq = join.getCluster().getMetadataQuery();
    return join.getJoinType() == JoinRelType.INNER
        && Objects.equals(left.getConvention(), right.getConvention())
        && !join.analyzeCondition().leftKeys.isEmpty()
        && new Portability(List.of(left, right)).isPortable(join.getCondition())
        && (!isAnalyzed(left)
            || !isAnalyzed(right)
            || mq.getRowCount(join)
                <= MOST_REMOTE_GROWTH * (mq.getRowCount(left) + mq.getRowCount(right)));
  }

  /** Calcite takes all JDBC tables to be of one size. PostgreSQL knows roughly which is larger. */
  private static double size(RelNode input) {
    double rows = input.getCluster().getMetadataQuery().getRowCount(input);
    double factor = 0;
    for (RelNode node : Plans.nodes(input)) {
      if (node instanceof TableScan scan && !isAnalyzed(scan)) {
        PostgresTable table = scan.getTable().unwrap(PostgresTable.class);
        if (table != null && table.roughRows() > 0) {
          factor = Math.max(factor, table.roughRows() / scan.getTable().getRowCount());
        }
      }
    }
    return factor > 0 ? rows * factor : rows;
  }

  private static boolean isAnalyzed(RelNode node) {
    return Installation.lineagesOf(node.getCluster())
        .filter(lineages -> lineages.hasStatistics(node))
        .isPresent();
  }
}

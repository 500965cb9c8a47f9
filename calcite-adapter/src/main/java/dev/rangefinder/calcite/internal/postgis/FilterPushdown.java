package dev.rangefinder.calcite.internal.postgis;

import dev.rangefinder.calcite.internal.exec.SpatialTests;
import dev.rangefinder.calcite.internal.predicate.Constants;
import dev.rangefinder.calcite.internal.predicate.SpatialCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcRules;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Lets PostGIS drop rows before a spatial filter. Calcite sends the database no part of a condition
 * that has a spatial function, and so fetches the whole table.
 *
 * <p>The database gets each window's box, and the comparisons that it is sure to read as Calcite
 * does. The exact spatial tests stay here, so the results remain Calcite's.
 */
public final class FilterPushdown {
  private static final double ROUNDING = 1e-9;

  private FilterPushdown() {}

  /** Rewrites a node of a physical plan, if it is a filter on rows from PostgreSQL. */
  public static RelNode apply(RelNode node) {
    if (!(node instanceof Filter filter
        && filter.getInput() instanceof JdbcToEnumerableConverter fetch
        && fetch.getInput().getConvention() instanceof JdbcConvention convention
        && convention.dialect instanceof PostgresqlSqlDialect
        && !isSorted(fetch))) {
      return node;
    }
    RexBuilder rexBuilder = filter.getCluster().getRexBuilder();
    List<RexNode> remote = new ArrayList<>();
    List<RexNode> local = new ArrayList<>();
    for (RexNode conjunct : SpatialTests.conjuncts(rexBuilder, filter.getCondition())) {
      (isPortable(conjunct) ? remote : local).add(conjunct);
      SpatialTests.indexable(conjunct)
          .flatMap(test -> boxTest(fetch.getInput(), test))
          .ifPresent(remote::add);
    }
    if (remote.isEmpty()) {
      return node;
    }
    RelNode query = fetch.getInput();
    RelNode narrowed =
        new JdbcRules.JdbcFilter(
            query.getCluster(),
            query.getTraitSet(),
            query,
            RexUtil.composeConjunction(rexBuilder, remote));
    return filter.copy(
        filter.getTraitSet(),
        fetch.copy(fetch.getTraitSet(), List.of(narrowed)),
        RexUtil.composeConjunction(rexBuilder, local));
  }

  /** SQL does not promise to keep the order of a sub-query. */
  private static boolean isSorted(RelNode rows) {
    RelCollation order = rows.getTraitSet().getCollation();
    return order != null && !order.getFieldCollations().isEmpty();
  }

  /** The order of text depends on a collation, and that of floating-point numbers on NaN. */
  private static boolean isPortable(RexNode conjunct) {
    if (!conjunct.isA(SqlKind.BINARY_COMPARISON) && !conjunct.isA(SqlKind.SEARCH)) {
      return false;
    }
    List<RexNode> operands = ((RexCall) conjunct).getOperands();
    return operands.get(0) instanceof RexInputRef column
        && operands.get(1) instanceof RexLiteral
        && (SqlTypeUtil.isExactNumeric(column.getType())
            || column.getType().getSqlTypeName() == SqlTypeName.DATE);
  }

  private static Optional<RexNode> boxTest(RelNode query, SpatialCall test) {
    boolean isColumnFirst = test.left() instanceof RexInputRef;
    RexNode column = isColumnFirst ? test.left() : test.right();
    Geometry window = Constants.geometry(isColumnFirst ? test.right() : test.left()).orElse(null);
    double distance = test.distance() == null ? 0 : Constants.number(test.distance()).orElse(-1);
    if (!(column instanceof RexInputRef field)
        || window == null
        || window.isEmpty()
        || distance < 0) {
      return Optional.empty();
    }
    Envelope box = window.getEnvelopeInternal();
    box.expandBy(distance * (1 + ROUNDING));
    RelColumnOrigin origin =
        query.getCluster().getMetadataQuery().getColumnOrigin(query, field.getIndex());
    PostgresTable table =
        origin == null || origin.isDerived()
            ? null
            : origin.getOriginTable().unwrap(PostgresTable.class);
    return origin == null || table == null
        ? Optional.empty()
        : BoxTests.meets(
            query.getCluster().getRexBuilder(),
            table.columns().get(origin.getOriginColumnOrdinal()),
            column,
            box,
            test.distance() != null);
  }
}

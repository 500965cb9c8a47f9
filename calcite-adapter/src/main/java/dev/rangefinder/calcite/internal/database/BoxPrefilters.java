package dev.rangefinder.calcite.internal.database;

import dev.rangefinder.calcite.internal.exec.join.BlockJoin;
import dev.rangefinder.calcite.internal.exec.join.BuildSide;
import dev.rangefinder.calcite.internal.exec.join.EnumerableIndexJoin;
import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.postgis.BoxTests;
import dev.rangefinder.calcite.internal.postgis.PostgresColumn;
import dev.rangefinder.calcite.internal.rex.Constants;
import dev.rangefinder.calcite.internal.rex.SpatialCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Has PostGIS leave out the rows whose boxes cannot pass a spatial test. The exact test stays in
 * Java, so the result is the same.
 */
final class BoxPrefilters {
  /** Widens a distance by more than its rounding error. */
  private static final double ROUNDING = 1e-9;

  /** The number of an extent's parameter, far past those of any statement. */
  private static final int EXTENT_PARAMETER = 1_000_000_000;

  private BoxPrefilters() {}

  /** The test of a column against the box of a constant window, if a conjunct has one. */
  static Optional<RexNode> window(RexNode conjunct, Portability columns) {
    SpatialCall test = SpatialTests.indexable(conjunct).orElse(null);
    if (test == null) {
      return Optional.empty();
    }
    boolean isColumnFirst = test.left() instanceof RexInputRef;
    Geometry window = Constants.geometry(isColumnFirst ? test.right() : test.left()).orElse(null);
    double distance = test.distance() == null ? 0 : Constants.number(test.distance()).orElse(-1);
    if (!((isColumnFirst ? test.left() : test.right()) instanceof RexInputRef field)
        || window == null
        || distance < 0) {
      return Optional.empty();
    }
    Envelope box = new Envelope(window.getEnvelopeInternal());
    box.expandBy(distance * (1 + ROUNDING));
    RexBuilder rexBuilder = columns.queries().get(0).getCluster().getRexBuilder();
    return columns
        .postgresColumn(field)
        .flatMap(column -> BoxTests.meets(rexBuilder, column, field, box, test.distance() != null));
  }

  /** Has a spatial join fetch only the streamed rows within the extent of those that it holds. */
  static RelNode byExtent(BlockJoin join) {
    if (!(join instanceof EnumerableIndexJoin spatial) || spatial.narrowableField().isEmpty()) {
      return join;
    }
    int streamed = join.buildSide().isLeft() ? 1 : 0;
    Narrowed narrowed =
        narrow(join.getInput(streamed), spatial.narrowableField().getAsInt(), spatial);
    if (narrowed == null) {
      return join;
    }
    List<RelNode> inputs = new ArrayList<>(join.getInputs());
    inputs.set(streamed, narrowed.rows);
    PostgresColumn column = narrowed.column;
    BuildSide.ExtentParameter parameter =
        new BuildSide.ExtentParameter(
            "?" + EXTENT_PARAMETER, box -> BoxTests.parameterValue(column, box));
    return Plans.withInputs(join.with(join.buildSide().giving(parameter)), inputs);
  }

  private record Narrowed(RelNode rows, PostgresColumn column) {}

  /** Follows a field down through Java's filters and projections, to the query that fetches it. */
  private static @Nullable Narrowed narrow(RelNode node, int index, EnumerableIndexJoin join) {
    RelNode query = RemoteQueries.plainQueryOf(node).orElse(null);
    if (query != null) {
      return narrowQuery(query, RexInputRef.of(index, query.getRowType()), join.testsDistance());
    }
    Narrowed below = null;
    if (node instanceof Filter) {
      below = narrow(node.getInput(0), index, join);
    } else if (node instanceof Project project
        && project.getProjects().get(index) instanceof RexInputRef field) {
      below = narrow(project.getInput(), field.getIndex(), join);
    }
    return below == null
        ? null
        : new Narrowed(Plans.withInputs(node, List.of(below.rows)), below.column);
  }

  private static @Nullable Narrowed narrowQuery(
      RelNode query, RexInputRef field, boolean isDistanceTest) {
    PostgresColumn column = new Portability(List.of(query)).postgresColumn(field).orElse(null);
    if (column == null || !column.isSpatial()) {
      return null;
    }
    RexBuilder rexBuilder = query.getCluster().getRexBuilder();
    RexDynamicParam extent =
        rexBuilder.makeDynamicParam(
            rexBuilder.getTypeFactory().createSqlType(SqlTypeName.VARCHAR), EXTENT_PARAMETER);
    RexNode test = BoxTests.meetsParameter(rexBuilder, column, field, extent, isDistanceTest);
    return new Narrowed(RemoteQueries.fetch(new JdbcExtentFilter(query, test)), column);
  }
}

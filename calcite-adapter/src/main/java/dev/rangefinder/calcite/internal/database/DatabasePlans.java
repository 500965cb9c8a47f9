package dev.rangefinder.calcite.internal.database;

import dev.rangefinder.calcite.internal.plan.Plans;
import dev.rangefinder.calcite.internal.plan.SpatialTests;
import dev.rangefinder.calcite.internal.rex.Constants;
import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/** Tells whether a plan over a database depends on which of its parts the database runs. */
public final class DatabasePlans {
  private DatabasePlans() {}

  /**
   * Whether a logical plan gives a PostGIS column to a function, which stock Calcite cannot run.
   */
  public static boolean usesGeometryColumn(RelNode plan) {
    for (RelNode node : Plans.nodes(plan)) {
      Portability columns = new Portability(node.getInputs());
      for (RexCall call : Plans.parts(Plans.expressions(node), RexCall.class)) {
        if (Constants.isSpatialBuiltIn(call)
            && call.getOperands().stream()
                .anyMatch(operand -> isGeometryColumn(operand, columns))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a logical node compares no columns of a database in a way that depends on where. */
  public static boolean joinsPortably(RelNode node) {
    Portability columns = new Portability(node.getInputs());
    return !(node instanceof Filter || node instanceof Join)
        || RelOptUtil.conjunctions(Plans.expressions(node).get(0)).stream()
            .allMatch(each -> columns.isPortable(each) || !mayJoinInDatabase(each, columns));
  }

  /** Whether every database sorts a node's rows by some keys as Java does. */
  public static boolean sortsAsJava(RelNode node, List<RelFieldCollation> keys) {
    return keys.stream()
        .map(key -> node.getRowType().getFieldList().get(key.getFieldIndex()).getType())
        .allMatch(type -> SqlTypeUtil.isNumeric(type) || SqlTypeUtil.isDatetime(type));
  }

  private static boolean mayJoinInDatabase(RexNode conjunct, Portability columns) {
    Set<RexInputRef> fields = Set.copyOf(Plans.parts(List.of(conjunct), RexInputRef.class));
    return fields.size() > 1
        && !Plans.anyPart(
            conjunct,
            part ->
                part instanceof RexCall call
                    && call.getOperator() instanceof SqlUserDefinedFunction)
        && fields.stream()
            .flatMap(field -> columns.origin(field).stream())
            .allMatch(origin -> origin.getOriginTable().unwrap(JdbcTable.class) != null);
  }

  private static boolean isGeometryColumn(RexNode node, Portability columns) {
    return node instanceof RexInputRef field
        && SpatialTests.isGeometry(field)
        && columns.postgresColumn(field).isPresent();
  }
}

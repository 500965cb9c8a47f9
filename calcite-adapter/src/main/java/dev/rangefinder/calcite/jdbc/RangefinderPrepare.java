package dev.rangefinder.calcite.jdbc;

import dev.rangefinder.calcite.Rangefinder;
import java.lang.reflect.Type;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.tools.Program;

/** Prepares a connection's statements with the plugin's estimates and program. */
final class RangefinderPrepare extends CalcitePrepareImpl {
  private final Rangefinder rangefinder;

  RangefinderPrepare(Rangefinder rangefinder) {
    this.rangefinder = rangefinder;
  }

  @Override
  protected CalcitePreparingStmt getPreparingStmt(
      Context context, Type elementType, CalciteCatalogReader reader, RelOptPlanner planner) {
    JavaTypeFactory types = context.getTypeFactory();
    RelOptCluster cluster = createCluster(planner, new RexBuilder(types));
    rangefinder.install(cluster);
    return new CalcitePreparingStmt(
        this,
        context,
        reader,
        types,
        context.getRootSchema(),
        elementType == Object[].class ? EnumerableRel.Prefer.ARRAY : EnumerableRel.Prefer.CUSTOM,
        cluster,
        EnumerableConvention.INSTANCE,
        createConvertletTable()) {
      @Override
      protected Program getProgram() {
        return rangefinder.program();
      }
    };
  }
}

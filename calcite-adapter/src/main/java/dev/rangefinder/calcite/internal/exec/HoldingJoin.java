package dev.rangefinder.calcite.internal.exec;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;

/** A join that holds one input in memory and streams the other past it. */
abstract class HoldingJoin extends Join implements EnumerableRel {
  HoldingJoin(
      RelTraitSet traits,
      RelNode left,
      RelNode right,
      RexNode condition,
      Set<CorrelationId> variables,
      JoinRelType type) {
    super(left.getCluster(), traits, List.of(), left, right, condition, variables, type);
  }

  abstract boolean holdsLeft();

  /** Makes the search for partners from the held rows. */
  abstract Bound<Function<List<Object[]>, Partners>> partners(OperatorCode code);

  /** The conjuncts that the search for partners does not apply. */
  abstract List<RexNode> leftover();

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    Bound<Enumerable<Object[]>> lefts = code.input(0);
    Bound<Enumerable<Object[]>> rights = code.input(1);
    Bound<Enumerable<Object[]>> helds = holdsLeft() ? lefts : rights;
    Bound<Enumerable<Object[]>> streams = holdsLeft() ? rights : lefts;
    Bound<Function<List<Object[]>, Partners>> partners = partners(code);
    Bound<Predicate<Object[]>> leftover =
        new RowConditions(code, getCluster().getRexBuilder(), pairType()).allOf(leftover());
    JoinEnumerator.Layout layout =
        new JoinEnumerator.Layout(
            joinType,
            holdsLeft(),
            left.getRowType().getFieldCount(),
            right.getRowType().getFieldCount());
    return code.result(
        prefer,
        given ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<Object[]> enumerator() {
                List<Object[]> held = helds.bind(given).toList();
                if (held.isEmpty() && !layout.keepsAlone(!layout.holdsLeft(), false)) {
                  return Linq4j.emptyEnumerator();
                }
                return new JoinEnumerator(
                    layout,
                    held,
                    partners.bind(given).apply(held),
                    leftover.bind(given),
                    streams.bind(given).enumerator());
              }
            });
  }

  private RelDataType pairType() {
    RelDataTypeFactory.Builder fields = getCluster().getTypeFactory().builder();
    return fields
        .addAll(left.getRowType().getFieldList())
        .addAll(right.getRowType().getFieldList())
        .uniquify()
        .build();
  }
}

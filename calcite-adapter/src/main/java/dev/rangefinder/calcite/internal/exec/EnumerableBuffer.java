package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.bridge.OperatorCode;
import dev.rangefinder.calcite.internal.exec.bridge.OperatorInput;
import dev.rangefinder.calcite.internal.exec.bridge.PerExecution;
import dev.rangefinder.calcite.internal.exec.spill.RowBuffer;
import dev.rangefinder.calcite.internal.plan.StandIn;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;

/** Reads its input to the end, and closes it, before it gives the first row. */
public final class EnumerableBuffer extends SingleRel implements EnumerableRel, StandIn {
  private final long memory;

  /** Keeps so many bytes of an Enumerable input in memory, and the rest in a temporary file. */
  public EnumerableBuffer(RelNode input, long memory) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.memory = memory;
  }

  @Override
  public RelNode standsFor() {
    return input;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableBuffer(sole(inputs), memory);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    PerExecution<OperatorInput> rows = code.input(0, false);
    long bytes = memory;
    return code.result(prefer, given -> RowBuffer.drain(rows.bind(given).open(), bytes));
  }
}

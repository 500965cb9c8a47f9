package dev.rangefinder.calcite.internal.exec.bridge;

import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;

/** An operator whose rows the next of ours reads directly, with no generated code between them. */
public interface RowOperator extends EnumerableRel {
  /** Its rows, with those in doubt marked. They close themselves after the last. */
  PerExecution<OperatorInput> rows(OperatorCode code);

  @Override
  default Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    OperatorCode code = new OperatorCode(implementor, this);
    PerExecution<OperatorInput> rows = rows(code);
    return code.result(prefer, given -> rows.bind(given).open());
  }
}

package dev.rangefinder.calcite.internal.lineage;

import org.apache.calcite.util.ControlFlowException;

/** Thrown when statistics that should answer a question do not, so that a guess must serve. */
public final class NoEstimateException extends ControlFlowException {
  private static final long serialVersionUID = 1;

  NoEstimateException() {}
}

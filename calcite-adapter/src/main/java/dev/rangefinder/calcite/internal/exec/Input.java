package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.spill.RowCursor;
import java.util.Map;

/** One input of a running operator. */
@FunctionalInterface
public interface Input {
  /** Starts to read it, with values for the parameters that the operator itself gives. */
  RowCursor open(Map<String, Object> parameters);

  /** Starts to read it. */
  default RowCursor open() {
    return open(Map.of());
  }
}

package dev.rangefinder.calcite.internal.exec;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.Map;

/** One input of a running operator. */
@FunctionalInterface
public interface Input {
  /** Starts to read it, with values for the parameters that the operator itself gives. */
  RowSource open(Map<String, Object> parameters);

  /** Starts to read it. */
  default RowSource open() {
    return open(Map.of());
  }
}

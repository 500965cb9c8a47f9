package dev.rangefinder.calcite.internal.exec.bridge;

import dev.rangefinder.calcite.internal.exec.spill.RowSource;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One input of a running operator. */
@FunctionalInterface
public interface OperatorInput {
  /** Starts to read it, with values for the parameters that the operator itself gives. */
  RowSource open(Map<String, Object> parameters, List<Sieve> sieves);

  /** The same input, with some sieves before those that it is opened with. */
  default OperatorInput with(List<Sieve> first) {
    return (parameters, sieves) ->
        open(parameters, Stream.concat(first.stream(), sieves.stream()).toList());
  }

  /** Starts to read it. */
  default RowSource open() {
    return open(Map.of(), List.of());
  }
}

package dev.rangefinder.calcite.internal.exec;

/**
 * Something that exists anew for each run of an operator, since it keeps state, or needs what only
 * the generated code has: the inputs, parameters and correlation variables.
 */
@FunctionalInterface
public interface Bound<T> {
  /** Makes it from the values that the generated code hands over. */
  T bind(Object[] arguments);
}

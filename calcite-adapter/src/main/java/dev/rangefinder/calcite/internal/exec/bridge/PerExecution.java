package dev.rangefinder.calcite.internal.exec.bridge;

/**
 * Makes an object anew for each execution of an operator. That suits whatever keeps state, or needs
 * what only the generated code has: the inputs, parameters and correlation variables.
 */
@FunctionalInterface
public interface PerExecution<T> {
  /** Makes it from the values that the generated code hands over. */
  T bind(Object[] arguments);
}

package dev.rangefinder.calcite.function;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets the planner call a user's scalar function on stored rows, to estimate a condition that uses
 * it. Put it on the function's method or class. The function must be quick, thread-safe and free of
 * side effects, and must not change its arguments. It may be given values that no row holds.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface SafeToEstimate {}

/**
 * Interprets a query's expressions over stored rows. Only the operations that are listed here are
 * ever run, since compiling would cost more than all the rows and a function may have side effects.
 */
@NullMarked
package dev.rangefinder.calcite.internal.expression;

import org.jspecify.annotations.NullMarked;

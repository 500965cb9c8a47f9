/**
 * Translates Calcite's conditions into regions of one table, edges between two, and guesses. {@link
 * dev.rangefinder.calcite.internal.predicate.ConditionTranslator} is the way in.
 */
@NullMarked
package dev.rangefinder.calcite.internal.predicate;

import org.jspecify.annotations.NullMarked;

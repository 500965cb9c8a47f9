/**
 * Feedback: counts the rows of executing plans, and teaches the statistics on a thread of its own.
 */
@NullMarked
package dev.rangefinder.calcite.internal.learning;

import org.jspecify.annotations.NullMarked;

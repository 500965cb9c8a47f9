/** Describes a plan for people: its estimates, where they came from, and what really happened. */
@NullMarked
package dev.rangefinder.calcite.internal.explain;

import org.jspecify.annotations.NullMarked;

/** How long joins take to plan and to run, beside stock Calcite and PostGIS. */
@NullMarked
package dev.rangefinder.benchmarks.joins;

import org.jspecify.annotations.NullMarked;

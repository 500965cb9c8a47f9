/** What feedback adds to the time of a query. */
@NullMarked
package dev.rangefinder.benchmarks.feedback;

import org.jspecify.annotations.NullMarked;

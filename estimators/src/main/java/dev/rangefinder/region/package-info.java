/** Regions: conditions on one table's rows, in the form that synopses answer. */
@NullMarked
package dev.rangefinder.region;

import org.jspecify.annotations.NullMarked;

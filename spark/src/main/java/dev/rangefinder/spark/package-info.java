/** Builds the statistics of tables on Apache Spark. */
@NullMarked
package dev.rangefinder.spark;

import org.jspecify.annotations.NullMarked;

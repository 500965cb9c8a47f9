/** Runs an analysis's passes as Spark jobs, and reads Spark's values. */
@NullMarked
package dev.rangefinder.spark.internal;

import org.jspecify.annotations.NullMarked;

/** The job that runs a pass of an analysis. Its tasks have no planner. */
@NullMarked
package dev.rangefinder.flink.internal.job;

import org.jspecify.annotations.NullMarked;

/** What runs inside Flink's planner, in the planner's class loader. */
@NullMarked
package dev.rangefinder.flink.internal.planner;

import org.jspecify.annotations.NullMarked;

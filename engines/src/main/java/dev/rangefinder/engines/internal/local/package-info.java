/** Flink and Ignite in this process, bound to the loopback address. */
@NullMarked
package dev.rangefinder.engines.internal.local;

import org.jspecify.annotations.NullMarked;

/** What a session holds. It may not touch Calcite, which a distribution hides from it. */
@NullMarked
package dev.rangefinder.flink.internal.module;

import org.jspecify.annotations.NullMarked;

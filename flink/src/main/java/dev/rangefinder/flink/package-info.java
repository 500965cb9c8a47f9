/** The module that Flink SQL loads. */
@NullMarked
package dev.rangefinder.flink;

import org.jspecify.annotations.NullMarked;

/** How fast estimates and builds are, each as a ratio within one run. */
@NullMarked
package dev.rangefinder.benchmarks.speed;

import org.jspecify.annotations.NullMarked;

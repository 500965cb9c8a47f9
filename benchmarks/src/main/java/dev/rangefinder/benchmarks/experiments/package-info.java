/** The papers' experiments, each with its paper's metric, workload and synthetic data. */
@NullMarked
package dev.rangefinder.benchmarks.experiments;

import org.jspecify.annotations.NullMarked;

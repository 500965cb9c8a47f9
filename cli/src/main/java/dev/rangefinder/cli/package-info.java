/** The rangefinder command, and a schema over files for Calcite models. */
@NullMarked
package dev.rangefinder.cli;

import org.jspecify.annotations.NullMarked;

/** The commands of {@code bin/in-engine}. */
@NullMarked
package dev.rangefinder.engines.internal.command;

import org.jspecify.annotations.NullMarked;

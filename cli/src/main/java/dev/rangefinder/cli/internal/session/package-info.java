/** Tables, their statistics and a planner, put together for one run of a command. */
@NullMarked
package dev.rangefinder.cli.internal.session;

import org.jspecify.annotations.NullMarked;

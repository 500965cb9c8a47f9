/** The plugin that an Ignite node loads. */
@NullMarked
package dev.rangefinder.ignite;

import org.jspecify.annotations.NullMarked;

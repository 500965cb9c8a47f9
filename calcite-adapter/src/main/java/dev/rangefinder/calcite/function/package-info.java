/** What a user's own SQL functions may declare to the plugin. */
@NullMarked
package dev.rangefinder.calcite.function;

import org.jspecify.annotations.NullMarked;

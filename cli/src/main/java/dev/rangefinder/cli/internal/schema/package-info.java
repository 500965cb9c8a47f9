/** Files as Calcite tables. */
@NullMarked
package dev.rangefinder.cli.internal.schema;

import org.jspecify.annotations.NullMarked;

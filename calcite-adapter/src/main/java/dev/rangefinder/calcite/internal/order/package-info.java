/** Chooses the order of inner joins from the metadata query's row counts. */
@NullMarked
package dev.rangefinder.calcite.internal.order;

import org.jspecify.annotations.NullMarked;

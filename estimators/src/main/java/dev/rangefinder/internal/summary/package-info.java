/**
 * A table's statistics put together: which part answers which condition, and how all are stored.
 */
@NullMarked
package dev.rangefinder.internal.summary;

import org.jspecify.annotations.NullMarked;

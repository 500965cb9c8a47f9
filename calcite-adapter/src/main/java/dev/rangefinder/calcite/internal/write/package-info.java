/** Makes INSERT, UPDATE, DELETE and MERGE change exactly the right rows, or none. */
@NullMarked
package dev.rangefinder.calcite.internal.write;

import org.jspecify.annotations.NullMarked;

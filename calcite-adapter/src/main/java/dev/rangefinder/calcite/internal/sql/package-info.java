/** The statements that the JDBC driver adds to Calcite's, and its system table. */
@NullMarked
package dev.rangefinder.calcite.internal.sql;

import org.jspecify.annotations.NullMarked;

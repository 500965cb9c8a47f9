/** The JDBC driver, {@code jdbc:rangefinder:}. */
@NullMarked
package dev.rangefinder.calcite.jdbc;

import org.jspecify.annotations.NullMarked;

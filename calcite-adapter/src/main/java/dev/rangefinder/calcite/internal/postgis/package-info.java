/** PostGIS behind Calcite's JDBC adapter, which by itself cannot read a geometry column. */
@NullMarked
package dev.rangefinder.calcite.internal.postgis;

import org.jspecify.annotations.NullMarked;

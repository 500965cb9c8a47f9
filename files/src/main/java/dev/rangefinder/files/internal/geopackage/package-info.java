/** GeoPackage, read through SQLite. */
@NullMarked
package dev.rangefinder.files.internal.geopackage;

import org.jspecify.annotations.NullMarked;

/** Reads CSV and GeoJSON files as typed rows. Nothing here knows Calcite. */
@NullMarked
package dev.rangefinder.cli.internal.file;

import org.jspecify.annotations.NullMarked;

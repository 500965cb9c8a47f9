/** Reads the formats that are text: CSV and GeoJSON. */
@NullMarked
package dev.rangefinder.files.internal.text;

import org.jspecify.annotations.NullMarked;

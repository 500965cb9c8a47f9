/**
 * Parquet and GeoParquet. Apache Parquet's library parses the structures and decodes the values.
 * Its own reader of files needs Hadoop and holds a whole row group, so the pages are fetched here.
 *
 * <p>On Spark these classes run with Spark's older copy of that library.
 */
@NullMarked
package dev.rangefinder.files.internal.parquet;

import org.jspecify.annotations.NullMarked;

package dev.rangefinder.files.internal.io;

import dev.rangefinder.files.table.StoredFile;
import java.util.regex.Pattern;

/** The kinds of source. Where several would be one table, the first is taken. */
public enum FileFormat {
  /** CSV and GeoJSON. They come first, since users have converted the others to them. */
  TEXT,
  PARQUET,
  GEOPACKAGE,
  /** A format that is not read. */
  FOREIGN;

  private static final int LONGEST_MAGIC = 16;

  /** A column may be named PAR1, but no control character follows it. */
  private static final Pattern PARQUET_MAGIC = Pattern.compile("PAR[1E][\\x00-\\x08\\x0e-\\x1f]");

  /** Returns a file's format by its name or, if that does not tell, by its start. */
  public static FileFormat of(StoredFile file) {
    FileFormat named = byName(file.path());
    String start = named == TEXT ? ByteRange.startOf(file, LONGEST_MAGIC) : "";
    if (PARQUET_MAGIC.matcher(start).lookingAt()) {
      return PARQUET;
    }
    return start.equals("SQLite format 3\0") ? GEOPACKAGE : named;
  }

  public static FileFormat byName(Object file) {
    if (FileExtensions.isParquet(file)) {
      return PARQUET;
    } else if (FileExtensions.isGeoPackage(file)) {
      return GEOPACKAGE;
    }
    return FileExtensions.isForeign(file) ? FOREIGN : TEXT;
  }
}

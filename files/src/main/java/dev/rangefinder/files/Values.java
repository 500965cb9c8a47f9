package dev.rangefinder.files;

import dev.rangefinder.files.internal.column.DeclaredTypeParser;
import dev.rangefinder.files.internal.value.Wkb;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import org.locationtech.jts.geom.Geometry;

/** Reads single values as files hold them, for rows that come from another reader. */
public final class Values {
  private Values() {}

  /** Returns the parser of a column whose type is known. {@link TypeSurvey} finds unknown ones. */
  public static ValueParser parserOf(ColumnType type) {
    return new DeclaredTypeParser(type, ReadOptions.NONE);
  }

  /**
   * Reads WKB or EWKB.
   *
   * @throws IllegalArgumentException if it is no geometry; the message gives the cause
   */
  public static Geometry geometryOf(byte[] wkb) {
    return Wkb.read(wkb);
  }
}

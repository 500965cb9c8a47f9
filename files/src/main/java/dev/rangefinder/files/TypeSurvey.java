package dev.rangefinder.files;

import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.column.NotationChooser;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.synopsis.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the types of columns from their values, by the rules for CSV, for rows that come from
 * another reader. A value is a string, or bytes that may be WKB. Values of other classes are passed
 * over.
 */
public final class TypeSurvey implements Tally<TypeSurvey> {
  private static final long serialVersionUID = 1;

  private final List<ColumnProfile> profiles;

  /** Starts a survey of rows with so many columns. */
  public TypeSurvey(int columns) {
    profiles = Stream.generate(ColumnProfile::new).limit(columns).toList();
  }

  @Override
  public TypeSurvey fork(int part) {
    return new TypeSurvey(profiles.size());
  }

  @Override
  public void add(@Nullable Object[] row) {
    for (int c = 0; c < row.length; c++) {
      if (row[c] instanceof String text) {
        profiles.get(c).add(text.trim(), FileErrors.NO_LINE);
      } else if (row[c] instanceof byte[] bytes) {
        profiles.get(c).add(bytes);
      }
    }
  }

  @Override
  public void merge(TypeSurvey other) {
    for (int c = 0; c < profiles.size(); c++) {
      profiles.get(c).merge(other.profiles.get(c), null, 0);
    }
  }

  /** Whether most of a column's values look like geometries. */
  public boolean holdsGeometries(int column) {
    return profiles.get(column).holdsGeometries();
  }

  /**
   * Returns the parser that suits every value of a column.
   *
   * @param source what messages call the table
   * @param name what messages call the column
   * @throws dev.rangefinder.files.table.DataFileException if the values have two readings, and no
   *     option settles it
   */
  public ValueParser parser(
      int column, String source, String name, ReadOptions options, Consumer<String> warnings) {
    List<String> found = new ArrayList<>();
    ValueParser parser =
        new NotationChooser(source, ',', options, profiles, found)
            .parser(name, profiles.get(column));
    found.forEach(warnings);
    return parser;
  }
}

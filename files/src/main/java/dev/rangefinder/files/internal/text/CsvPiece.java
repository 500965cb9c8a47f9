package dev.rangefinder.files.internal.text;

import dev.rangefinder.files.internal.io.FileErrors;
import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whole records of one delimited file: all of them, or those that one worker reads.
 *
 * @param linesBefore the lines of the file above the piece
 * @param nulls the user's words for NULL
 */
record CsvPiece(TextFile text, CsvLayout layout, long linesBefore, Set<String> nulls)
    implements Serializable {
  CsvPiece after(long lines) {
    return new CsvPiece(text, layout, lines, nulls);
  }

  CsvRecords open() {
    return layout.openAfterHeader(text);
  }

  /** Returns a field of the present record, or null if it stands for NULL. */
  @Nullable String field(CsvRecords record, int index) {
    String field = record.field(index);
    return field == null || (!nulls.isEmpty() && nulls.contains(field)) ? null : field;
  }

  void checkWidth(CsvRecords record) {
    int width = layout.names().size();
    boolean fits = record.size() >= width;
    for (int i = width; i < record.size(); i++) {
      fits &= record.field(i) == null;
    }
    if (!fits) {
      throw FileErrors.of(
          text.path(),
          linesBefore + record.line(),
          "found %d fields, but the header on line %d has %d"
              .formatted(record.size(), layout.headerLine(), width));
    }
  }
}

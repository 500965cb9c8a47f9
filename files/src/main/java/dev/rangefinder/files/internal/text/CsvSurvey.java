package dev.rangefinder.files.internal.text;

import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.value.Notation;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What one reading of a piece of delimited text finds. Its lines count from the piece's start. */
final class CsvSurvey implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?:?");

  /** Such as {@code m}, {@code [kg/m3]} or {@code degrees_north}, but no spreadsheet's error. */
  private static final Pattern UNIT = Pattern.compile("[^\\d#?].{0,23}");

  final CsvPiece piece;
  final List<String> warnings = new ArrayList<>();

  /** The values of every row but the file's first, which may hold units. */
  final List<ColumnProfile> profiles;

  /** The file's first row, with an empty text for NULL. A later piece has none. */
  final List<String> firstRow = new ArrayList<>();

  long firstLine;
  long rows;
  long lineEnds;

  /** The line of a last row that seems to hold totals, or 0. */
  long totalsLine;

  CsvSurvey(CsvPiece piece) {
    this.piece = piece;
    this.profiles =
        Stream.generate(ColumnProfile::new).limit(piece.layout().names().size()).toList();
    if (piece.text().isFirstPiece()) {
      warnings.addAll(piece.layout().warnings());
    }
    try (CsvRecords records = piece.open()) {
      String lastLabel = null;
      for (; records.next(); rows++) {
        piece.checkWidth(records);
        add(records);
        lastLabel = records.field(0);
        totalsLine = records.line();
      }
      totalsLine = lastLabel != null && TOTAL.matcher(lastLabel).matches() ? totalsLine : 0;
      lineEnds = records.lineEnds();
    }
  }

  private void add(CsvRecords record) {
    boolean isFirst = rows == 0 && piece.text().isFirstPiece();
    for (int i = 0; i < profiles.size(); i++) {
      String text = piece.field(record, i);
      if (isFirst) {
        firstRow.add(text == null ? "" : text.trim());
        firstLine = record.line();
      } else if (text != null) {
        profiles.get(i).add(text.trim(), record.line());
      }
    }
  }

  /**
   * Whether the first row has short words, and never a value, above the columns that have types.
   */
  boolean startsWithUnits() {
    boolean found = false;
    for (int i = 0; i < firstRow.size(); i++) {
      String cell = firstRow.get(i);
      if (Notation.first(profiles.get(i).notations()) != Notation.TEXT
          && !Notation.meansMissing(cell)) {
        if (Notation.first(Notation.fitting(cell)) != Notation.TEXT
            || !UNIT.matcher(cell).matches()) {
          return false;
        }
        found = true;
      }
    }
    return found;
  }
}

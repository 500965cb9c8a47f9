package dev.rangefinder.files.internal.text;

import dev.rangefinder.files.internal.column.ColumnNames;
import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.column.NotationChooser;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.files.table.Workers;
import dev.rangefinder.table.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delimited text with a header: one file, or several with the same columns. */
public final class CsvFile implements DataFile {
  private static final long serialVersionUID = 1;

  private final List<Part> parts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<CsvColumn> fields = new ArrayList<>();
  private long rowCount;

  /** A column, and its position in a record. */
  private record CsvColumn(int index, String name, ValueParser parser) implements Serializable {}

  private record Part(CsvPiece piece, boolean skipsFirstRow) implements Serializable {}

  private CsvFile() {}

  /** Reads the files once, to find their columns. */
  public static CsvFile open(
      String name, List<TextFile> files, ReadOptions options, Workers workers) {
    List<CsvSurvey> surveys = CsvSurveys.of(files, options, workers);
    CsvLayout layout = surveys.get(0).piece.layout();
    List<ColumnProfile> profiles =
        Stream.generate(ColumnProfile::new).limit(layout.names().size()).toList();
    CsvFile table = new CsvFile();
    long linesBefore = 0;
    for (CsvSurvey survey : surveys) {
      if (!survey.piece.layout().names().equals(layout.names())) {
        throw FileErrors.of(
            survey.piece.text().path(), "its header is not that of " + files.get(0).path());
      }
      linesBefore = survey.piece.text().isFirstPiece() ? 0 : linesBefore;
      table.add(survey, linesBefore, profiles, options);
      linesBefore += survey.lineEnds;
    }
    table.chooseColumns(name, layout, profiles, options);
    return table;
  }

  private void add(
      CsvSurvey survey, long linesBefore, List<ColumnProfile> profiles, ReadOptions options) {
    String path = survey.piece.text().path();
    warnings.addAll(survey.warnings);
    boolean hasUnits = survey.startsWithUnits();
    boolean skips = hasUnits && options.skipsUnits();
    if (hasUnits && !skips) {
      warnings.add(
          "%s, line %d: this looks like a row of units, but is read as data. To leave it out, say --skip-units"
              .formatted(path, survey.firstLine));
    }
    for (int i = 0; i < profiles.size(); i++) {
      if (!skips && !survey.firstRow.isEmpty() && !survey.firstRow.get(i).isEmpty()) {
        ColumnProfile first = new ColumnProfile();
        first.add(survey.firstRow.get(i), survey.firstLine);
        profiles.get(i).merge(first, path, 0);
      }
      profiles.get(i).merge(survey.profiles.get(i), path, linesBefore);
    }
    if (survey.totalsLine > 0) {
      warnings.add(
          "%s, line %d: this looks like a row of totals, but is read as data"
              .formatted(path, linesBefore + survey.totalsLine));
    }
    rowCount += survey.rows - (skips ? 1 : 0);
    parts.add(new Part(survey.piece.after(linesBefore), skips));
  }

  private void chooseColumns(
      String name, CsvLayout layout, List<ColumnProfile> profiles, ReadOptions options) {
    List<String> names = ColumnNames.distinct(name, layout.names(), warnings);
    char separator = names.size() == 1 ? ',' : layout.dialect().separator();
    NotationChooser chooser = new NotationChooser(name, separator, options, profiles, warnings);
    for (int i = 0; i < names.size(); i++) {
      // A separator at the end of each line makes no column.
      if (!layout.names().get(i).isEmpty() || !profiles.get(i).isEmpty()) {
        fields.add(new CsvColumn(i, names.get(i), chooser.parser(names.get(i), profiles.get(i))));
      }
    }
  }

  @Override
  public List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name, field.parser.type())).toList();
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public int parts() {
    return parts.size();
  }

  @Override
  public RowCursor cursor(int part, BitSet wanted) {
    CsvPiece piece = parts.get(part).piece;
    CsvRecords records = piece.open();
    if (parts.get(part).skipsFirstRow) {
      records.next();
    }
    return new RowCursor() {
      @Override
      public @Nullable Object @Nullable [] next() {
        return records.next() ? rowOf(piece, records, wanted) : null;
      }

      @Override
      public void close() {
        records.close();
      }
    };
  }

  private @Nullable Object[] rowOf(CsvPiece piece, CsvRecords record, BitSet wanted) {
    piece.checkWidth(record);
    @Nullable Object[] row = new Object[fields.size()];
    for (int i = 0; i < row.length; i++) {
      CsvColumn field = fields.get(i);
      String text = wanted.get(i) ? piece.field(record, field.index) : null;
      try {
        row[i] = text == null ? null : field.parser.parse(text);
      } catch (IllegalArgumentException | OutOfMemoryError e) {
        throw FileErrors.of(
            piece.text().path(),
            piece.linesBefore() + record.line(),
            field.name,
            e instanceof OutOfMemoryError
                ? FileErrors.outOfMemory("this value")
                : "cannot read " + UserText.quoted(String.valueOf(text)) + ": " + e.getMessage());
      }
    }
    return row;
  }
}

package dev.rangefinder.cli.internal.file;

import dev.rangefinder.cli.internal.value.Notation;
import dev.rangefinder.cli.internal.value.Texts;
import dev.rangefinder.table.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delimited text with a header. */
final class CsvFile implements DataFile {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?:?");

  private final TextFile file;
  private final CsvLayout layout;
  private final List<String> warnings = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private long rowCount;

  /** A column, and its place in a record. */
  private record Field(int index, String name, Notation notation) {}

  private CsvFile(TextFile file) {
    this.file = file;
    this.layout = CsvLayout.of(file);
  }

  static CsvFile open(TextFile text, ReadOptions options) {
    CsvFile file = new CsvFile(text);
    file.findColumns(options);
    return file;
  }

  private void findColumns(ReadOptions options) {
    if (layout.titled()) {
      warnings.add(
          "%s: line %d is the header; the text above it is skipped"
              .formatted(file.path(), layout.headerLine()));
    }
    List<String> names = ColumnNames.distinct(file.path(), layout.names(), warnings);
    List<ColumnProfile> profiles = profile();
    NotationChooser chooser =
        new NotationChooser(file.path(), layout.dialect().separator(), options, profiles, warnings);
    for (int i = 0; i < names.size(); i++) {
      // A separator at the end of each line makes no column.
      if (!layout.names().get(i).isEmpty() || !profiles.get(i).isEmpty()) {
        fields.add(new Field(i, names.get(i), chooser.choose(names.get(i), profiles.get(i))));
      }
    }
  }

  private List<ColumnProfile> profile() {
    List<ColumnProfile> profiles =
        Stream.generate(ColumnProfile::new).limit(layout.names().size()).toList();
    String lastLabel = null;
    long lastLine = 0;
    try (CsvRecords records = layout.openAfterHeader(file)) {
      for (; records.next(); rowCount++) {
        checkWidth(records);
        for (int i = 0; i < profiles.size(); i++) {
          String text = records.field(i);
          if (text != null) {
            profiles.get(i).add(text.trim(), records.line());
          }
        }
        lastLabel = records.field(0);
        lastLine = records.line();
      }
    }
    if (lastLabel != null && TOTAL.matcher(lastLabel).matches()) {
      warnings.add(
          "%s, line %d: this looks like a row of totals, but is read as data"
              .formatted(file.path(), lastLine));
    }
    return profiles;
  }

  private void checkWidth(CsvRecords record) {
    int width = layout.names().size();
    boolean fits = record.size() >= width;
    for (int i = width; i < record.size(); i++) {
      fits &= record.field(i) == null;
    }
    if (!fits) {
      throw new DataFileException(
          file.path(),
          record.line(),
          "found %d fields, but the header on line %d has %d"
              .formatted(record.size(), layout.headerLine(), width));
    }
  }

  @Override
  public List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name, field.notation.type())).toList();
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public RowCursor cursor() {
    CsvRecords records = layout.openAfterHeader(file);
    return new RowCursor() {
      @Override
      public @Nullable Object @Nullable [] next() {
        return records.next() ? rowOf(records) : null;
      }

      @Override
      public void close() {
        records.close();
      }
    };
  }

  private @Nullable Object[] rowOf(CsvRecords record) {
    checkWidth(record);
    @Nullable Object[] row = new Object[fields.size()];
    for (int i = 0; i < row.length; i++) {
      Field field = fields.get(i);
      String text = record.field(field.index);
      if (text != null) {
        row[i] = valueOf(text, field, record.line());
      }
    }
    return row;
  }

  private @Nullable Object valueOf(String text, Field field, long line) {
    if (field.notation == Notation.TEXT) {
      return Notation.TEXT.read(text);
    }
    String trimmed = text.trim();
    try {
      return Notation.meansMissing(trimmed) ? null : field.notation.read(trimmed);
    } catch (IllegalArgumentException e) {
      throw new DataFileException(
          file.path(),
          line,
          field.name,
          "cannot read " + Texts.quoted(text) + ": " + e.getMessage());
    }
  }
}

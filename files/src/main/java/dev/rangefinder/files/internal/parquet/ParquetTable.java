package dev.rangefinder.files.internal.parquet;

import dev.rangefinder.files.internal.io.Attempt;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.parquet.Footer.RowRun;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.RowCursor;
import dev.rangefinder.files.table.StoredFile;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.files.table.Workers;
import dev.rangefinder.table.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One Parquet file, or a folder of them. Opening it reads the footers. */
public final class ParquetTable implements DataFile {
  private static final long serialVersionUID = 1;

  /** An analysis keeps a sample and counters for each part, so small row groups share one. */
  private static final long FEWEST_ROWS_IN_PART = 500_000;

  private final List<Column> columns = new ArrayList<>();
  private final List<String> warnings;
  private final List<List<Stretch>> parts = new ArrayList<>();
  private long rowCount;

  /**
   * A row group, and how its file is read.
   *
   * @param blank a row that holds only the keys of the file's folders
   */
  private record Stretch(
      StoredFile file, RowRun group, Map<String, ParquetColumn> columns, @Nullable Object[] blank)
      implements Serializable {}

  /** Opens the files of the table at a path. */
  public ParquetTable(String path, List<StoredFile> files, ReadOptions options, Workers workers) {
    List<Footer> footers =
        Attempt.each(workers, files, Footer::of).stream().map(Attempt::orThrow).toList();
    TableSchema schema = new TableSchema(path, footers, options);
    schema.types.forEach((name, type) -> columns.add(new Column(name, type)));
    warnings = schema.warnings.stream().distinct().toList();
    long rowsInPart = FEWEST_ROWS_IN_PART;
    for (int i = 0; i < footers.size(); i++) {
      @Nullable Object[] blank = blankRow(path, files.get(i).path(), schema);
      for (RowRun group : footers.get(i).rowGroups()) {
        if (rowsInPart >= FEWEST_ROWS_IN_PART) {
          parts.add(new ArrayList<>());
          rowsInPart = 0;
        }
        parts
            .get(parts.size() - 1)
            .add(new Stretch(files.get(i), group, schema.columnsOfFiles.get(i), blank));
        rowsInPart += group.rows();
        rowCount += group.rows();
      }
    }
    if (parts.isEmpty()) {
      parts.add(List.of());
    }
  }

  private @Nullable Object[] blankRow(String table, String file, TableSchema schema) {
    Map<String, String> keys = FolderKeys.of(table, file);
    @Nullable Object[] row = new Object[columns.size()];
    for (int i = 0; i < row.length; i++) {
      String name = columns.get(i).name();
      ValueParser parser = schema.keyParsers.get(name);
      String text = keys.getOrDefault(name, "");
      try {
        row[i] = parser == null || text.isEmpty() ? null : parser.parse(text);
      } catch (IllegalArgumentException e) {
        throw FileErrors.of(
            file,
            FileErrors.NO_LINE,
            name,
            "cannot read " + UserText.quoted(text) + ": " + e.getMessage());
      }
    }
    return row;
  }

  @Override
  public List<Column> columns() {
    return List.copyOf(columns);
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
  public int parts() {
    return parts.size();
  }

  @Override
  public RowCursor cursor(int part, BitSet wanted) {
    List<Stretch> stretches = parts.get(part);
    return RowCursor.concat(stretches.size(), i -> open(stretches.get(i), wanted));
  }

  private RowCursor open(Stretch stretch, BitSet wanted) {
    Map<Integer, ParquetColumn> read = new LinkedHashMap<>();
    wanted.stream()
        .forEach(
            position -> {
              ParquetColumn column = stretch.columns.get(columns.get(position).name());
              if (column != null) {
                read.put(position, column);
              }
            });
    return new RowGroupCursor(stretch.file, stretch.group, read, stretch.blank);
  }
}

package dev.rangefinder.files.internal.parquet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import dev.rangefinder.files.internal.column.ColumnNames;
import dev.rangefinder.files.internal.column.ColumnProfile;
import dev.rangefinder.files.internal.column.NotationChooser;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.ColumnType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The columns of a table of Parquet files: those of any of the files, then the keys of their
 * folders.
 */
final class TableSchema {
  final Map<String, ColumnType> types = new LinkedHashMap<>();
  final Map<String, ValueParser> keyParsers = new LinkedHashMap<>();
  final List<String> warnings = new ArrayList<>();

  /** For each file, its columns by name, in the table's types. */
  final List<Map<String, ParquetColumn>> columnsOfFiles = new ArrayList<>();

  private final String table;
  private final List<Footer> files;
  private final ReadOptions options;

  TableSchema(String table, List<Footer> files, ReadOptions options) {
    this.table = table;
    this.files = files;
    this.options = options;
    files.forEach(file -> columnsOfFiles.add(columnsOf(file)));
    Set<String> names = new LinkedHashSet<>();
    columnsOfFiles.forEach(columns -> names.addAll(columns.keySet()));
    names.forEach(name -> types.put(name, commonType(name)));
    if (!types.containsValue(ColumnType.GEOMETRY)) {
      types.replaceAll((name, type) -> holdsGeometries(name) ? ColumnType.GEOMETRY : type);
    }
    types.replaceAll(options.types()::getOrDefault);
    for (Map<String, ParquetColumn> columns : columnsOfFiles) {
      columns.replaceAll((name, column) -> column.as(requireNonNull(types.get(name)), options));
    }
    addKeys();
    if (types.size() > FileErrors.MOST_COLUMNS) {
      throw FileErrors.of(table, FileErrors.TOO_WIDE);
    }
  }

  private Map<String, ParquetColumn> columnsOf(Footer file) {
    List<ParquetColumn> found;
    try {
      found = ParquetColumn.of(file);
    } catch (IllegalArgumentException e) {
      throw new DataFileException(file.file().path() + ": " + e.getMessage(), e);
    }
    List<String> names =
        ColumnNames.distinct(table, Lists.transform(found, ParquetColumn::name), warnings);
    Map<String, ParquetColumn> columns = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      columns.put(names.get(i), found.get(i).named(names.get(i)));
    }
    return columns;
  }

  /** Data frames write whole numbers as real in the parts where one is missing. */
  private ColumnType commonType(String name) {
    Map<ColumnType, String> firstFiles = new LinkedHashMap<>();
    String lacking = null;
    for (int i = 0; i < files.size(); i++) {
      ParquetColumn column = columnsOfFiles.get(i).get(name);
      String path = files.get(i).file().path();
      if (column == null) {
        lacking = lacking == null ? path : lacking;
      } else if (!column.field().isUntyped()) {
        firstFiles.putIfAbsent(column.type(), path);
      }
    }
    if (lacking != null) {
      warnings.add(
          "%s: it lacks the column %s of other parts, so that is NULL in its rows"
              .formatted(lacking, name));
    }
    if (firstFiles.size() <= 1 || options.types().containsKey(name)) {
      return firstFiles.keySet().stream().findFirst().orElse(ColumnType.TEXT);
    } else if (firstFiles.keySet().stream().allMatch(ColumnType::isNumeric)) {
      return ColumnType.REAL;
    }
    throw FileErrors.of(
        table,
        firstFiles.entrySet().stream()
            .map(entry -> entry.getKey() + " in " + entry.getValue())
            .collect(joining(", but ", "column " + name + " is ", ". Name one type with --type")));
  }

  private boolean holdsGeometries(String name) {
    GeometryProbe probe = new GeometryProbe();
    for (int i = 0; i < files.size(); i++) {
      ParquetColumn column = columnsOfFiles.get(i).get(name);
      if (column != null && column.holdsBytes()) {
        probe.add(files.get(i), column);
      }
    }
    return probe.foundGeometries();
  }

  /** Writers pad months, days and hours, as in month=01. A longer number with a zero is a code. */
  private static String unpadded(String key) {
    return key.replaceFirst("^0(\\d)$", "$1");
  }

  private void addKeys() {
    Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
    for (Footer file : files) {
      FolderKeys.of(table, file.file().path())
          .forEach(
              (key, text) ->
                  profiles
                      .computeIfAbsent(key, k -> new ColumnProfile())
                      .add(unpadded(text), FileErrors.NO_LINE));
    }
    profiles.keySet().removeIf(key -> types.keySet().stream().anyMatch(key::equalsIgnoreCase));
    NotationChooser chooser =
        new NotationChooser(table, ',', options, List.copyOf(profiles.values()), warnings);
    profiles.forEach(
        (key, profile) -> {
          ValueParser parser = chooser.parserOrText(key, profile);
          keyParsers.put(key, parser);
          types.put(key, parser.type());
        });
  }
}

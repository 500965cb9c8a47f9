package dev.rangefinder.cli.internal.schema;

import com.google.common.collect.Sets;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.FoundTable;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds the tables among files and folders, without opening any. */
public final class FileTables {
  private FileTables() {}

  /** Returns the tables by name. */
  public static Map<String, FileTable> in(
      List<Path> paths, ReadOptions options, Consumer<String> warnings) {
    Map<String, FileTable> tables = new TreeMap<>();
    Map<String, FoundTable> all = DataFiles.tablesIn(paths);
    all.forEach(
        (name, found) -> {
          ReadOptions own = options.forTable(name, all.keySet());
          // Among several tables, a type for a bare column name may be meant for another.
          Set<String> declared =
              all.size() == 1
                  ? own.types().keySet()
                  : Sets.difference(own.types().keySet(), options.types().keySet());
          Consumer<DataFile> report = file -> warningsOf(name, file, declared).forEach(warnings);
          tables.put(
              name,
              found.isText()
                  ? new FileTable(found, own, report)
                  : new ColumnarTable(found, own, report));
        });
    return tables;
  }

  private static List<String> warningsOf(String table, DataFile file, Set<String> declared) {
    List<String> warnings = new ArrayList<>(file.warnings());
    for (String name : declared) {
      if (file.columns().stream().noneMatch(column -> column.name().equalsIgnoreCase(name))) {
        warnings.add("a type is declared for %s, but %s has no such column".formatted(name, table));
      }
    }
    return warnings;
  }
}

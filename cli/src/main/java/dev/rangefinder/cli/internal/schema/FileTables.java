package dev.rangefinder.cli.internal.schema;

import dev.rangefinder.cli.internal.file.FileNames;
import dev.rangefinder.cli.internal.file.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the tables among files and folders, without opening any. */
public final class FileTables {
  private FileTables() {}

  /** Returns the tables by name. */
  public static Map<String, FileTable> in(
      List<Path> paths, ReadOptions options, Consumer<String> warnings) {
    Map<String, List<Path>> files = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    paths.stream()
        .flatMap(path -> filesIn(path).stream())
        .distinct()
        .forEach(
            file ->
                files.computeIfAbsent(FileNames.tableName(file), k -> new ArrayList<>()).add(file));
    Map<String, FileTable> tables = new TreeMap<>();
    files.forEach(
        (name, rivals) -> {
          // A Shapefile gives way to the file that was converted from it.
          List<Path> readable = rivals.stream().filter(file -> !FileNames.isForeign(file)).toList();
          tables.put(
              name, new FileTable(readable.isEmpty() ? rivals : readable, options, warnings));
        });
    return tables;
  }

  private static List<Path> filesIn(Path path) {
    if (Files.isRegularFile(path)) {
      return List.of(path);
    }
    if (!Files.isDirectory(path)) {
      throw new IllegalArgumentException(
          Files.exists(path)
              ? path + " is not a plain file; a table is read more than once, so save it first"
              : path + ": there is no such file or folder");
    }
    try (Stream<Path> files = Files.list(path)) {
      return files
          .filter(file -> FileNames.isReadable(file) || FileNames.isForeign(file))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new IllegalArgumentException(path + ": the folder cannot be read", e);
    }
  }
}

package dev.rangefinder.files.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Folders that hold one table in several Parquet files. */
public final class PartFolders {
  /** What Spark, Dask, Arrow, DuckDB, Hive and Trino call their parts. */
  private static final Pattern PART =
      Pattern.compile(
          "(?i)(?:(?:part|chunk)[-_.]?\\d|data[-_]\\d{1,3}\\.|\\d{5,}[-_]\\d|\\p{XDigit}{8}-?\\p{XDigit}{4}-?\\p{XDigit}{4}).*");

  /** A link may lead in a circle, and no table has so many keys. */
  private static final int MOST_KEYS = 16;

  private PartFolders() {}

  /** Whether a folder that the user has named is one table, and not a folder of tables. */
  public static boolean isNamedAsParts(Path folder) {
    List<Path> parts = partsOf(folder);
    return !parts.isEmpty()
        && (FileExtensions.isParquet(folder)
            || Files.exists(folder.resolve("_SUCCESS"))
            || parts.stream()
                .allMatch(
                    part ->
                        !folder.equals(part.getParent()) || PART.matcher(nameOf(part)).matches()));
  }

  /**
   * Returns the Parquet files of a folder and of its folders such as {@code year=2024}, or none if
   * it holds tables of another format.
   */
  public static List<Path> partsOf(Path folder) {
    List<Path> files = new ArrayList<>();
    collect(folder, 0, files);
    boolean isMixed =
        files.stream()
            .anyMatch(
                file ->
                    FileExtensions.isTable(file)
                        && !isNote(file)
                        && !FileExtensions.isParquet(file));
    return isMixed && !FileExtensions.isParquet(folder)
        ? List.of()
        : files.stream().filter(file -> isPart(file, folder)).toList();
  }

  /** Whether writers and Spark pass over a file of this name, as they do {@code _SUCCESS}. */
  public static boolean isHidden(String name) {
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  /** Hive and Trino give their parts no extension, so there the folder's name must tell. */
  private static boolean isPart(Path file, Path folder) {
    return FileExtensions.isParquet(file)
        || (FileExtensions.isParquet(folder)
            && !nameOf(file).contains(".")
            && PART.matcher(nameOf(file)).matches());
  }

  private static boolean isNote(Path file) {
    return nameOf(file).matches("(?i)(readme|licen[cs]e|metadata|manifest)\\..*");
  }

  private static void collect(Path folder, int depth, List<Path> files) {
    for (Path entry : entriesOf(folder)) {
      if (isHidden(nameOf(entry))) {
        continue;
      }
      if (!Files.isDirectory(entry)) {
        files.add(entry);
      } else if (nameOf(entry).contains("=") && depth < MOST_KEYS) {
        collect(entry, depth + 1, files);
      }
    }
  }

  /** Returns what a folder holds, by name. */
  public static List<Path> entriesOf(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (IOException e) {
      throw new IllegalArgumentException(folder + ": the folder cannot be read", e);
    }
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}

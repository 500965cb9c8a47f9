package dev.rangefinder.cli.internal.file;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What the name of a file says about it. */
public final class FileNames {
  private static final Set<String> TEXT = Set.of("csv", "tsv", "tab", "txt");
  private static final Set<String> JSON =
      Set.of("geojson", "json", "geojsonl", "geojsons", "geojsonseq", "jsonl", "ndjson", "seq");
  private static final Map<String, String> FOREIGN =
      Map.of(
          "shp",
          "Shapefile",
          "gpkg",
          "GeoPackage",
          "fgb",
          "FlatGeobuf",
          "parquet",
          "GeoParquet",
          "geoparquet",
          "GeoParquet");
  private static final Pattern SAFE_IN_SHELL = Pattern.compile("[\\w./][-\\w./]*");

  private FileNames() {}

  /** The name of a file's table: the name of the file up to its first dot. */
  public static String tableName(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?s)\\..*", "");
  }

  /** Whether a file in a folder is taken for a table that can be read. */
  public static boolean isReadable(Path file) {
    return TEXT.contains(extension(file)) || isJson(file);
  }

  static boolean isJson(Path file) {
    return JSON.contains(extension(file));
  }

  /** Whether a file is a table in a format that must be converted first. */
  public static boolean isForeign(Path file) {
    return FOREIGN.containsKey(extension(file));
  }

  static void refuseForeignFormat(Path file) {
    if (isForeign(file)) {
      throw new DataFileException(
          file,
          "the %s format is not read. Convert the file with GDAL:\nogr2ogr -f GeoJSON %s %s"
              .formatted(
                  FOREIGN.get(extension(file)),
                  forShell(file.resolveSibling(tableName(file) + ".geojson")),
                  forShell(file)));
    }
  }

  private static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    name = name.replaceFirst("\\.gz$", "");
    int dot = name.lastIndexOf('.');
    return dot <= 0 || name.startsWith(".") ? "" : name.substring(dot + 1);
  }

  private static String forShell(Path file) {
    String text = file.toString().startsWith("-") ? "./" + file : file.toString();
    return SAFE_IN_SHELL.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}

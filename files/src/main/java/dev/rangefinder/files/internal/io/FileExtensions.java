package dev.rangefinder.files.internal.io;

import dev.rangefinder.files.internal.value.UserText;
import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What the name of a file says about it. */
public final class FileExtensions {
  private static final Set<String> TEXT = Set.of("csv", "tsv", "tab", "txt");
  private static final Set<String> JSON =
      Set.of("geojson", "json", "geojsonl", "geojsons", "geojsonseq", "jsonl", "ndjson", "seq");
  private static final Map<String, String> FOREIGN =
      Map.of("shp", "Shapefile", "fgb", "FlatGeobuf");
  private static final Set<String> PARQUET = Set.of("parquet", "geoparquet", "parq", "pq");

  private FileExtensions() {}

  /** The name of a file's table: the name of the file up to its first dot. */
  public static String tableName(Path file) {
    return String.valueOf(file.toAbsolutePath().normalize().getFileName())
        .replaceFirst("(?s)\\..*", "");
  }

  /** Whether a file in a folder is taken for a table of text. */
  public static boolean isText(Path file) {
    return TEXT.contains(extension(file)) || isJson(file);
  }

  /** Whether a file in a folder is taken for a table, in whatever format. */
  public static boolean isTable(Path file) {
    return isText(file) || isParquet(file) || isGeoPackage(file) || isForeign(file);
  }

  public static boolean isJson(Object file) {
    return JSON.contains(extension(file));
  }

  public static boolean isParquet(Object file) {
    return PARQUET.contains(extension(file));
  }

  public static boolean isGeoPackage(Object file) {
    return extension(file).equals("gpkg");
  }

  /** Whether a file is a table in a format that must be converted first. */
  public static boolean isForeign(Object file) {
    return FOREIGN.containsKey(extension(file));
  }

  public static void refuseForeignFormat(Path file) {
    if (isForeign(file)) {
      throw FileErrors.of(
          file,
          "the %s format is not read. Convert the file with GDAL:\nogr2ogr -f GeoJSON %s %s"
              .formatted(
                  FOREIGN.get(extension(file)),
                  forShell(file.resolveSibling(tableName(file) + ".geojson")),
                  forShell(file)));
    }
  }

  private static String extension(Object file) {
    String name = new File(file.toString()).getName().toLowerCase(Locale.ROOT);
    name = name.replaceFirst("\\.gz$", "");
    int dot = name.lastIndexOf('.');
    return dot <= 0 || name.startsWith(".") ? "" : name.substring(dot + 1);
  }

  private static String forShell(Path file) {
    return UserText.forShell(file.toString().startsWith("-") ? "./" + file : file.toString());
  }
}

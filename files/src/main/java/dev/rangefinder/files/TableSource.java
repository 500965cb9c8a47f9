package dev.rangefinder.files;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.rangefinder.files.internal.geopackage.GeoPackage;
import dev.rangefinder.files.internal.geopackage.Layer;
import dev.rangefinder.files.internal.io.FileExtensions;
import dev.rangefinder.files.internal.io.FileFormat;
import dev.rangefinder.files.internal.io.LocalFile;
import dev.rangefinder.files.internal.io.PartFolders;
import dev.rangefinder.files.internal.value.UserText;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one table lies.
 *
 * @param path a file, or a folder of parts
 * @param layer the layer, if the file is a GeoPackage that could be listed
 */
record TableSource(Path path, FileFormat format, @Nullable String layer) {
  /** Returns the tables at a path that the user has named. */
  static List<TableSource> at(Path path) {
    if (Files.isRegularFile(path)) {
      return inFile(
          path, FileExtensions.isTable(path) ? FileFormat.byName(path) : formatByStart(path));
    } else if (!Files.isDirectory(path)) {
      throw new IllegalArgumentException(
          Files.exists(path)
              ? path + " is not a plain file; a table is read more than once, so save it first"
              : path + ": there is no such file or folder");
    } else if (PartFolders.isNamedAsParts(path)) {
      return List.of(new TableSource(path, FileFormat.PARQUET, null));
    }
    List<TableSource> tables = new ArrayList<>();
    for (Path entry : PartFolders.entriesOf(path)) {
      if (Files.isRegularFile(entry) && FileExtensions.isTable(entry)) {
        tables.addAll(inFile(entry, FileFormat.byName(entry)));
      } else if (holdsParts(entry)) {
        tables.add(new TableSource(entry, FileFormat.PARQUET, null));
      }
    }
    return tables;
  }

  private static boolean holdsParts(Path entry) {
    return Files.isDirectory(entry)
        && Files.isReadable(entry)
        && !PartFolders.isHidden(String.valueOf(entry.getFileName()))
        && !PartFolders.partsOf(entry).isEmpty();
  }

  private static FileFormat formatByStart(Path file) {
    return Files.isReadable(file) ? FileFormat.of(new LocalFile(file)) : FileFormat.TEXT;
  }

  private static List<TableSource> inFile(Path file, FileFormat format) {
    try {
      return format != FileFormat.GEOPACKAGE
          ? List.of(new TableSource(file, format, null))
          : GeoPackage.layersOf(file).stream()
              .map(layer -> new TableSource(file, format, layer))
              .toList();
    } catch (DataFileException e) {
      // It fails again if it is used, and until then stops no other table.
      return List.of(new TableSource(file, format, null));
    }
  }

  String name() {
    return layer == null ? FileExtensions.tableName(path) : UserText.composed(layer);
  }

  DataFile open(ReadOptions options) {
    return layer == null ? DataFiles.open(path, options) : new Layer(path, layer, options);
  }

  /** A text that changes when any of the table's files does. */
  String version() throws IOException {
    if (Files.isDirectory(path)) {
      Hasher parts = Hashing.murmur3_128().newHasher();
      for (Path part : PartFolders.partsOf(path)) {
        parts.putUnencodedChars(path.relativize(part) + versionOf(part));
      }
      return "parts " + parts.hash();
    }
    boolean hasLog = layer != null && GeoPackage.logOf(path).toFile().length() > 0;
    return versionOf(path) + (hasLog ? ", and a log of " + versionOf(GeoPackage.logOf(path)) : "");
  }

  private static String versionOf(Path file) throws IOException {
    return Files.size(file) + " bytes, " + Files.getLastModifiedTime(file);
  }
}

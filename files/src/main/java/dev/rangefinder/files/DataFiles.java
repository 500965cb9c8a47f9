package dev.rangefinder.files;

import com.google.common.collect.Lists;
import dev.rangefinder.files.internal.geopackage.GeoPackage;
import dev.rangefinder.files.internal.geopackage.Layer;
import dev.rangefinder.files.internal.io.FileErrors;
import dev.rangefinder.files.internal.io.FileExtensions;
import dev.rangefinder.files.internal.io.FileFormat;
import dev.rangefinder.files.internal.io.LocalFile;
import dev.rangefinder.files.internal.io.PartFolders;
import dev.rangefinder.files.internal.parquet.ParquetTable;
import dev.rangefinder.files.internal.text.CsvFile;
import dev.rangefinder.files.internal.text.GeoJsonFile;
import dev.rangefinder.files.internal.text.TextFile;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.StoredFile;
import dev.rangefinder.files.table.Workers;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds and opens the tables in files.
 *
 * <pre>{@code
 * DataFile cities = DataFiles.tablesIn(List.of(folder)).get("cities").open(ReadOptions.NONE);
 * }</pre>
 */
public final class DataFiles {
  /** Reads on the calling thread, and each text file in one piece. */
  private static final Workers THIS_THREAD =
      new Workers() {
        @Override
        public <I, O extends Serializable> List<O> map(List<I> inputs, Task<I, O> task) {
          return inputs.stream().map(task).toList();
        }

        @Override
        public long bytesInPiece() {
          return Long.MAX_VALUE;
        }
      };

  private DataFiles() {}

  /** Opens a file that needs no options. */
  public static DataFile open(Path path) {
    return open(path, ReadOptions.NONE);
  }

  /**
   * Opens a file in the format that its name or its content shows, or a folder of Parquet parts. A
   * GeoPackage must have one layer; {@link #tablesIn} finds those of any.
   */
  public static DataFile open(Path path, ReadOptions options) {
    if (Files.isDirectory(path)) {
      List<StoredFile> parts =
          PartFolders.partsOf(path).stream().<StoredFile>map(LocalFile::new).toList();
      return open(path.toString(), parts, options, THIS_THREAD);
    } else if (FileFormat.of(new LocalFile(path)) != FileFormat.GEOPACKAGE) {
      return open(path.toString(), List.of(new LocalFile(path)), options, THIS_THREAD);
    }
    List<String> layers = GeoPackage.layersOf(path);
    if (layers.size() > 1) {
      throw FileErrors.of(path, "it has several layers: " + String.join(", ", layers));
    }
    return new Layer(path, layers.get(0), options);
  }

  /**
   * Opens as one table files that are kept anywhere: any number of Parquet or CSV files, or one of
   * GeoJSON. The table can be sent to other machines, to read its parts there.
   *
   * @param path the table's file or folder, with which the paths of {@code files} start
   */
  public static DataFile open(
      String path, List<StoredFile> files, ReadOptions options, Workers workers) {
    if (files.isEmpty()) {
      throw FileErrors.of(path, "there are no files of a table here");
    }
    FileFormat format = FileFormat.of(files.get(0));
    if (format == FileFormat.FOREIGN) {
      FileExtensions.refuseForeignFormat(Path.of(files.get(0).path()));
    } else if (format == FileFormat.GEOPACKAGE) {
      throw FileErrors.of(
          path, "a GeoPackage is read only on one machine; use 'rangefinder analyze'");
    } else if (format == FileFormat.PARQUET) {
      return new ParquetTable(path, files, options, workers);
    }
    List<TextFile> texts = files.stream().map(TextFile::asUnicode).toList();
    if (!GeoJsonFile.holds(texts.get(0))) {
      return CsvFile.open(path, texts, options, workers);
    } else if (texts.size() > 1) {
      throw FileErrors.of(path, "a table of GeoJSON must be one file");
    }
    return GeoJsonFile.open(texts.get(0), options);
  }

  /** Returns the whole text of a file or pipe in UTF-8 or UTF-16, without a byte-order mark. */
  public static String textOf(Path file) {
    return TextFile.contentOf(file);
  }

  /**
   * Returns by name the tables among files and folders, without reading their rows.
   *
   * @throws IllegalArgumentException if a path is neither a file nor a folder that can be listed
   */
  public static Map<String, FoundTable> tablesIn(List<Path> paths) {
    Map<String, List<TableSource>> sources = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    paths.stream()
        .flatMap(path -> TableSource.at(path).stream())
        .distinct()
        .forEach(
            source -> sources.computeIfAbsent(source.name(), k -> new ArrayList<>()).add(source));
    Map<String, FoundTable> tables = new TreeMap<>();
    sources.forEach(
        (name, rivals) -> {
          FileFormat first = Collections.min(Lists.transform(rivals, TableSource::format));
          tables.put(
              name,
              new FoundTable(rivals.stream().filter(rival -> rival.format() == first).toList()));
        });
    return tables;
  }
}

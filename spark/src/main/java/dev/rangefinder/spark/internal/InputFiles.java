package dev.rangefinder.spark.internal;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.files.table.StoredFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Lists the files of one table as Spark does: a file, a pattern or a folder, without hidden and
 * empty files.
 */
final class InputFiles {
  private final String given;
  private final FileSystem system;
  private final Broadcast<SerializableConfiguration> settings;
  private final List<StoredFile> files = new ArrayList<>();

  private InputFiles(SparkSession spark, String given) throws IOException {
    Configuration hadoop = spark.sessionState().newHadoopConf();
    this.given = given;
    this.system = new Path(given).getFileSystem(hadoop);
    this.settings =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new SerializableConfiguration(hadoop));
  }

  static List<StoredFile> at(SparkSession spark, String path) {
    try {
      return new InputFiles(spark, path).list();
    } catch (IOException e) {
      throw new UncheckedIOException(path + ": " + e.getMessage(), e);
    }
  }

  private List<StoredFile> list() throws IOException {
    Path path = new Path(given);
    if (system.exists(path)) {
      add(system.getFileStatus(path), given);
      return files;
    }
    FileStatus[] matches = system.globStatus(path);
    checkArgument(
        matches != null && matches.length > 0, "%s: there is no such file or folder", given);
    addVisible(matches, match -> match.getPath().toString());
    return files;
  }

  private void add(FileStatus entry, String shown) throws IOException {
    if (!entry.isDirectory()) {
      files.add(new HadoopFile(shown, entry.getLen(), settings, entry.getPath().toString()));
      return;
    }
    FileStatus[] entries =
        Stream.of(system.listStatus(entry.getPath()))
            .filter(inner -> !inner.isDirectory() || inner.getPath().getName().contains("="))
            .toArray(FileStatus[]::new);
    addVisible(entries, inner -> shown.replaceFirst("/+$", "") + "/" + inner.getPath().getName());
  }

  private void addVisible(FileStatus[] entries, Function<FileStatus, String> shown)
      throws IOException {
    Arrays.sort(entries);
    for (FileStatus entry : entries) {
      boolean isHidden = entry.getPath().getName().matches("\\..*|_[^=]*");
      if (!isHidden && (entry.isDirectory() || entry.getLen() > 0)) {
        add(entry, shown.apply(entry));
      }
    }
  }
}

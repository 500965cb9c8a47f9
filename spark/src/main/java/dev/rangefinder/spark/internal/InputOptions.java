package dev.rangefinder.spark.internal;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.StoredFile;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's options that say what to read. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class InputOptions {
  /** Files that only Spark's reader expands. */
  private static final Pattern HADOOP_CODEC =
      Pattern.compile("(?i).*\\.(bz2|deflate|lz4|snappy|zst)");

  private static final Pattern PARQUET_NAME =
      Pattern.compile("(?i).*\\.(parquet|geoparquet|parq|pq)/*");

  private enum Format {
    CSV,
    PARQUET
  }

  @Option(
      names = "--data",
      required = true,
      paramLabel = "PATH",
      description = "A file, a pattern or a folder of parts: one table. May be repeated.")
  private List<String> paths;

  @Option(
      names = "--format",
      paramLabel = "csv|parquet",
      description = "For Spark's own reader. The default follows the files' names.")
  private @Nullable Format format;

  @Option(
      names = "--option",
      paramLabel = "NAME=VALUE",
      description = "Read with Spark's own reader, and give it this option, such as sep.")
  private Map<String, String> options = new LinkedHashMap<>();

  @Option(
      names = "--type",
      paramLabel = "[TABLE.]COLUMN=TYPE",
      description =
          "A column's type: integer, real, date, time, timestamp, boolean, text or geometry.")
  private Map<String, ColumnType> declared = new LinkedHashMap<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of files that are not Unicode.")
  private @Nullable Charset encoding;

  @Option(names = "--decimal", paramLabel = "point|comma", description = "How to read 1,234.")
  private ReadOptions.@Nullable Decimal decimal;

  @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "How to read 01/02/03.")
  private ReadOptions.@Nullable DateOrder dateOrder;

  @Option(names = "--null", paramLabel = "TEXT", description = "A text that means NULL.")
  private Set<String> nulls = new LinkedHashSet<>();

  @Option(names = "--skip-units", description = "Leave out a row of units below a header.")
  private boolean skipsUnits;

  /** The name of each table's file or folder, up to its first dot. */
  public List<String> tableNames() {
    return paths.stream()
        .map(path -> path.replaceFirst("/+$", "").replaceFirst(".*/", "").replaceFirst("\\..*", ""))
        .toList();
  }

  /** Opens the tables, which are to have these names. */
  public List<Rows> open(SparkSession spark, List<String> names, Consumer<String> warnings) {
    ReadOptions all = new ReadOptions(encoding, decimal, dateOrder, nulls, declared, skipsUnits);
    List<Rows> tables = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      tables.add(
          open(spark, paths.get(i), all.forTable(names.get(i), Set.copyOf(names)), warnings));
    }
    checkDeclaredColumns(names, tables);
    return tables;
  }

  private Rows open(
      SparkSession spark, String path, ReadOptions reading, Consumer<String> warnings) {
    List<StoredFile> files = InputFiles.at(spark, path);
    boolean isParquet =
        format == null
            ? PARQUET_NAME.matcher(path).matches()
                || files.stream().anyMatch(file -> PARQUET_NAME.matcher(file.path()).matches())
            : format == Format.PARQUET;
    boolean hasKeys =
        files.stream()
            .anyMatch(
                file ->
                    file.path().startsWith(path)
                        && file.path().substring(path.length()).matches(".*=.*/.*"));
    boolean isPacked = files.stream().anyMatch(file -> HADOOP_CODEC.matcher(file.path()).matches());
    if (!options.isEmpty() || (!isParquet && (hasKeys || isPacked))) {
      checkArgument(
          encoding == null && nulls.isEmpty() && !skipsUnits,
          "Spark's own reader reads %s, so use its options for --encoding, --null and --skip-units",
          path);
      warnings.accept(
          path
              + ": Spark's own reader reads it, so its columns may differ from the command line's");
      return new SparkReader(spark, path, !isParquet, options).typed(reading, warnings);
    }
    DataFile file = DataFiles.open(path, files, reading, new SparkWorkers(spark));
    file.warnings().forEach(warnings);
    return new SparkRows(spark, file, files);
  }

  private void checkDeclaredColumns(List<String> names, List<Rows> tables) {
    List<String> columns = new ArrayList<>();
    Set<String> unknown = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    unknown.addAll(declared.keySet());
    for (int i = 0; i < tables.size(); i++) {
      for (Column column : tables.get(i).columns()) {
        columns.add(column.name());
        unknown.remove(column.name());
        unknown.remove(names.get(i) + "." + column.name());
      }
    }
    checkArgument(
        unknown.isEmpty(),
        "there is no column named %s; the columns are %s",
        String.join(" or ", unknown),
        String.join(", ", columns));
  }
}

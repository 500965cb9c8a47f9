package dev.rangefinder.spark.internal;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's options that say what to read. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class InputOptions {
  /** Quoting as in RFC 4180, and no row dropped or padded in silence. */
  private static final Map<String, String> CSV =
      Map.of("header", "true", "escape", "\"", "mode", "FAILFAST", "enforceSchema", "false");

  /** So many rows tell which of Parquet's string and binary columns hold geometries. */
  private static final int PROBED_ROWS = 1_000;

  private enum Format {
    CSV,
    PARQUET
  }

  @Option(
      names = "--data",
      required = true,
      paramLabel = "PATH",
      description = "A file or folder that Spark can read.")
  private String path;

  @Option(
      names = "--format",
      paramLabel = "csv|parquet",
      description = "The default follows the path's name.")
  private @Nullable Format format;

  @Option(
      names = "--option",
      paramLabel = "NAME=VALUE",
      description = "An option of Spark's reader, such as sep or nullValue.")
  private Map<String, String> options = new LinkedHashMap<>();

  @Option(
      names = "--type",
      paramLabel = "COLUMN=TYPE",
      description =
          "What a string or binary column holds: integer, real, date, time, timestamp, boolean, text or geometry.")
  private Map<String, ColumnType> declared = new LinkedHashMap<>();

  /** The name of the file or folder, up to its first dot. */
  public String tableName() {
    return fileName().replaceFirst("\\..*", "");
  }

  /** Opens the table. */
  public Dataset<Row> read(SparkSession spark) {
    return format() == Format.CSV
        ? spark.read().options(CSV).options(options).csv(path)
        : spark.read().options(options).parquet(path);
  }

  /** Returns the declared types, and those that the other columns' values show. */
  public Map<String, ColumnType> types(Dataset<Row> table) {
    Map<String, ColumnType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    // This also refuses a wrong declaration before any row is read.
    List<Column> columns = RowReader.of(table.schema(), declared).columns();
    types.putAll(declared);
    if (types.size() < columns.size()) {
      boolean isCsv = format() == Format.CSV;
      TypeSurvey survey = new TypeSurvey(columns.size());
      new SparkRows(isCsv ? table : table.limit(PROBED_ROWS), RowReader.raw(columns)).run(survey);
      for (int c = 0; c < columns.size(); c++) {
        ColumnType type = survey.type(c);
        if (isCsv || type == ColumnType.GEOMETRY) {
          types.putIfAbsent(columns.get(c).name(), type);
        }
      }
    }
    return types;
  }

  private Format format() {
    if (format != null) {
      return format;
    }
    String name = fileName().toLowerCase(Locale.ROOT);
    checkArgument(
        name.contains(".csv") || name.endsWith(".parquet"),
        "the name %s does not tell its format; say --format csv or --format parquet",
        fileName());
    return name.endsWith(".parquet") ? Format.PARQUET : Format.CSV;
  }

  private String fileName() {
    return path.replaceFirst("/+$", "").replaceFirst(".*/", "");
  }
}

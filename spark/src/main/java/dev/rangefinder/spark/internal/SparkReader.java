package dev.rangefinder.spark.internal;

import com.google.common.base.Throwables;
import dev.rangefinder.files.TypeSurvey;
import dev.rangefinder.files.Values;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ValueParser;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** A table as Spark's own reader gives it, for the options and layouts that only it knows. */
final class SparkReader {
  /** Quoting as in RFC 4180, line breaks included, and no row dropped or padded in silence. */
  private static final Map<String, String> CSV =
      Map.of(
          "header",
          "true",
          "escape",
          "\"",
          "multiLine",
          "true",
          "mode",
          "FAILFAST",
          "enforceSchema",
          "false");

  /** So many values tell whether a string or binary column of Parquet holds geometries. */
  private static final int PROBED_VALUES = 1_000;

  private final String path;
  private final Dataset<Row> table;
  private final boolean isCsv;

  SparkReader(SparkSession spark, String path, boolean isCsv, Map<String, String> options) {
    this.path = path;
    this.isCsv = isCsv;
    this.table =
        isCsv
            ? spark.read().options(CSV).options(options).csv(path)
            : parquet(spark, path, options);
  }

  private static Dataset<Row> parquet(
      SparkSession spark, String path, Map<String, String> options) {
    try {
      return spark.read().options(options).parquet(path);
    } catch (Exception e) {
      // This is all that Parquet's library says of a logical type that is newer than itself.
      if (Throwables.getRootCause(e) instanceof NullPointerException) {
        throw new DataFileException(
            path
                + ": Spark's own reader cannot read the schema, as with Parquet's GEOMETRY and GEOGRAPHY types. Leave out --option",
            e);
      }
      throw e;
    }
  }

  /** Returns the rows in the declared types, and in those that the other columns' values show. */
  Rows typed(ReadOptions options, Consumer<String> warnings) {
    Map<String, ValueParser> parsers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    parsers.putAll(RowConverter.parsersOf(options.types()));
    // The other declarations are for other tables.
    parsers.keySet().removeIf(name -> Stream.of(table.columns()).noneMatch(name::equalsIgnoreCase));
    // This also refuses a wrong declaration before any row is read.
    List<Column> columns = RowConverter.of(table.schema(), parsers).columns();
    if (isCsv && parsers.size() < columns.size()) {
      TypeSurvey survey = survey(table, columns);
      for (int c = 0; c < columns.size(); c++) {
        String name = columns.get(c).name();
        parsers.put(name, survey.parser(c, path, name, options, warnings));
      }
    }
    for (StructField field : table.schema().fields()) {
      if (!parsers.containsKey(field.name()) && holdsGeometries(field)) {
        parsers.put(field.name(), Values.parserOf(ColumnType.GEOMETRY));
      }
    }
    return new SparkRows(table, RowConverter.of(table.schema(), parsers));
  }

  private boolean holdsGeometries(StructField field) {
    if (!(field.dataType() instanceof StringType || field.dataType() instanceof BinaryType)) {
      return false;
    }
    Dataset<Row> values =
        table.select(table.col("`" + field.name().replace("`", "``") + "`")).toDF("value");
    return survey(
            values.where("value IS NOT NULL").limit(PROBED_VALUES),
            List.of(new Column("value", ColumnType.OTHER)))
        .holdsGeometries(0);
  }

  private static TypeSurvey survey(Dataset<Row> rows, List<Column> columns) {
    TypeSurvey survey = new TypeSurvey(columns.size());
    new SparkRows(rows, RowConverter.raw(columns)).run(survey);
    return survey;
  }
}

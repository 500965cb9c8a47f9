package dev.rangefinder.spark;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.spark.internal.RowReader;
import dev.rangefinder.spark.internal.SparkRows;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.ColumnType;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Analyses a Spark table where it lies. The driver gets counters and a sample of bounded size. */
public final class SparkStatistics {
  private SparkStatistics() {}

  /**
   * Reads a table, at most twice, and returns its statistics. The analyzer's threads and progress
   * listener are not used.
   *
   * @param types by column name, the types that string and binary columns hold in place of text:
   *     {@code GEOMETRY} as WKT or WKB, or numbers, booleans and ISO dates and times as text
   * @throws IllegalArgumentException if an option does not suit the table, or a value is not of its
   *     column's type
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static TableStatistics analyze(
      Dataset<Row> table, Map<String, ColumnType> types, Analyzer analyzer) {
    return analyzer.analyze(new SparkRows(table, RowReader.of(table.schema(), types)));
  }
}

package dev.rangefinder.spark;

import static com.google.common.base.Preconditions.checkArgument;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.spark.internal.RowConverter;
import dev.rangefinder.spark.internal.SparkRows;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.util.HashMap;
import java.util.List;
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
    return analyzer.analyze(rowsOf(table, types));
  }

  /**
   * Reads several tables and returns statistics that also know how they join, as {@link
   * Analyzer#analyzeTogether} does. It fails as {@link #analyze} does.
   *
   * @param tables the tables, by their qualified names in Calcite
   * @param types for those tables that need any, the types as {@link #analyze} takes them
   */
  public static Map<List<String>, TableStatistics> analyzeTogether(
      Map<List<String>, Dataset<Row>> tables,
      Map<List<String>, Map<String, ColumnType>> types,
      Analyzer analyzer) {
    for (List<String> name : types.keySet()) {
      checkArgument(
          tables.containsKey(name),
          "types are given for %s, which is not among the tables",
          String.join(".", name));
    }
    Map<List<String>, Rows> rows = new HashMap<>();
    tables.forEach(
        (name, table) -> rows.put(name, rowsOf(table, types.getOrDefault(name, Map.of()))));
    return analyzer.analyzeTogether(rows);
  }

  private static Rows rowsOf(Dataset<Row> table, Map<String, ColumnType> types) {
    return new SparkRows(table, RowConverter.of(table.schema(), RowConverter.parsersOf(types)));
  }
}

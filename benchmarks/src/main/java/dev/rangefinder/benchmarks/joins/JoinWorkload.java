package dev.rangefinder.benchmarks.joins;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Queries, and the tables that they name.
 *
 * @param isOfRanges whether they join on ranges, for which a database gets B-trees
 */
record JoinWorkload(List<Query> queries, Map<String, MemoryTable> tables, boolean isOfRanges) {
  static JoinWorkload load(Path dataFolder, Path queryFile, boolean isOfRanges) throws IOException {
    List<Query> queries = Query.readAll(queryFile, isOfRanges);
    Map<String, MemoryTable> tables = new TreeMap<>();
    DataFiles.tablesIn(List.of(dataFolder))
        .forEach(
            (name, table) -> {
              Pattern word = Pattern.compile("\\b" + Pattern.quote(name) + "\\b");
              if (queries.stream().anyMatch(query -> word.matcher(query.sql()).find())) {
                tables.put(name, new MemoryTable(table.open(ReadOptions.NONE)));
              }
            });
    return new JoinWorkload(queries, tables, isOfRanges);
  }

  /** The tables' statistics, analysed together with the default kind and budget. */
  StatisticsCatalog analyze() {
    StatisticsCatalog catalog = StatisticsCatalog.inMemory();
    Map<List<String>, Rows> rows = new HashMap<>();
    tables.forEach(
        (name, table) -> rows.put(List.of(name), Rows.of(table.columns(), table.rows())));
    Analyzer.create().analyzeTogether(rows).forEach(catalog::put);
    return catalog;
  }
}

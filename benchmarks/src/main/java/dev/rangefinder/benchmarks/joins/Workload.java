package dev.rangefinder.benchmarks.joins;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.file.DataFile;
import dev.rangefinder.cli.internal.file.FileNames;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Queries, and the tables that they name. */
record Workload(List<Query> queries, Map<String, MemoryTable> tables) {
  static Workload load(Path dataFolder, Path queryFile) throws IOException {
    List<Query> queries = Query.readAll(queryFile);
    Map<String, MemoryTable> tables = new TreeMap<>();
    try (Stream<Path> files = Files.list(dataFolder)) {
      for (Path file : files.filter(FileNames::isReadable).toList()) {
        String name = FileNames.tableName(file);
        Pattern word = Pattern.compile("\\b" + Pattern.quote(name) + "\\b");
        if (queries.stream().anyMatch(query -> word.matcher(query.sql()).find())) {
          tables.put(name, new MemoryTable(DataFile.open(file)));
        }
      }
    }
    return new Workload(queries, tables);
  }

  /** The tables' statistics, with the default kind and budget. */
  StatisticsCatalog analyze() {
    StatisticsCatalog catalog = StatisticsCatalog.inMemory();
    tables.forEach(
        (name, table) ->
            catalog.put(
                List.of(name), Analyzer.create().analyze(Rows.of(table.columns(), table.rows()))));
    return catalog;
  }
}

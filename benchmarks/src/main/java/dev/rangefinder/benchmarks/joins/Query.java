package dev.rangefinder.benchmarks.joins;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A query of a workload, with the number of rows that it returns. */
record Query(String name, long rows, String sql) {
  /**
   * Reads a tab-separated file with the columns {@code group}, {@code truth} and {@code sql}. A
   * query has the form {@code SELECT * FROM ... WHERE ...}.
   *
   * @param takesEveryLine whether each line is a query, or only the last of each group
   */
  static List<Query> readAll(Path file, boolean takesEveryLine) throws IOException {
    Splitter tabs = Splitter.on('\t');
    List<String> lines = Files.readAllLines(file);
    List<String> header = lines.isEmpty() ? List.of() : tabs.splitToList(lines.get(0));
    if (lines.size() < 2 || !header.containsAll(List.of("group", "truth", "sql"))) {
      throw new IllegalArgumentException(file + " needs rows under a header of group, truth, sql");
    }
    Map<String, Query> queries = new LinkedHashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      List<String> fields = tabs.splitToList(line);
      String group = fields.get(header.indexOf("group"));
      long rows = Long.parseLong(fields.get(header.indexOf("truth")));
      String name = takesEveryLine ? group + "-" + (queries.size() + 1) : group;
      queries.put(name, new Query(name, rows, fields.get(header.indexOf("sql"))));
    }
    return List.copyOf(queries.values());
  }

  /** The query as one that counts its rows, so that no engine's time goes on sending them. */
  String countingSql() {
    return "SELECT COUNT(*) " + sql.substring(sql.indexOf("FROM"));
  }
}

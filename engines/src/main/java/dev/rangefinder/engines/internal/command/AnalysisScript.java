package dev.rangefinder.engines.internal.command;

import com.google.common.collect.Maps;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes the analyses that the command line would run for some queries: tables that are joined go
 * together, with a link for each key. An engine shows no plan before it has optimised it, so the
 * keys are read from the text, where they must have the form {@code a.x = b.y}.
 */
final class AnalysisScript {
  private static final String NAME = "(\"[^\"]++\")";
  private static final String ALIAS = "(\"[^\"]++\"|\\w++)";
  private static final Pattern SCAN =
      Pattern.compile("(?i)(?<!\\.)" + NAME + "(?!\\.)(?=\\s++(?:AS\\s++)?" + ALIAS + "|)");
  private static final Pattern EQUALITY =
      Pattern.compile("%1$s\\.%2$s\\s*=\\s*%1$s\\.%2$s".formatted(ALIAS, NAME));

  private final Set<String> tables;
  private final MutableGraph<String> together =
      GraphBuilder.undirected().allowsSelfLoops(true).build();
  private final Map<String, String> tablesByLink = new LinkedHashMap<>();

  private record Scan(String table, int position) {}

  /** Takes the names of the tables, which like all names here are in double quotes. */
  AnalysisScript(Set<String> tables) {
    this.tables = tables;
    tables.forEach(together::addNode);
  }

  void add(String query) {
    Map<String, Scan> scans = new HashMap<>();
    for (Matcher name = SCAN.matcher(query); name.find(); ) {
      if (tables.contains(name.group(1))) {
        Scan scan = new Scan(name.group(1), name.start());
        scans.put(scan.table, scan);
        if (name.group(2) != null) {
          scans.put(name.group(2).toLowerCase(Locale.ROOT), scan);
        }
        scans.values().forEach(other -> together.putEdge(scan.table, other.table));
      }
    }
    Map<List<Scan>, SortedMap<String, String>> keys = new LinkedHashMap<>();
    for (Matcher equal = EQUALITY.matcher(query); equal.find(); ) {
      Scan left = scans.get(equal.group(1).toLowerCase(Locale.ROOT));
      Scan right = scans.get(equal.group(3).toLowerCase(Locale.ROOT));
      if (left != null && right != null && !left.equals(right)) {
        boolean isInOrder = left.position < right.position;
        keys.computeIfAbsent(
                isInOrder ? List.of(left, right) : List.of(right, left), any -> new TreeMap<>())
            .putIfAbsent(equal.group(isInOrder ? 2 : 4), equal.group(isInOrder ? 4 : 2));
      }
    }
    keys.forEach(
        (pair, key) ->
            tablesByLink.put(
                " LINK %s (%s) = %s (%s)"
                    .formatted(
                        pair.get(0).table,
                        String.join(", ", key.keySet()),
                        pair.get(1).table,
                        String.join(", ", key.values())),
                pair.get(0).table));
  }

  /** Returns the statements, without options. */
  Set<String> statements() {
    Set<String> statements = new LinkedHashSet<>();
    for (String table : tables) {
      Set<String> joined = new TreeSet<>(Graphs.reachableNodes(together, table));
      statements.add(
          "ANALYZE TABLE "
              + String.join(", ", joined)
              + String.join("", Maps.filterValues(tablesByLink, joined::contains).keySet()));
    }
    return statements;
  }
}

package dev.rangefinder.cli.internal.session;

import com.google.common.collect.ImmutableSet;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.MutableGraph;
import com.google.common.graph.Traverser;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.table.TableLink;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;

/**
 * The tables that some statements join, directly or through others, and the keys that they join
 * them on.
 */
final class JoinedTables {
  private final MutableGraph<List<String>> together =
      GraphBuilder.undirected().allowsSelfLoops(true).build();
  private final Set<TableLink> links = new LinkedHashSet<>();

  void add(RelNode plan) {
    Set<List<String>> tables = ScannedTables.in(plan);
    tables.forEach(table -> together.putEdge(tables.iterator().next(), table));
    links.addAll(Rangefinder.linksIn(plan));
  }

  /** A table that some statement reads, and all that it is joined to. */
  Set<List<String>> with(List<String> table) {
    return ImmutableSet.copyOf(Traverser.forGraph(together).breadthFirst(table));
  }

  List<TableLink> links() {
    return List.copyOf(links);
  }
}

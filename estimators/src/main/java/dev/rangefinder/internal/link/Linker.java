package dev.rangefinder.internal.link;

import com.google.common.collect.ImmutableSet;
import com.google.common.graph.ElementOrder;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.MutableGraph;
import com.google.common.graph.Traverser;
import dev.rangefinder.internal.rows.Link;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gives tables their links. The counts are filled in by the next pass over each table. */
public final class Linker {
  /** Keys that all refer to one are linked to each other too, unless there are more than this. */
  private static final int MAX_KEYS_IN_DOMAIN = 8;

  private final List<LinkedTable> tables;

  /** Links these tables. */
  public Linker(List<LinkedTable> tables) {
    this.tables = tables;
  }

  /** A table by its index, and some of its columns. */
  public record Side(int table, List<Integer> columns) {}

  /** Links the given pairs of keys, and any that the values show. */
  public void link(List<List<Side>> given, int budget) {
    Set<KeyPair> pairs = new LinkedHashSet<>();
    given.forEach(sides -> pairs.add(KeyPair.of(key(sides.get(0)), key(sides.get(1)))));
    pairs.removeIf(
        pair ->
            !pair.from().isStored()
                || !pair.to().isStored()
                || !pair.from().isComparableTo(pair.to())
                || (pair.from().equals(pair.to()) && pair.to().isUnique()));
    if (tables.size() > 1) {
      for (KeyPair found : KeyFinder.find(tables)) {
        boolean isSettled =
            pairs.stream()
                .anyMatch(
                    pair ->
                        (pair.from().equals(found.from()) && pair.to().isUnique())
                            || pair.equals(new KeyPair(found.to(), found.from())));
        if (!isSettled) {
          pairs.add(found);
        }
      }
    }
    SampleCloser closer = new SampleCloser(List.copyOf(pairs));
    tables.forEach(closer::close);
    closer.countReferrers();
    directions(pairs).forEach(Linker::count);
    PlaceLinker.link(tables, budget);
  }

  private TableKey key(Side side) {
    return new TableKey(tables.get(side.table), side.columns);
  }

  /** Each pair both ways, and the pairs that follow: two references to one key join each other. */
  private static Set<KeyPair> directions(Set<KeyPair> pairs) {
    MutableGraph<TableKey> graph =
        GraphBuilder.undirected()
            .allowsSelfLoops(true)
            .incidentEdgeOrder(ElementOrder.stable())
            .build();
    pairs.forEach(pair -> graph.putEdge(pair.from(), pair.to()));
    Set<KeyPair> directions = new LinkedHashSet<>();
    for (TableKey from : graph.nodes()) {
      // Graphs.reachableNodes has another signature in the Guava of Ignite.
      Set<TableKey> domain = ImmutableSet.copyOf(Traverser.forGraph(graph).breadthFirst(from));
      for (TableKey to : domain.size() <= MAX_KEYS_IN_DOMAIN ? domain : graph.adjacentNodes(from)) {
        if (!from.equals(to) || !from.isUnique()) {
          directions.add(new KeyPair(from, to));
        }
      }
    }
    return directions;
  }

  private static void count(KeyPair pair) {
    SampleDraft own = pair.from().table().draft;
    SampleDraft partner = pair.to().table().draft;
    long[] keys = own.keys(pair.from().columns());
    KeyTally tally = new KeyTally(keys, List.of(pair.to().columns()));
    pair.to().table().counting().add(tally);
    Link link =
        new Link(
            partner.fingerprint,
            partner.describe(pair.to().columns()),
            pair.from().columns(),
            pair.to().columns(),
            0,
            1,
            new byte[0]);
    own.links.add(new SampleDraft.CountedLink(link, () -> tally.countsOf(keys)));
  }
}

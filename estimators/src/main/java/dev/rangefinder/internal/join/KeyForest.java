package dev.rangefinder.internal.join;

import static java.util.stream.Collectors.joining;

import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.rows.RowSample;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.survey.Hashes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The links that a join's equalities follow, as a forest over its inputs. */
final class KeyForest {
  private final JoinGraph graph;
  private final List<LinkEdge> edges = new ArrayList<>();

  /** For each input, a number that it shares with those in its tree. */
  private final int[] trees;

  private final EqualColumns linked = new EqualColumns();

  /** A link from one input to another, and the one that leads back. */
  record LinkEdge(int from, Link link, int to, Link back) {
    LinkEdge reversed() {
      return new LinkEdge(to, back, from, link);
    }

    List<JoinGraph.Equality> equalities() {
      return IntStream.range(0, link.columns().size())
          .mapToObj(
              i -> new JoinGraph.Equality(from, link.columns().get(i), to, back.columns().get(i)))
          .toList();
    }

    /** For people. */
    String source() {
      return Stream.of(link.partnerName(), back.partnerName())
          .sorted()
          .collect(joining(" = ", "link(", ")"));
    }
  }

  /** Spans a join, with as few links as can be between the given inputs and the others. */
  KeyForest(JoinCache cache, JoinGraph graph, Set<Integer> side) {
    this.graph = graph;
    this.trees = IntStream.range(0, graph.inputs().size()).toArray();
    EqualColumns equal = new EqualColumns();
    graph.equalities().forEach(equal::add);
    List<LinkEdge> usable = new ArrayList<>();
    for (int from = 0; from < trees.length && !graph.equalities().isEmpty(); from++) {
      for (int to = from + 1; to < trees.length; to++) {
        between(from, to)
            .filter(
                edge ->
                    edge.equalities().stream().allMatch(equal::implies)
                        && cache.match(graph, edge).isPresent()
                        && cache.match(graph, edge.reversed()).isPresent())
            .forEach(usable::add);
      }
    }
    // A step to a referenced row is exact, so those come first. The rest only makes the order
    // plain.
    usable.sort(
        Comparator.<LinkEdge, Boolean>comparing(
                edge -> side.contains(edge.from) != side.contains(edge.to))
            .thenComparingInt(edge -> -edge.link.columns().size())
            .thenComparingDouble(edge -> -Math.max(uniqueness(edge), uniqueness(edge.reversed())))
            .thenComparingLong(edge -> rank(edge) + rank(edge.reversed())));
    for (LinkEdge edge : usable) {
      int joined = trees[edge.to];
      int kept = trees[edge.from];
      if (kept != joined) {
        Arrays.setAll(trees, input -> trees[input] == joined ? kept : trees[input]);
        edges.add(edge);
        edge.equalities().forEach(linked::add);
      }
    }
  }

  /** A link counts only if both tables hold it, and each for the other's present rows. */
  private Stream<LinkEdge> between(int from, int to) {
    RowSample own = graph.table(from).sample();
    RowSample other = graph.table(to).sample();
    return own.links().stream()
        .filter(link -> !link.isByPlace() && link.partner() == other.fingerprint())
        .flatMap(
            link ->
                other.links().stream()
                    .filter(
                        back ->
                            !back.isByPlace()
                                && back.partner() == own.fingerprint()
                                && back.columns().equals(link.partnerColumns())
                                && back.partnerColumns().equals(link.columns())
                                && back.columns().size() == link.columns().size())
                    .map(back -> new LinkEdge(from, link, to, back)));
  }

  private double uniqueness(LinkEdge edge) {
    TableSummary table = graph.table(edge.from);
    return table.column(edge.link.columns().get(0)).distinctCount() / table.base().rowCount();
  }

  private long rank(LinkEdge edge) {
    return Hashes.mix(graph.inputs().get(edge.from).rank() + edge.link.columns().hashCode());
  }

  List<LinkEdge> edges() {
    return edges;
  }

  /** The links that start at an input. */
  List<LinkEdge> edgesFrom(int input) {
    return edges.stream()
        .flatMap(edge -> Stream.of(edge, edge.reversed()))
        .filter(edge -> edge.from == input)
        .toList();
  }

  /** The inputs of each tree that has a link. */
  List<Set<Integer>> trees() {
    return edges.stream()
        .map(edge -> trees[edge.from])
        .distinct()
        .<Set<Integer>>map(
            tree ->
                IntStream.range(0, trees.length)
                    .filter(input -> trees[input] == tree)
                    .boxed()
                    .collect(Collectors.toCollection(TreeSet::new)))
        .toList();
  }

  /** Whether some inputs are in one tree. */
  boolean joins(List<Integer> inputs) {
    return inputs.stream().allMatch(input -> trees[input] == trees[inputs.get(0)]);
  }

  /** Whether the links say all that a condition does. */
  boolean implies(JoinGraph.Edge edge) {
    return edge instanceof JoinGraph.Equality equality && linked.implies(equality);
  }

  /** The join without the conditions within any one tree. */
  JoinGraph rest() {
    return edges.isEmpty()
        ? graph
        : new JoinGraph(
            graph.inputs(),
            graph.edges().stream()
                .filter(edge -> !joins(List.of(edge.left(), edge.right())))
                .toList(),
            graph.tests().stream().filter(test -> !joins(test.condition().tables())).toList());
  }
}

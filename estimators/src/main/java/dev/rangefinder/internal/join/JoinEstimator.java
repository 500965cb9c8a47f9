package dev.rangefinder.internal.join;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.filter.GroupCounter;
import dev.rangefinder.internal.filter.Hits;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Estimates joins from their tables' statistics. It is thread-safe, and keeps what it has worked
 * out for later questions, so one should serve all of a planner's queries.
 */
public final class JoinEstimator {
  private static final Logger LOG = LoggerFactory.getLogger(JoinEstimator.class);

  private final JoinCache cache = new JoinCache();

  /** Returns the rows of a join, or nothing if a filter or a place in it is unknown. */
  public Optional<Estimate> estimate(JoinGraph graph) {
    return cache.estimate(graph, () -> estimateAnew(graph));
  }

  private Optional<Estimate> estimateAnew(JoinGraph graph) {
    if (!isKnown(graph)) {
      return Optional.empty();
    }
    try {
      double rows = rows(graph);
      return Double.isNaN(rows)
          ? Optional.empty()
          : Optional.of(new Estimate(Math.min(rows, Double.MAX_VALUE), source(graph)));
    } catch (NoSuchElementException e) {
      LOG.debug("A synopsis failed, which its table has reported", e);
      return Optional.empty();
    }
  }

  private boolean isKnown(JoinGraph graph) {
    return graph.inputs().stream().allMatch(input -> cache.rows(input).isPresent())
        && bothWays(graph)
            .allMatch(
                edge ->
                    !(edge instanceof JoinGraph.Spatial spatial)
                        || graph
                            .table(edge.left())
                            .cells(spatial.leftOperand().place())
                            .isPresent());
  }

  private static Stream<JoinGraph.Edge> bothWays(JoinGraph graph) {
    return graph.edges().stream().flatMap(edge -> Stream.of(edge, edge.reversed()));
  }

  private double rows(JoinGraph written) {
    if (written.edges().stream()
        .anyMatch(edge -> edge instanceof JoinGraph.Spatial near && !(near.distance() >= 0))) {
      return 0;
    }
    JoinGraph whole = simplified(written);
    ImpliedWindows implied = new ImpliedWindows(cache, whole);
    JoinGraph graph = implied.graph();
    double rows = implied.share() * crossProduct(graph);
    if (rows == 0) {
      return 0;
    }
    KeyForest links = new KeyForest(cache, graph, Set.of());
    SpatialNetwork spatial = new SpatialNetwork(cache, links.rest());
    rows *=
        spatial.selectivity()
            * new EqualityEstimator(cache, links.rest()).selectivity(links.edges());
    if (rows > 0) {
      rows *=
          new KeyNetwork(cache, graph, links, spatial).selectivity(this::selectivity)
              * new TestEstimator(cache, links.rest()).selectivity(this::selectivity);
    }
    return Math.max(rows, links.edges().isEmpty() ? rowsJoinedToThemselves(whole) : 0);
  }

  private JoinGraph simplified(JoinGraph graph) {
    return CoordinateBands.asEdges(
        new JoinGraph(
            Lists.transform(graph.inputs(), cache::simplified), graph.edges(), graph.tests()));
  }

  private double crossProduct(JoinGraph graph) {
    return graph.inputs().stream()
        .mapToDouble(input -> cache.filtered(input).rows())
        .reduce(1, (a, b) -> a * b);
  }

  private double selectivity(JoinGraph graph) {
    return cache.number(graph, () -> rows(graph)) / crossProduct(graph);
  }

  /**
   * When a table is joined only to itself, by conditions that a row meets with itself, these rows
   * are certain.
   */
  private static double rowsJoinedToThemselves(JoinGraph graph) {
    List<Region> conditions =
        new ArrayList<>(Lists.transform(graph.inputs(), JoinGraph.Input::filter));
    if (graph.edges().isEmpty()
        || !graph.tests().isEmpty()
        || graph.inputs().stream().anyMatch(input -> !input.tests().isEmpty())
        || graph.inputs().stream().map(JoinGraph.Input::statistics).distinct().count() > 1) {
      return 0;
    }
    for (JoinGraph.Edge edge : graph.edges()) {
      if (edge instanceof JoinGraph.Spatial spatial
          && SpatialNetwork.pairing(graph, spatial).isReflexive()
          && !spatial.leftOperand().transform().mayErase()
          && !spatial.rightOperand().transform().mayErase()) {
        conditions.add(Regions.anywhere(spatial.leftOperand().place()));
      } else if (edge instanceof JoinGraph.Equality equality
          && equality.leftColumn() == equality.rightColumn()) {
        conditions.add(Region.not(new Region.IsNull(equality.leftColumn())));
      } else {
        return 0;
      }
    }
    return graph.table(0).estimate(new Region.And(conditions)).map(Estimate::rows).orElse(0.0);
  }

  private String source(JoinGraph written) {
    JoinGraph graph = simplified(written);
    if (graph.edges().isEmpty() && graph.tests().isEmpty()) {
      return graph.inputs().stream()
          .map(input -> cache.rows(input).orElseThrow().source())
          .distinct()
          .collect(Collectors.joining(" x "));
    }
    KeyForest links = new KeyForest(cache, graph, Set.of());
    Set<String> sources = new TreeSet<>(Lists.transform(links.edges(), KeyForest.LinkEdge::source));
    bothWays(graph)
        .filter(edge -> !links.implies(edge))
        .forEach(
            edge ->
                sources.add(
                    edge instanceof JoinGraph.Spatial spatial
                        ? graph.table(edge.left()).sourceOfCells(spatial.leftOperand().place())
                        : "histogram("
                            + graph.table(edge.left()).base().names(edge.leftColumns())
                            + ")"));
    graph.tests().stream()
        .flatMap(test -> test.condition().tables().stream())
        .forEach(input -> sources.add(Hits.nameOf(graph.table(input).sample().uniformRows(), "")));
    return "join of " + String.join(" x ", sources);
  }

  /**
   * Returns the distinct combinations of some keys among so many of an input's rows, if its sample
   * can tell.
   */
  public OptionalDouble groups(JoinGraph.Input input, List<RowExpression> keys, double rows) {
    double groups =
        cache.number(
            List.of(input, keys, rows),
            () ->
                TableSummary.of(input.statistics())
                    .guarded(
                        () ->
                            new GroupCounter(cache.filtered(input), keys)
                                .groups(rows).stream().boxed().findFirst())
                    .orElse(Double.NaN));
    return Double.isNaN(groups) ? OptionalDouble.empty() : OptionalDouble.of(groups);
  }

  /**
   * Returns the share of an input's rows whose operand lies in a region, or nothing if that is
   * unknown.
   *
   * @param bound a region on the place itself that holds all such rows, and which the input's
   *     filter implies
   */
  public OptionalDouble transformedShare(
      JoinGraph.Input input, JoinGraph.Operand operand, Region bound, Region region) {
    TableSummary table = TableSummary.of(input.statistics());
    Place place = operand.place();
    Optional<Cells> cells = table.cells(place);
    if (cells.isEmpty() || table.cellShares(place, input.filter()).isEmpty()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        cache.number(
            List.of(input, operand, bound, region),
            () -> {
              double[] weights =
                  cache.weights(new FilteredPlace(cache.simplified(input), table.resolve(place)));
              double[] bounded = CellFilter.shares(cells.get(), bound);
              double[] shares =
                  CellFilter.shares(
                      operand.transform().reprojected(cells.get()),
                      operand.transform(),
                      region,
                      weights);
              Arrays.setAll(shares, i -> shares[i] > 0 ? Math.min(1, shares[i] / bounded[i]) : 0);
              return SpatialNetwork.sum(weights) > 0 ? mean(weights, shares) : 0;
            }));
  }

  /**
   * Returns the share of the rows of the kept inputs' join that have at least one partner in the
   * join of the others, or nothing if that is unknown.
   */
  public OptionalDouble matchedShare(JoinGraph written, Set<Integer> kept) {
    JoinGraph graph = simplified(written);
    Set<Integer> others =
        IntStream.range(0, graph.inputs().size())
            .filter(i -> !kept.contains(i))
            .boxed()
            .collect(Collectors.toSet());
    Optional<Estimate> whole = estimate(graph);
    if (whole.isEmpty() || whole.get().rows() == 0) {
      return whole.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(0);
    }
    double perRow = whole.get().rows() / rows(graph.restrictedTo(kept));
    JoinGraph untested =
        new JoinGraph(
            graph.inputs(),
            graph.edges(),
            graph.tests().stream()
                .filter(test -> kept.containsAll(test.condition().tables()))
                .toList());
    if (!untested.equals(graph)) {
      // A row is kept if the tests spare any one of its partners.
      double passing = Math.min(1, whole.get().rows() / rows(untested));
      return matchedShare(untested, kept).stream()
          .map(matched -> matched * (1 - Math.pow(1 - passing, perRow / passing / matched)))
          .map(even -> Math.min(perRow, new TestEstimator(cache, graph).matchedShare(kept, even)))
          .filter(Double::isFinite)
          .findFirst();
    }
    KeyForest links = new KeyForest(cache, graph, kept);
    OptionalDouble linked =
        new KeyNetwork(cache, graph, links, new SpatialNetwork(cache, links.rest()))
            .matchedShare(kept);
    if (linked.isPresent()) {
      return linked;
    }

    // Each condition across the divide bounds the share, once the others have thinned its partners.
    double share = Math.min(1, perRow);
    for (JoinGraph.Edge edge :
        bothWays(graph)
            .filter(e -> kept.contains(e.left()) && others.contains(e.right()))
            .toList()) {
      share =
          Math.min(
              share,
              edge instanceof JoinGraph.Spatial spatial
                  ? matchedByPlace(graph, kept, others, spatial, perRow)
                  : matchedByValue(graph, (JoinGraph.Equality) edge, perRow));
    }
    return Double.isNaN(share) ? OptionalDouble.empty() : OptionalDouble.of(share);
  }

  private static double matchedByValue(JoinGraph graph, JoinGraph.Equality edge, double perRow) {
    TableSummary partners = graph.table(edge.right());
    double matchable =
        HistogramJoin.of(
                graph.inputs().get(edge.left()),
                edge.leftColumn(),
                graph.inputs().get(edge.right()),
                edge.rightColumn())
            .matchable();
    double draws =
        Math.max(
            1,
            partners.rowCount() / Math.max(1, partners.column(edge.rightColumn()).distinctCount()));
    return matchable == 0
        ? 0
        : matchable * (1 - Math.pow(1 - Math.min(1, perRow / matchable / draws), draws));
  }

  private double matchedByPlace(
      JoinGraph graph,
      Set<Integer> kept,
      Set<Integer> others,
      JoinGraph.Spatial edge,
      double perRow) {
    CellPairing pairing = SpatialNetwork.pairing(graph, edge);
    double[] own = joinedWeights(graph, kept, edge.left(), edge.leftOperand());
    double[] partners = joinedWeights(graph, others, edge.right(), edge.rightOperand());
    double located =
        SpatialNetwork.sum(
            cache.weights(
                new FilteredPlace(
                    graph.inputs().get(edge.left()),
                    graph.table(edge.left()).resolve(edge.leftOperand().place()))));
    double[] reached = cache.matrix(pairing.reversed()).spread(partners, own.length);
    // Partners are scaled so that they give the join's own number of matches for each kept row.
    double scale = perRow / (located * mean(own, reached));
    Cells cells = pairing.to().cells();
    double rowsPerCounted =
        (double) graph.table(edge.right()).rowCount()
            / graph.table(edge.right()).base().countedRows();
    Arrays.setAll(
        partners, cell -> Math.min(scale * partners[cell], rowsPerCounted * cells.rows(cell)));
    boolean tiles =
        pairing.distance() == 0
            && (pairing.from().isPoints() || pairing.relation() == SpatialRelation.WITHIN)
            && PartnerChance.areTiles(
                cache.matrix(
                    new CellPairing(
                        pairing.to(), SpatialRelation.INTERSECTS, 0, false, pairing.to(), true)));
    return located
        * mean(own, PartnerChance.chances(cache.matrix(pairing), own.length, partners, tiles));
  }

  private double[] joinedWeights(
      JoinGraph graph, Set<Integer> side, int input, JoinGraph.Operand operand) {
    int index = (int) side.stream().filter(other -> other < input).count();
    return new SpatialNetwork(cache, graph.restrictedTo(side)).joinedWeights(index, operand);
  }

  private static double mean(double[] weights, double[] values) {
    return IntStream.range(0, weights.length).mapToDouble(i -> weights[i] * values[i]).sum()
        / SpatialNetwork.sum(weights);
  }
}

package dev.rangefinder.internal.join;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.cell.CellFilter;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.internal.summary.TableSummary;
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
    if (!isKnown(graph)) {
      return Optional.empty();
    }
    try {
      double rows = cache.number(graph, () -> rows(graph));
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
                        || table(graph, edge.left())
                            .cells(spatial.leftOperand().place())
                            .isPresent());
  }

  private static Stream<JoinGraph.Edge> bothWays(JoinGraph graph) {
    return graph.edges().stream().flatMap(edge -> Stream.of(edge, edge.reversed()));
  }

  private static TableSummary table(JoinGraph graph, int input) {
    return TableSummary.of(graph.inputs().get(input).statistics());
  }

  private double rows(JoinGraph whole) {
    if (whole.edges().stream()
        .anyMatch(edge -> edge instanceof JoinGraph.Spatial near && !(near.distance() >= 0))) {
      return 0;
    }
    ImpliedWindows implied = new ImpliedWindows(cache, whole);
    JoinGraph graph = implied.graph();
    double rows = implied.share();
    for (JoinGraph.Input input : graph.inputs()) {
      rows *= cache.rows(input).orElseThrow().rows();
    }
    if (rows == 0) {
      return 0;
    }
    rows *=
        new SpatialNetwork(cache, graph).selectivity() * new Equalities(cache, graph).selectivity();
    return Math.max(rows, rowsJoinedToThemselves(whole));
  }

  /**
   * When a table is joined only to itself, by conditions that a row meets with itself, these rows
   * are certain.
   */
  private static double rowsJoinedToThemselves(JoinGraph graph) {
    List<Region> conditions =
        new ArrayList<>(Lists.transform(graph.inputs(), JoinGraph.Input::filter));
    if (graph.edges().isEmpty()
        || graph.inputs().stream().map(JoinGraph.Input::statistics).distinct().count() > 1) {
      return 0;
    }
    for (JoinGraph.Edge edge : graph.edges()) {
      if (edge instanceof JoinGraph.Spatial spatial
          && SpatialNetwork.link(graph, spatial).isReflexive()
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
    return table(graph, 0).estimate(new Region.And(conditions)).map(Estimate::rows).orElse(0.0);
  }

  private String source(JoinGraph graph) {
    if (graph.edges().isEmpty()) {
      return graph.inputs().stream()
          .map(input -> cache.rows(input).orElseThrow().source())
          .distinct()
          .collect(Collectors.joining(" x "));
    }
    return bothWays(graph)
        .map(
            edge ->
                edge instanceof JoinGraph.Spatial spatial
                    ? table(graph, edge.left()).sourceOfCells(spatial.leftOperand().place())
                    : "histogram("
                        + table(graph, edge.left())
                            .columns()
                            .get(((JoinGraph.Equality) edge).leftColumn())
                            .name()
                        + ")")
        .distinct()
        .sorted()
        .collect(Collectors.joining(" x ", "join of ", ""));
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
                  cache.weights(new Site(table, input.filter(), table.resolve(place)));
              double[] bounded = CellFilter.shares(cells.get(), bound);
              double[] shares =
                  CellFilter.shares(cells.get(), operand.transform(), region, weights);
              Arrays.setAll(shares, i -> shares[i] > 0 ? Math.min(1, shares[i] / bounded[i]) : 0);
              return SpatialNetwork.sum(weights) > 0 ? mean(weights, shares) : 0;
            }));
  }

  /**
   * Returns the share of the rows of the kept inputs' join that have at least one partner in the
   * join of the others, or nothing if that is unknown.
   */
  public OptionalDouble matchedShare(JoinGraph graph, Set<Integer> kept) {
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
    TableSummary partners = table(graph, edge.right());
    double matchable =
        EqualValues.of(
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
    Link link = SpatialNetwork.link(graph, edge);
    double[] own = beliefs(graph, kept, edge.left(), edge.leftOperand());
    double[] partners = beliefs(graph, others, edge.right(), edge.rightOperand());
    double located =
        SpatialNetwork.sum(
            cache.weights(
                new Site(
                    table(graph, edge.left()),
                    graph.inputs().get(edge.left()).filter(),
                    table(graph, edge.left()).resolve(edge.leftOperand().place()))));
    double[] reached = cache.matrix(link.reversed()).spread(partners, own.length);
    // Partners are scaled so that they give the join's own number of matches for each kept row.
    double scale = perRow / (located * mean(own, reached));
    Cells cells = link.to().cells();
    double rowsPerCounted =
        (double) table(graph, edge.right()).rowCount()
            / table(graph, edge.right()).frame().countedRows();
    Arrays.setAll(
        partners, cell -> Math.min(scale * partners[cell], rowsPerCounted * cells.rows(cell)));
    boolean tiles =
        link.distance() == 0
            && (link.from().isPoints() || link.relation() == SpatialRelation.WITHIN)
            && Partners.areTiles(
                cache.matrix(
                    new Link(link.to(), SpatialRelation.INTERSECTS, 0, false, link.to(), true)));
    return located * mean(own, Partners.chances(cache.matrix(link), own.length, partners, tiles));
  }

  private double[] beliefs(
      JoinGraph graph, Set<Integer> side, int input, JoinGraph.Operand operand) {
    int index = (int) side.stream().filter(other -> other < input).count();
    return new SpatialNetwork(cache, graph.restrictedTo(side)).beliefs(index, operand);
  }

  private static double mean(double[] weights, double[] values) {
    return IntStream.range(0, weights.length).mapToDouble(i -> weights[i] * values[i]).sum()
        / SpatialNetwork.sum(weights);
  }
}

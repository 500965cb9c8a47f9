package dev.rangefinder.internal.join;

import com.google.common.math.DoubleMath;
import com.google.common.primitives.Doubles;
import dev.rangefinder.internal.rows.CellLocator;
import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Corrects a spatial condition for what cells cannot show: that two tables' rows follow or avoid
 * each other. A link by place gives the true partners of sampled rows, to set beside those of their
 * cells.
 */
final class RingCorrection {
  /** The ratio over the whole table counts for this many sampled rows where the join lies. */
  private static final double PRIOR_ROWS = 3;

  /** Between two rings, partners grow with a power of the distance from this to its square. */
  private static final double LEAST_POWER = 0.5;

  private RingCorrection() {}

  /** The factor on the estimate of an edge whose first table may hold a link to its second. */
  static double of(JoinCache cache, PlaceNode.PlaceEdge edge) {
    CellPairing pairing = edge.pairing();
    FilteredPlace own = edge.from().filtered();
    FilteredPlace other = edge.to().filtered();
    if (pairing.relation() != SpatialRelation.INTERSECTS
        || !pairing.from().transform().equals(Transform.NONE)
        || !pairing.to().transform().equals(Transform.NONE)) {
      return 1;
    }
    return own.table().sample().links().stream()
        .filter(
            link ->
                link.isByPlace()
                    && pairing.distance() <= link.reach()
                    && link.partner() == other.table().sample().fingerprint()
                    && isAt(own, link.columns())
                    && isAt(other, link.partnerColumns()))
        .findFirst()
        .flatMap(
            link ->
                own.table()
                    .guarded(
                        () ->
                            Optional.of(
                                cache.number(
                                    List.of(link, edge.pairing(), edge.from().subtree(null)),
                                    () -> factor(cache, edge, link)))))
        .orElse(1.0);
  }

  private static boolean isAt(FilteredPlace filtered, List<Integer> columns) {
    return filtered.place().columns().equals(columns) && filtered.table().sample().size() > 0;
  }

  private static double factor(JoinCache cache, PlaceNode.PlaceEdge edge, Link link) {
    FilteredPlace own = edge.from().filtered();
    TableSummary partner = edge.to().filtered().table();
    Cells cells = edge.pairing().from().cells();
    FilteredPlace everyPartner =
        new FilteredPlace(new JoinGraph.Input(partner, Region.all()), edge.to().filtered().place());
    double[] chances =
        cache.partnerChances(
            new PlaceTree.Subtree(
                new PlaceTree(everyPartner, List.of()), edge.pairing().reversed()));
    double[] joined = cache.joinedWeights(edge.from().subtree(null));
    double scale =
        (double) own.table().base().countedRows()
            / own.table().base().rowCount()
            / SpatialNetwork.sum(joined);
    int[] cellOfRow = CellLocator.of(cells, own.table().sample(), own.place());
    double distance = edge.pairing().distance();
    double[] counted =
        cache.vector(
            List.of(own.table().sample(), link, distance),
            () -> partnersWithin(own.table().sample().counts(link), link, distance));
    double allCounted = 1;
    double allExpected = 1;
    double seen = 0;
    double found = 0;
    double squares = 0;
    for (int row = 0; row < counted.length; row++) {
      int cell = cellOfRow[row];
      double expected = cell < 0 ? 0 : chances[cell] * partner.base().rowCount();
      allCounted += counted[row];
      allExpected += expected;
      if (expected > 0 && joined[cell] > 0) {
        // The share of the join that the row should give, by its cell.
        double share = scale * joined[cell] / cells.rows(cell);
        seen += share;
        found += share * counted[row] / expected;
        squares += share * (share + share / expected / link.countedShare());
      }
    }
    double overall = allCounted / allExpected;
    if (seen == 0) {
      return overall;
    }
    double prior = PRIOR_ROWS * squares / seen;
    double local = (found + prior * overall) / (seen + prior);
    double sure = Math.min(1, link.countedShare());
    return sure * found + Math.max(0, 1 - sure * seen) * local;
  }

  private static double[] partnersWithin(long[] rings, Link link, double distance) {
    int outer = 0;
    while (Link.radius(link.reach(), outer) < distance) {
      outer++;
    }
    double[] totals = new double[Link.RINGS];
    for (int i = 0; i < rings.length; i++) {
      totals[i % Link.RINGS] += (double) rings[i];
    }
    int measured = Math.max(2, outer);
    double inside = Arrays.stream(totals, 1, measured).sum() + 1;
    double power =
        Doubles.constrainToRange(DoubleMath.log2(1 + totals[measured] / inside), LEAST_POWER, 2);
    double inner = outer < 2 ? 0 : Math.pow(0.5, power);
    double part =
        outer == 0
            ? 1
            : (Math.pow(distance / Link.radius(link.reach(), outer), power) - inner) / (1 - inner);
    double[] partners = new double[rings.length / Link.RINGS];
    for (int row = 0; row < partners.length; row++) {
      for (int ring = 0; ring <= outer; ring++) {
        partners[row] +=
            (ring < outer ? 1 : part) * rings[Link.RINGS * row + ring] / link.countedShare();
      }
    }
    return partners;
  }
}

package dev.rangefinder.internal.summary;

import com.google.common.collect.Sets;
import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.IntervalOverlap;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics.Bin;
import dev.rangefinder.table.Place;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Finds the numeric columns that repeat a place's coordinates or the sides of its boxes. Names play
 * no part: such a column is distributed as the coordinate is, and is low in just the cells where
 * the coordinate is. Where no synopsis can tell the second, the first must hold for one axis only.
 */
final class CoordinateColumns {
  /** A column is compared with a coordinate at the bounds between this many equal parts. */
  private static final int PARTS = 8;

  /** How far apart the shares of rows below a bound may be, by the histogram and by the cells. */
  private static final double SHARE_TOLERANCE = 0.03;

  /**
   * The share of rows that may lie on the wrong side of a bound; at the median, half do by chance.
   */
  private static final double MISPLACED_TOLERANCE = 0.15;

  /** Rounding may put a coordinate past the stored cells by this share of their extent. */
  private static final double STRAY_TOLERANCE = 1.0 / 64;

  private final BaseStatistics base;
  private final PlaceCells cells;
  private final Map<Place, Map<Integer, CoordinateColumn>> found = new ConcurrentHashMap<>();

  CoordinateColumns(BaseStatistics base, PlaceCells cells) {
    this.base = base;
    this.cells = cells;
  }

  /** What a column is to a place, as the synopses know it. */
  Optional<CoordinateColumn> of(Place place, int column) {
    return Optional.ofNullable(found.computeIfAbsent(place, this::find).get(column));
  }

  private Map<Integer, CoordinateColumn> find(Place place) {
    Map<Integer, CoordinateColumn> columns = new HashMap<>();
    cells
        .of(place)
        .ifPresent(
            located -> {
              Set<Integer> xs = followers(place, located, true);
              Set<Integer> ys = followers(place, located, false);
              assignSides(Sets.difference(xs, ys), place, true, columns);
              assignSides(Sets.difference(ys, xs), place, false, columns);
            });
    Place named =
        base.aliases().stream()
            .filter(alias -> alias.points().equals(place))
            .<Place>map(PointAlias::coordinates)
            .findFirst()
            .orElse(place);
    if (named instanceof Place.Coordinates pair) {
      columns.put(pair.x(), new CoordinateColumn(true, true, true));
      columns.put(pair.y(), new CoordinateColumn(false, true, true));
    }
    return columns;
  }

  private Set<Integer> followers(Place place, Cells located, boolean isX) {
    return IntStream.range(0, base.columns().size())
        .filter(column -> follows(column, place, located, isX))
        .boxed()
        .collect(Collectors.toSet());
  }

  /** The sides of small boxes are told apart by their extremes, which alone are exact. */
  private void assignSides(
      Set<Integer> ofAxis, Place place, boolean isX, Map<Integer, CoordinateColumn> columns) {
    List<Integer> followers =
        ofAxis.stream().sorted(Comparator.comparingDouble(this::midrange)).toList();
    boolean arePoints = base.holdsPoints(place);
    int last = followers.size() - 1;
    for (int i = 0; i <= last; i++) {
      boolean isLeast = arePoints || (i == 0 && last > 0);
      boolean isGreatest = arePoints || (i == last && last > 0);
      columns.put(followers.get(i), new CoordinateColumn(isX, isLeast, isGreatest));
    }
  }

  private double midrange(int column) {
    List<Bin> bins = base.columns().get(column).bins();
    return (bins.get(0).low() + bins.get(bins.size() - 1).high()) / 2;
  }

  private boolean follows(int ordinal, Place place, Cells located, boolean isX) {
    ColumnSummary column = base.columns().get(ordinal);
    if (!column.column().type().isNumeric() || column.bins().isEmpty()) {
      return false;
    }
    boolean isKnownByCell =
        cells
            .listerOf(place)
            .filter(lister -> lister.group().columns().contains(ordinal))
            .isPresent();
    if (isKnownByCell && base.holdsPoints(place) && !staysInCells(column, located, isX)) {
      return false;
    }
    for (int side = -1; side <= 1; side++) {
      boolean agrees = true;
      for (int part = 1; agrees && part < PARTS; part++) {
        double bound = quantile(column, (double) part / PARTS);
        Region below = Region.between(ordinal, Double.NEGATIVE_INFINITY, bound);
        double[] expected = sharesBelow(located, isX, side, bound);
        double rows = distance(located, expected, new double[expected.length]);
        agrees =
            Math.abs(rows / base.countedRows() - column.share(below)) <= SHARE_TOLERANCE
                && (isKnownByCell
                            ? cells.shares(place, List.of(below))
                            : Optional.<double[]>empty())
                        .map(shares -> distance(located, expected, shares))
                        .orElse(0.0)
                    <= MISPLACED_TOLERANCE * located.totalRows();
      }
      if (agrees) {
        return true;
      }
    }
    return false;
  }

  /** A column that is only near a coordinate, as a trip's end is to its start, strays past it. */
  private static boolean staysInCells(ColumnSummary column, Cells points, boolean isX) {
    Envelope extent = new Envelope();
    MutableCell unpacked = new MutableCell();
    for (int cell = 0; cell < points.size(); cell++) {
      if (points.getWithoutOutline(cell, unpacked).rows > 0) {
        extent.expandToInclude(unpacked.reach());
      }
    }
    extent.expandBy(STRAY_TOLERANCE * extent.getWidth(), STRAY_TOLERANCE * extent.getHeight());
    List<Bin> bins = column.bins();
    return bins.get(0).low() >= (isX ? extent.getMinX() : extent.getMinY())
        && bins.get(bins.size() - 1).high() <= (isX ? extent.getMaxX() : extent.getMaxY());
  }

  private static double quantile(ColumnSummary column, double share) {
    double rest = share * (1 - column.nullShare() - column.setAsideShare());
    for (Bin bin : column.bins()) {
      if (bin.share() > rest) {
        return bin.low() + (bin.high() - bin.low()) * rest / bin.share();
      }
      rest -= bin.share();
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The share of each cell's rows whose least side (-1), middle or greatest side is in bound. */
  private static double[] sharesBelow(Cells cells, boolean isX, int side, double bound) {
    double[] shares = new double[cells.size()];
    MutableCell unpacked = new MutableCell();
    for (int cell = 0; cell < shares.length; cell++) {
      cells.getWithoutOutline(cell, unpacked);
      if (!isX) {
        unpacked.transpose();
      }
      shares[cell] =
          IntervalOverlap.share(
              unpacked.minX,
              unpacked.maxX,
              Double.NEGATIVE_INFINITY,
              bound - side * unpacked.halfWidth);
    }
    return shares;
  }

  /** The rows by which two lists of shares differ. */
  private static double distance(Cells cells, double[] first, double[] second) {
    double rows = 0;
    for (int cell = 0; cell < first.length; cell++) {
      rows += cells.rows(cell) * Math.abs(first[cell] - second[cell]);
    }
    return rows;
  }
}

package dev.rangefinder.internal.filter;

import dev.rangefinder.internal.summary.GroupSynopsis;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.CellPredicate;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.cell.Verdict;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/**
 * Runs a condition that reads nothing but a point over the cells of its place. It looks closely
 * only where the condition's margin says that its border may run.
 */
final class CellRunner implements CellPredicate {
  /** A box lies on one side if its least margin is this many times the spread of its margins. */
  private static final double CLEARANCE = 1.5;

  /**
   * A box is judged at so many points along each side. Round a globe, three may all be about
   * equally far off.
   */
  private static final int GRID = 4;

  /** A cell on the border is tried at a point for each row, up to so many along each side. */
  private static final int MAX_SIDE_POINTS = 8;

  private static final GeometryFactory FACTORY = new GeometryFactory();

  private final TableSummary table;
  private final RowExpression test;
  private final Place place;
  private final List<Integer> coordinates;
  private final int srid;
  private final boolean readsGeometry;
  private final @Nullable Object[][] rows;
  private final TimeLimit time = new TimeLimit();

  private CellRunner(
      TableSummary table, RowExpression test, Place place, List<Integer> coordinates) {
    this.table = table;
    this.test = test;
    this.place = place;
    this.coordinates = coordinates;
    this.readsGeometry = !coordinates.containsAll(test.columnsOf(0));
    Object[] points =
        readsGeometry ? table.sample().column(place.columns().get(0)).values() : new Object[0];
    this.srid = points.length == 0 ? 0 : ((Geometry) points[0]).getSRID();
    this.rows = new Object[1][table.columns().size()];
  }

  /** Returns a runner, if the condition reads only a point that a synopsis covers. */
  static Optional<CellRunner> of(TableSummary table, RowExpression test) {
    for (GroupSynopsis covering : table.groupSynopses()) {
      for (Place place : covering.group().places()) {
        List<Integer> coordinates =
            place instanceof Place.Coordinates
                ? place.columns()
                : table.base().aliases().stream()
                    .filter(alias -> alias.points().equals(place))
                    .findFirst()
                    .map(alias -> alias.coordinates().columns())
                    .orElse(List.of());
        if (table.base().holdsPoints(place)
            && test.columnsOf(0).stream()
                .allMatch(c -> coordinates.contains(c) || place.columns().contains(c))) {
          return Optional.of(new CellRunner(table, test, place, coordinates));
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the share of each cell's rows that pass, unless that takes too long. */
  Optional<CellShares> run() {
    return table
        .cells(place)
        .map(cells -> new CellShares(place, CellFilter.shares(cells, this)))
        .filter(any -> !time.isOver());
  }

  /** The share of the rows of each of a place's cells that pass a condition. */
  record CellShares(Place place, double[] shares) {}

  @Override
  public Verdict judge(double minX, double minY, double maxX, double maxY) {
    if (minX > maxX || time.isOver()) {
      return Verdict.NONE;
    }
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    boolean isClear = true;
    for (int i = 0; i < GRID * GRID && isClear; i++) {
      int line = i / GRID;
      double margin =
          test.marginIn(
              at(
                  minX + (maxX - minX) * (i % GRID) / (GRID - 1),
                  minY + (maxY - minY) * line / (GRID - 1)));
      least = Math.min(least, margin);
      most = Math.max(most, margin);
      isClear = Math.max(least, -most) > CLEARANCE * (most - least);
    }
    // Equal margins may be a plateau, as of a rounded value, with anything between.
    isClear &= least < most;
    return !isClear ? Verdict.SOME : test.holdsIn(rows) ? Verdict.ALL : Verdict.NONE;
  }

  @Override
  public double share(MutableCell cell, int depth) {
    int side = (int) Math.min(MAX_SIDE_POINTS, Math.ceil(Math.sqrt(cell.rows)));
    Verdict verdict =
        side > GRID ? judge(cell.minX, cell.minY, cell.maxX, cell.maxY) : Verdict.SOME;
    if (verdict != Verdict.SOME) {
      return verdict == Verdict.ALL ? 1 : 0;
    }
    int hits = 0;
    for (int i = 0; i < side * side && !time.isOver(); i++) {
      int line = i / side;
      double x = cell.minX + (cell.maxX - cell.minX) * (i % side + 0.5) / side;
      hits +=
          test.holdsIn(at(x, cell.minY + (cell.maxY - cell.minY) * (line + 0.5) / side)) ? 1 : 0;
    }
    return (double) hits / (side * side);
  }

  @Override
  public void addBorders(MutableCell cell, List<Envelope> borders) {}

  private @Nullable Object[][] at(double x, double y) {
    if (readsGeometry) {
      Point point = FACTORY.createPoint(new Coordinate(x, y));
      point.setSRID(srid);
      rows[0][place.columns().get(0)] = point;
    }
    for (int axis = 0; axis < coordinates.size(); axis++) {
      double value = axis == 0 ? x : y;
      boolean isReal = table.columns().get(coordinates.get(axis)).type() == ColumnType.REAL;
      rows[0][coordinates.get(axis)] = isReal ? (Object) value : (Object) Math.round(value);
    }
    return rows;
  }
}

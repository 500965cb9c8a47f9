package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.Place;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Envelope;

/** Finds the cells of any place of a table. */
final class PlaceCells {
  /** Without a synopsis, two columns are crossed in about this many steps each. */
  private static final int GRID_STEPS = 48;

  private final BaseStatistics base;
  private final List<GroupSynopsis> groupSynopses;

  /** Packed cells can be made again, so the collector may drop them. */
  private final Map<Place, SoftReference<Cells>> packed = new ConcurrentHashMap<>();

  PlaceCells(BaseStatistics base, List<GroupSynopsis> groupSynopses) {
    this.base = base;
    this.groupSynopses = groupSynopses;
  }

  /** The synopsis that covers a place. */
  Optional<GroupSynopsis> synopsisOf(Place place) {
    return groupSynopses.stream().filter(covering -> covering.covers(place)).findFirst();
  }

  /** The synopsis that keeps a place's cells in a fixed order, and so can speak of each. */
  Optional<GroupSynopsis> listerOf(Place place) {
    return groupSynopses.stream()
        .filter(
            covering ->
                covering.group().places().contains(place)
                    && covering.synopsis().cellList(place).isPresent())
        .findFirst();
  }

  /**
   * The share of each cell's rows that meet those of some conditions which the place's synopsis
   * covers, if it can tell.
   */
  Optional<double[]> shares(Place place, List<Region> conjuncts) {
    return listerOf(place)
        .flatMap(
            lister -> {
              Region covered = new Region.And(conjuncts.stream().filter(lister::covers).toList());
              Optional<double[]> shares =
                  lister.synopsis().cellShares(place, lister.translate(covered));
              shares.ifPresent(
                  found ->
                      checkState(
                          found.length == of(place).orElseThrow().size()
                              && Arrays.stream(found).allMatch(Double::isFinite),
                          "the synopsis %s did not give one finite share for each cell",
                          lister.kind()));
              // Joins turn the shares into weights in place, and a synopsis may have kept its
              // array.
              return shares.map(double[]::clone);
            });
  }

  Optional<Cells> of(Place place) {
    return cached(
        place,
        () ->
            listerOf(place)
                .flatMap(lister -> lister.synopsis().cellList(place))
                .map(list -> Cells.copyOf(list, base.shapeOf(place)))
                .or(
                    () ->
                        synopsisOf(place)
                            .flatMap(covering -> covering.synopsis().cells(place))
                            .or(() -> crossHistograms(place))
                            .map(cells -> Cells.of(cells, base.shapeOf(place)))));
  }

  /**
   * The cells of a place that synopses know as {@code swapped}, with x and y the other way round.
   */
  Optional<Cells> ofSwapped(Place place, Place swapped) {
    return cached(place, () -> of(swapped).map(Cells::transposed));
  }

  private Optional<Cells> cached(Place place, Supplier<Optional<Cells>> maker) {
    Optional<Cells> cells = Optional.ofNullable(packed.get(place)).map(SoftReference::get);
    if (cells.isEmpty()) {
      cells = maker.get();
      cells.ifPresent(made -> packed.put(place, new SoftReference<>(made)));
    }
    return cells;
  }

  /** Takes two coordinate columns to be independent. */
  private Optional<List<Cell>> crossHistograms(Place place) {
    if (!(place instanceof Place.Coordinates pair)) {
      return Optional.empty();
    }
    List<ColumnStatistics.Bin> ys = steps(pair.y());
    List<Cell> cells = new ArrayList<>();
    for (ColumnStatistics.Bin x : steps(pair.x())) {
      for (ColumnStatistics.Bin y : ys) {
        Envelope box = new Envelope(x.low(), x.high(), y.low(), y.high());
        cells.add(new Cell(box, x.share() * y.share() * base.countedRows(), 0, 0));
      }
    }
    return Optional.of(cells);
  }

  private List<ColumnStatistics.Bin> steps(int column) {
    List<ColumnStatistics.Bin> bins = base.columns().get(column).bins();
    return Lists.partition(bins, bins.size() / GRID_STEPS + 1).stream()
        .map(
            run ->
                new ColumnStatistics.Bin(
                    run.get(0).low(),
                    run.get(run.size() - 1).high(),
                    run.stream().mapToDouble(ColumnStatistics.Bin::share).sum(),
                    0))
        .toList();
  }
}

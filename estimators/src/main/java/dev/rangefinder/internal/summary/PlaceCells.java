package dev.rangefinder.internal.summary;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.cell.CellSource;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.Place;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Envelope;

/** Finds the weighted cells of any place of a table. */
final class PlaceCells {
  /** Without a synopsis, two columns are crossed in about this many steps each. */
  private static final int GRID_STEPS = 48;

  private final Frame frame;
  private final List<Member> members;

  /** Packed copies of listed cells. They can be made again, so the collector may drop them. */
  private final Map<Place, SoftReference<Cells>> packed = new ConcurrentHashMap<>();

  PlaceCells(Frame frame, List<Member> members) {
    this.frame = frame;
    this.members = members;
  }

  /** The synopsis that covers a place. */
  Optional<Member> memberOf(Place place) {
    return members.stream().filter(member -> member.covers(place)).findFirst();
  }

  /** The synopsis that knows how other columns vary over a place's cells. */
  Optional<Member> sourceOf(Place place) {
    return members.stream()
        .filter(
            member ->
                member.synopsis() instanceof CellSource && member.group().places().contains(place))
        .findFirst();
  }

  Optional<Cells> of(Place place) {
    Optional<Member> source = sourceOf(place);
    if (source.isPresent()) {
      return Optional.of(((CellSource) source.get().synopsis()).packedCells(place));
    }
    return cached(
        place,
        () ->
            memberOf(place)
                .flatMap(member -> member.synopsis().cells(place))
                .or(() -> crossHistograms(place))
                .map(cells -> Cells.of(cells, frame.shapeOf(place))));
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
        cells.add(new Cell(box, x.share() * y.share() * frame.countedRows(), 0, 0));
      }
    }
    return Optional.of(cells);
  }

  private List<ColumnStatistics.Bin> steps(int column) {
    List<ColumnStatistics.Bin> bins = frame.columns().get(column).bins();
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

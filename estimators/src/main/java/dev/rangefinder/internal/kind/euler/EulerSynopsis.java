package dev.rangefinder.internal.kind.euler;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An Euler histogram of one place. It answers windows, by the rows' bounding boxes.
 *
 * @param snapsOutward whether a window takes the whole of each cell that it touches
 */
record EulerSynopsis(Place place, EulerSums sums, boolean snapsOutward) implements Synopsis {
  @Override
  public OptionalDouble estimate(Region region) {
    if (!(region instanceof Region.Window window && window.place().equals(place))) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        snapsOutward
            ? (double) sums.upperBound(window.minX(), window.minY(), window.maxX(), window.maxY())
            : sums.estimate(window.minX(), window.minY(), window.maxX(), window.maxY()));
  }

  @Override
  public Optional<List<Cell>> cells(Place wanted) {
    return wanted.equals(place) ? Optional.of(sums.cells()) : Optional.empty();
  }

  @Override
  public byte[] toBytes() {
    return sums.toCounters().toBytes();
  }
}

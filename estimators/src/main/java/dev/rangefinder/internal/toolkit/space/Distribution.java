package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** How rows are spread over a {@link Space}. Immutable and thread-safe. */
public interface Distribution {
  /** Returns the rows in a region, if it can tell. */
  OptionalDouble estimate(Region region);

  /** Lists where the rows lie in one plane. */
  List<Cell> cells(Plane plane);

  /** Returns the distribution of a histogram, which answers boxes alone. */
  static Distribution ofBoxes(
      Space space, ToDoubleFunction<Box> rowsIn, Function<Plane, List<Cell>> cells) {
    Box whole = Box.unit(space.dimensions());
    return new Distribution() {
      @Override
      public OptionalDouble estimate(Region region) {
        return space
            .boxes(region, whole)
            .map(boxes -> OptionalDouble.of(boxes.stream().mapToDouble(rowsIn).sum()))
            .orElse(OptionalDouble.empty());
      }

      @Override
      public List<Cell> cells(Plane plane) {
        return cells.apply(plane);
      }
    };
  }
}

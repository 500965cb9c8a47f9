package dev.rangefinder.synopsis;

import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Envelope;

/** A small summary of some columns of a table. It is immutable and thread-safe. */
public interface Synopsis {
  /**
   * Returns how many rows lie in a region over this synopsis's columns, or nothing if it cannot
   * tell. The answer then comes from {@link #cells} and the columns' histograms, so a kind may
   * answer boxes alone.
   */
  OptionalDouble estimate(Region region);

  /** Lists where the rows lie, for joins and for shapes that {@link #estimate} does not answer. */
  default Optional<List<Cell>> cells(Place place) {
    return Optional.empty();
  }

  /**
   * Lists a place's cells in a fixed order and in more detail, in place of {@link #cells}. It is
   * asked often, so keep the list.
   */
  default Optional<CellList> cellList(Place place) {
    return Optional.empty();
  }

  /**
   * Returns the share of the rows of each cell of {@link #cellList} that lie in a region over this
   * synopsis's columns, or nothing if it cannot tell. With these, a join knows where the rows lie
   * that pass a filter on other columns.
   */
  default Optional<double[]> cellShares(Place place, Region region) {
    return Optional.empty();
  }

  /** The borders of buckets that are not cells, such as nested ones, for a drawing of a place. */
  default List<Envelope> buckets(Place place) {
    return List.of();
  }

  /**
   * Returns a copy that has learnt from executed filters on its columns, or nothing if this kind
   * does not learn. The copy stores at most {@code budget} bytes.
   */
  default Optional<Synopsis> refine(List<Feedback> feedback, int budget) {
    return Optional.empty();
  }

  /** The stored form, which {@link SynopsisKind#read} opens. */
  byte[] toBytes();
}

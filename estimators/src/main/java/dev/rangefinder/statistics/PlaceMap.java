package dev.rangefinder.statistics;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.CellList;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;

/**
 * Where a table's rows lie, as its statistics see one place: what a drawing needs. Rangefinder
 * alone implements this, and may add methods.
 */
public interface PlaceMap {
  /** For people: what the cells come from, such as {@code clusters(geom)}. */
  String source();

  /** The cells, each with its shape. They count the rows that were analysed. */
  CellList cells();

  /** The borders of the synopsis's buckets, if it has any besides its cells. */
  List<Envelope> buckets();

  /**
   * Returns the share of each cell's rows that meet a filter's conditions on other columns, as far
   * as the synopsis knows that to vary over the map; nothing if the filter has no such condition.
   */
  Optional<double[]> sharesByOtherColumns(Region filter);
}

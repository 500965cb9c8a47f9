package dev.rangefinder.synopsis;

import dev.rangefinder.table.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * What the first pass over a table found, and what the user asked for. Do not keep it in a
 * synopsis.
 */
public interface BuildContext extends SynopsisContext {
  /** The most bytes that {@link Synopsis#toBytes} may return. */
  int budget();

  /** The source of all randomness: the same rows and seed must give the same bytes. */
  long seed();

  /** The user's value for one of the kind's settings, or its default. */
  <T> T get(Setting<T> setting);

  /**
   * A uniform sample of bounded size in random order, so that any prefix is a sample too. It is the
   * whole table if it has {@link #rowCount} rows. Each {@code get} decodes a row anew.
   */
  List<@Nullable Object[]> sample();

  /** The box round a place's finite geometries in all rows; a null envelope if there are none. */
  Envelope extent(Place place);
}

package dev.rangefinder.synopsis;

import dev.rangefinder.table.Place;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The columns that one synopsis covers.
 *
 * @param places the places
 * @param columns the ordinals of ordered columns that are no part of those places
 */
public record ColumnGroup(List<Place> places, List<Integer> columns) implements Serializable {
  /** Copies the lists. */
  public ColumnGroup {
    places = List.copyOf(places);
    columns = List.copyOf(columns);
  }

  /** A group of one place and nothing else. */
  public static ColumnGroup of(Place place) {
    return new ColumnGroup(List.of(place), List.of());
  }

  /** The ordinals of every column in the group, those of its places first. */
  public List<Integer> allColumns() {
    return Stream.concat(places.stream().flatMap(p -> p.columns().stream()), columns.stream())
        .toList();
  }
}

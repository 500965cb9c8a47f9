package dev.rangefinder.internal.summary;

import static com.google.common.base.Preconditions.checkState;

import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/** One of a table's synopses, whose answers are checked since it may be a user's. */
public record GroupSynopsis(String kind, ColumnGroup group, Synopsis synopsis) {
  /** Whether a region reads only this synopsis's columns. */
  boolean covers(Region region) {
    return Regions.allAtoms(
        region,
        atom -> {
          if (atom instanceof Region.Located located) {
            return covers(located.place());
          }
          return atom instanceof Region.Values values
              ? group.columns().contains(values.column())
              : group.allColumns().containsAll(atom.columns());
        });
  }

  /** Whether a place is one of this synopsis's, or two of its columns. */
  boolean covers(Place place) {
    return group.places().contains(place) || group.columns().containsAll(place.columns());
  }

  /** Returns the rows in a region that this covers, if the synopsis can tell. */
  OptionalDouble count(Region region) {
    OptionalDouble rows = synopsis.estimate(translate(region));
    checkState(
        Double.isFinite(rows.orElse(0)), "the synopsis %s gave %s rows", kind, rows.orElse(0));
    return rows;
  }

  /** Turns windows on two of the synopsis's plain columns into ranges. */
  Region translate(Region region) {
    Predicate<Region> isOnColumns =
        atom -> atom instanceof Region.Window window && !group.places().contains(window.place());
    return Regions.allAtoms(region, isOnColumns.negate())
        ? region
        : Regions.simplify(
            Regions.mapAtoms(
                region, atom -> isOnColumns.test(atom) ? asRanges((Region.Window) atom) : atom));
  }

  static Region asRanges(Region.Window window) {
    List<Integer> columns = window.place().columns();
    return Region.and(
        Region.between(columns.get(0), window.minX(), window.maxX()),
        Region.between(columns.get(1), window.minY(), window.maxY()));
  }
}

package dev.rangefinder.region;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * A set of rows of one table, described by conditions on its columns, which are named by ordinal.
 *
 * <p>The logic has two values. NULL lies in no {@link Numbers}, {@link Texts}, {@link Window} or
 * {@link Spatial}, and so in the {@link Not} of each. SQL's {@code NOT p} is therefore {@code
 * and(not(p), not(new IsNull(column)))}.
 */
public sealed interface Region {
  /** Every row. */
  static Region all() {
    return new And(List.of());
  }

  /** No row. */
  static Region none() {
    return new Or(List.of());
  }

  /** The rows that lie in every part. */
  static Region and(Region... parts) {
    return new And(List.of(parts));
  }

  /** The rows that lie in any part. */
  static Region or(Region... parts) {
    return new Or(List.of(parts));
  }

  /** The rows that do not lie in {@code part}. */
  static Region not(Region part) {
    return new Not(part);
  }

  /**
   * The rows whose value lies from {@code low} to {@code high}, both included; either may be
   * infinite.
   */
  static Region between(int column, double low, double high) {
    if (!(low <= high) || low == Double.POSITIVE_INFINITY || high == Double.NEGATIVE_INFINITY) {
      return none();
    }
    Range<BigDecimal> from =
        Double.isFinite(low) ? Range.atLeast(BigDecimal.valueOf(low)) : Range.all();
    Range<BigDecimal> to =
        Double.isFinite(high) ? Range.atMost(BigDecimal.valueOf(high)) : Range.all();
    return new Numbers(column, ImmutableRangeSet.of(from.intersection(to)));
  }

  /** The rows whose text equals {@code value}. */
  static Region equalTo(int column, String value) {
    return new Texts(column, ImmutableRangeSet.of(Range.singleton(value)));
  }

  /** The parts of an AND, or else this region alone. */
  default List<Region> conjuncts() {
    return this instanceof And and ? and.parts() : List.of(this);
  }

  /** The single conditions beneath this region's ANDs, ORs and NOTs. */
  default Stream<Region> atoms() {
    if (this instanceof And and) {
      return and.parts().stream().flatMap(Region::atoms);
    } else if (this instanceof Or or) {
      return or.parts().stream().flatMap(Region::atoms);
    }
    return this instanceof Not not ? not.part().atoms() : Stream.of(this);
  }

  /** The ordinals of the columns that this region reads, ascending. */
  default Set<Integer> columns() {
    Set<Integer> columns = new TreeSet<>();
    addColumns(this, columns);
    return columns;
  }

  private static void addColumns(Region region, Set<Integer> columns) {
    if (region instanceof Located located) {
      columns.addAll(located.place().columns());
    } else if (region instanceof Values values) {
      columns.add(values.column());
    } else if (region instanceof IsNull isNull) {
      columns.add(isNull.column());
    } else if (region instanceof Not not) {
      addColumns(not.part(), columns);
    } else {
      (region instanceof Or or ? or.parts() : region.conjuncts())
          .forEach(part -> addColumns(part, columns));
    }
  }

  /** An intersection; with no parts, every row. */
  record And(List<Region> parts) implements Region {
    /** Copies the parts. */
    public And {
      parts = List.copyOf(parts);
    }
  }

  /** A union; with no parts, no row. */
  record Or(List<Region> parts) implements Region {
    /** Copies the parts. */
    public Or {
      parts = List.copyOf(parts);
    }
  }

  /** A complement. */
  record Not(Region part) implements Region {}

  /** The rows in which a column is NULL. */
  record IsNull(int column) implements Region {}

  /** The rows in which an ordered column has one of a set of values. */
  sealed interface Values extends Region {
    /** The column's ordinal. */
    int column();
  }

  /** Values of any ordered column but text, in the units that its column type names. */
  record Numbers(int column, ImmutableRangeSet<BigDecimal> ranges) implements Values {}

  /** Values of a text column, in the order of {@link String#compareTo}. */
  record Texts(int column, ImmutableRangeSet<String> ranges) implements Values {}

  /** A condition on where a row lies. An EMPTY geometry meets none. */
  sealed interface Located extends Region {
    /** The place that is tested. */
    Place place();

    /** A rectangle that every geometry which meets the condition intersects. */
    default Envelope envelope() {
      if (this instanceof Spatial spatial) {
        Envelope box = new Envelope(spatial.shape().getEnvelopeInternal());
        box.expandBy(spatial.distance());
        return box;
      }
      Window window = (Window) this;
      return new Envelope(window.minX(), window.maxX(), window.minY(), window.maxY());
    }
  }

  /** The rows whose place intersects a closed rectangle, whose sides may be infinite. */
  record Window(Place place, double minX, double minY, double maxX, double maxY)
      implements Located {}

  /**
   * The rows whose place stands in a relation to a constant shape, the place being the relation's
   * first argument.
   *
   * @param distance for {@link SpatialRelation#INTERSECTS}, how far apart the two may be; else 0
   */
  record Spatial(Place place, SpatialRelation relation, Geometry shape, double distance)
      implements Located {}
}

package dev.rangefinder.internal.toolkit.region;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Takes regions apart, and puts them in a normal form so that equal conditions estimate alike. */
public final class Regions {
  /** Implied windows are sought pair by pair, so only in short lists. */
  private static final int MAX_COMPARED_PARTS = 32;

  private Regions() {}

  /**
   * Returns an equal region in which NOT stands only before a NULL test or a condition on a place,
   * no AND or OR holds another of its kind, each column's values are one part, no part is there
   * twice, and rectangles are windows.
   */
  public static Region simplify(Region region) {
    return simplify(region, false);
  }

  private static Region simplify(Region region, boolean negated) {
    if (region instanceof Region.Not not) {
      return simplify(not.part(), !negated);
    } else if (region instanceof Region.And || region instanceof Region.Or) {
      List<Region> parts = parts(region).stream().map(part -> simplify(part, negated)).toList();
      return combine(parts, (region instanceof Region.And) != negated);
    } else if (region instanceof Region.Located located) {
      Region simple = simplifyLocated(located);
      return !negated ? simple : simple.equals(Region.none()) ? Region.all() : Region.not(simple);
    }
    ValueSet values = requireNonNull(ValueSet.of(region));
    return (negated ? values.complement() : values).toRegion();
  }

  private static Region simplifyLocated(Region.Located located) {
    if (located instanceof Region.Spatial spatial) {
      Geometry shape = spatial.shape();
      if (shape.isEmpty() || !(spatial.distance() >= 0)) {
        return Region.none();
      }
      boolean isWindow =
          spatial.relation() == SpatialRelation.INTERSECTS
              && spatial.distance() == 0
              && (shape.isRectangle() || shape instanceof Point);
      return isWindow
          ? simplifyLocated(window(spatial.place(), shape.getEnvelopeInternal()))
          : spatial;
    }
    Region.Window window = (Region.Window) located;
    return window.minX() <= window.maxX() && window.minY() <= window.maxY()
        ? window
        : Region.none();
  }

  private static Region combine(List<Region> simpleParts, boolean isAnd) {
    Map<Integer, List<ValueSet>> byColumn = new TreeMap<>();
    Set<Region> others = new LinkedHashSet<>();
    for (Region whole : simpleParts) {
      for (Region part : flatten(whole, isAnd)) {
        ValueSet values = ValueSet.of(part);
        if (values == null) {
          others.add(part);
        } else {
          byColumn.computeIfAbsent(values.column(), column -> new ArrayList<>()).add(values);
        }
      }
    }
    List<Region> parts = new ArrayList<>(others);
    if (parts.size() <= MAX_COMPARED_PARTS) {
      parts.removeIf(
          part -> others.stream().anyMatch(o -> isAnd ? narrows(o, part) : narrows(part, o)));
    }
    for (List<ValueSet> sets : byColumn.values()) {
      ValueSet merged = isAnd ? ValueSet.intersection(sets) : ValueSet.union(sets);
      parts.addAll(flatten(merged.toRegion(), isAnd));
    }
    Region decisive = isAnd ? Region.none() : Region.all();
    if (parts.contains(decisive) || others.stream().anyMatch(o -> others.contains(Region.not(o)))) {
      return decisive;
    }
    return parts.size() == 1 ? parts.get(0) : isAnd ? new Region.And(parts) : new Region.Or(parts);
  }

  private static List<Region> flatten(Region region, boolean isAnd) {
    boolean isSameKind = isAnd ? region instanceof Region.And : region instanceof Region.Or;
    return isSameKind ? parts(region) : List.of(region);
  }

  /** Whether {@code a} implies {@code b} and not the other way round. */
  private static boolean narrows(Region a, Region b) {
    return implies(a, b) && !implies(b, a);
  }

  /** Whether every row that passes one single condition on a place plainly passes another. */
  public static boolean implies(Region a, Region b) {
    if (a instanceof Region.Located inner && inner.place().equals(placeOf(b))) {
      if (b instanceof Region.Window outer) {
        return !isBoxTest(inner) && outer.envelope().covers(inner.envelope());
      } else if (isBoxTest(b)) {
        return ((Region.Located) b).envelope().covers(inner.envelope());
      }
    }
    return a instanceof Region.Spatial near
        && b instanceof Region.Spatial far
        && far.relation() == SpatialRelation.INTERSECTS
        && near.relation() != SpatialRelation.ENVELOPES_INTERSECT
        && near.place().equals(far.place())
        && near.distance() <= far.distance()
        && near.shape().equalsExact(far.shape());
  }

  private static @Nullable Place placeOf(Region region) {
    return region instanceof Region.Located located ? located.place() : null;
  }

  private static boolean isBoxTest(Region region) {
    return region instanceof Region.Spatial spatial
        && spatial.relation() == SpatialRelation.ENVELOPES_INTERSECT;
  }

  /** The conjuncts of a region that test the values of one column and nothing else. */
  public static Region onValuesOf(int column, Region region) {
    return allOf(
        region.conjuncts().stream()
            .filter(part -> part.columns().equals(Set.of(column)))
            .filter(part -> allAtoms(part, atom -> !(atom instanceof Region.Located)))
            .toList());
  }

  /** The intersection of the parts, without an AND round a single one. */
  public static Region allOf(List<Region> parts) {
    return parts.size() == 1 ? parts.get(0) : new Region.And(parts);
  }

  /** The operands of an AND, OR or NOT; none for an atom. */
  public static List<Region> parts(Region region) {
    if (region instanceof Region.And and) {
      return and.parts();
    } else if (region instanceof Region.Or or) {
      return or.parts();
    }
    return region instanceof Region.Not not ? List.of(not.part()) : List.of();
  }

  /** Whether a region is a single condition, not an AND, OR or NOT. */
  public static boolean isAtom(Region region) {
    return !(region instanceof Region.And
        || region instanceof Region.Or
        || region instanceof Region.Not);
  }

  /** Whether every single condition in a region passes a test. */
  public static boolean allAtoms(Region region, Predicate<Region> test) {
    if (isAtom(region)) {
      return test.test(region);
    }
    for (Region part : parts(region)) {
      if (!allAtoms(part, test)) {
        return false;
      }
    }
    return true;
  }

  /** Returns a region with each single condition replaced. */
  public static Region mapAtoms(Region region, UnaryOperator<Region> replacement) {
    if (isAtom(region)) {
      return replacement.apply(region);
    }
    List<Region> parts = parts(region).stream().map(part -> mapAtoms(part, replacement)).toList();
    if (region instanceof Region.Not) {
      return Region.not(parts.get(0));
    }
    return region instanceof Region.And ? new Region.And(parts) : new Region.Or(parts);
  }

  /** Whether a region tests nothing but where one place lies, or whether it is NULL. */
  public static boolean isOn(Place place, Region region) {
    return allAtoms(
        region,
        atom ->
            atom instanceof Region.Located located
                ? located.place().equals(place)
                : atom instanceof Region.IsNull isNull
                    && place.columns().contains(isNull.column()));
  }

  /** The window that is a rectangle. */
  public static Region.Window window(Place place, Envelope box) {
    return new Region.Window(place, box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
  }

  /** The window that every finite, non-empty geometry meets. */
  public static Region.Window anywhere(Place place) {
    double far = Double.POSITIVE_INFINITY;
    return new Region.Window(place, -far, -far, far, far);
  }
}

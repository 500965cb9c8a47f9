package dev.rangefinder.internal.summary;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import dev.rangefinder.table.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * Simplifies a region further with what is known of one table: which columns have no NULLs, which
 * are coordinates of a place, and which places hold only points.
 */
final class RegionRewriter {
  /** A coordinate with more ranges than this is left to its histogram. */
  private static final int MAX_STRIPS = 8;

  private final BaseStatistics base;

  /** For each pair of coordinate columns, the place that a synopsis knows them as. */
  private final Map<Place, Place> places = new LinkedHashMap<>();

  RegionRewriter(BaseStatistics base, List<GroupSynopsis> groupSynopses) {
    this.base = base;
    base.aliases().forEach(alias -> places.put(alias.coordinates(), alias.points()));
    groupSynopses.stream()
        .flatMap(covering -> covering.group().places().stream())
        .filter(place -> place instanceof Place.Coordinates)
        .forEach(place -> places.put(place, place));
  }

  /** The place that synopses know another as. */
  Place resolve(Place place) {
    return places.getOrDefault(place, place);
  }

  /** The place that synopses know with x and y swapped, if they do not know this one itself. */
  Optional<Place> resolveSwapped(Place place) {
    return place instanceof Place.Coordinates pair && !places.containsKey(place)
        ? Optional.ofNullable(places.get(Place.of(pair.y(), pair.x())))
        : Optional.empty();
  }

  Region rewrite(Region region) {
    Region simple = Regions.simplify(region);
    // Alone, a coordinate is served as well by its histogram, which is exact at frequent values.
    boolean withStrips = !places.isEmpty() && simple.columns().size() > 1;
    Region rewritten = Regions.mapAtoms(simple, atom -> rewriteAtom(atom, withStrips));
    return intersectWindows(rewritten.equals(simple) ? simple : Regions.simplify(rewritten));
  }

  private Region rewriteAtom(Region atom, boolean withStrips) {
    if (atom instanceof Region.IsNull isNull) {
      return base.columns().get(isNull.column()).nullShare() == 0 ? Region.none() : atom;
    } else if (atom instanceof Region.Window window) {
      Optional<Place> swapped = resolveSwapped(window.place());
      return swapped.isPresent()
          ? new Region.Window(
              swapped.get(), window.minY(), window.minX(), window.maxY(), window.maxX())
          : new Region.Window(
              resolve(window.place()), window.minX(), window.minY(), window.maxX(), window.maxY());
    } else if (atom instanceof Region.Spatial spatial) {
      return rewriteSpatial(spatial);
    }
    return withStrips && atom instanceof Region.Numbers numbers ? asStrips(numbers) : atom;
  }

  private Region rewriteSpatial(Region.Spatial spatial) {
    Optional<Place> swapped = resolveSwapped(spatial.place());
    Place place = swapped.orElse(resolve(spatial.place()));
    Geometry shape =
        swapped.isPresent()
            ? AffineTransformation.reflectionInstance(1, 1).transform(spatial.shape())
            : spatial.shape();
    SpatialRelation relation = spatial.relation();
    boolean ofPoints = base.holdsPoints(place);
    if (ofPoints && relation == SpatialRelation.ENVELOPES_INTERSECT) {
      return Regions.window(place, shape.getEnvelopeInternal());
    }
    // A point is within just what it meets, but for borders, which have no area.
    boolean isProbe =
        (ofPoints && relation == SpatialRelation.WITHIN)
            || (shape instanceof Point && relation == SpatialRelation.CONTAINS);
    return new Region.Spatial(
        place, isProbe ? SpatialRelation.INTERSECTS : relation, shape, spatial.distance());
  }

  private Region asStrips(Region.Numbers numbers) {
    for (Map.Entry<Place, Place> entry : places.entrySet()) {
      int axis = entry.getKey().columns().indexOf(numbers.column());
      Set<Range<BigDecimal>> ranges = numbers.ranges().asRanges();
      if (axis >= 0
          && ranges.size() <= MAX_STRIPS
          && ranges.stream().noneMatch(RegionRewriter::isOneValue)) {
        return new Region.Or(
            ranges.stream().map(range -> strip(entry.getValue(), axis, range)).toList());
      }
    }
    return numbers;
  }

  private static boolean isOneValue(Range<BigDecimal> range) {
    return range.hasLowerBound()
        && range.hasUpperBound()
        && range.lowerEndpoint().compareTo(range.upperEndpoint()) == 0;
  }

  private static Region strip(Place place, int axis, Range<BigDecimal> range) {
    double far = Double.POSITIVE_INFINITY;
    double low = range.hasLowerBound() ? range.lowerEndpoint().doubleValue() : -far;
    double high = range.hasUpperBound() ? range.upperEndpoint().doubleValue() : far;
    low =
        range.hasLowerBound() && range.lowerBoundType() == BoundType.OPEN ? Math.nextUp(low) : low;
    high =
        range.hasUpperBound() && range.upperBoundType() == BoundType.OPEN
            ? Math.nextDown(high)
            : high;
    return axis == 0
        ? new Region.Window(place, low, -far, high, far)
        : new Region.Window(place, -far, low, far, high);
  }

  /** A point in two windows is in their intersection, though a larger shape need not be. */
  private Region intersectWindows(Region region) {
    if (region instanceof Region.Or or) {
      return new Region.Or(or.parts().stream().map(this::intersectWindows).toList());
    } else if (!(region instanceof Region.And)) {
      return region;
    }
    Map<Place, Envelope> boxes = new LinkedHashMap<>();
    List<Region> parts = new ArrayList<>();
    for (Region part : Regions.parts(region)) {
      if (part instanceof Region.Window window && base.holdsPoints(window.place())) {
        if (boxes.merge(window.place(), window.envelope(), Envelope::intersection).isNull()) {
          return Region.none();
        }
      } else {
        parts.add(intersectWindows(part));
      }
    }
    boxes.forEach((place, box) -> parts.add(Regions.window(place, box)));
    return Regions.allOf(parts);
  }
}

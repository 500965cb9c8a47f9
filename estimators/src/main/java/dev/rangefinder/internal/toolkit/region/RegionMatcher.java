package dev.rangefinder.internal.toolkit.region;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.rangefinder.region.Region;
import java.math.BigDecimal;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/** Tells exactly whether a row lies in a region. A matcher is for one thread. */
public final class RegionMatcher {
  private RegionMatcher() {}

  /** Returns the test for a region. */
  public static Predicate<@Nullable Object[]> of(Region region) {
    if (region instanceof Region.IsNull isNull) {
      return row -> row[isNull.column()] == null;
    } else if (region instanceof Region.Texts texts) {
      return row -> row[texts.column()] instanceof String text && texts.ranges().contains(text);
    } else if (region instanceof Region.Numbers numbers) {
      return of(numbers);
    } else if (region instanceof Region.Located located) {
      Predicate<Geometry> test = geometryTest(located);
      return row -> {
        Geometry geometry = located.place().geometryOf(row);
        return geometry != null && Geometries.isLocated(geometry) && test.test(geometry);
      };
    } else if (region instanceof Region.Not not) {
      return of(not.part()).negate();
    }
    var parts = Regions.parts(region).stream().map(RegionMatcher::of).toList();
    boolean decisive = region instanceof Region.Or;
    return row -> {
      for (var part : parts) {
        if (part.test(row) == decisive) {
          return decisive;
        }
      }
      return !decisive;
    };
  }

  private static Predicate<@Nullable Object[]> of(Region.Numbers numbers) {
    RangeSet<Double> reals = TreeRangeSet.create();
    for (Range<BigDecimal> range : numbers.ranges().asRanges()) {
      Range<Double> from =
          range.hasLowerBound()
              ? Range.downTo(range.lowerEndpoint().doubleValue(), range.lowerBoundType())
              : Range.all();
      Range<Double> to =
          range.hasUpperBound()
              ? Range.upTo(range.upperEndpoint().doubleValue(), range.upperBoundType())
              : Range.all();
      if (from.isConnected(to)) {
        reals.add(from.intersection(to));
      }
    }
    RangeSet<Double> ranges = ImmutableRangeSet.copyOf(reals);
    return row -> {
      Object value = row[numbers.column()];
      if (value instanceof Long whole && (whole > 1L << 52 || whole < -(1L << 52))) {
        return numbers.ranges().contains(BigDecimal.valueOf(whole));
      } else if (value instanceof Number number) {
        // Adding zero turns -0.0, which sorts below 0.0, into 0.0.
        return !Double.isNaN(number.doubleValue()) && ranges.contains(number.doubleValue() + 0.0);
      }
      return value instanceof Boolean truth && ranges.contains(truth ? 1.0 : 0.0);
    };
  }

  /** Returns the test of a condition on a place, for geometries that are located. */
  public static Predicate<Geometry> geometryTest(Region.Located located) {
    Envelope reach = located.envelope();
    Predicate<Geometry> isNear = geometry -> reach.intersects(geometry.getEnvelopeInternal());
    if (located instanceof Region.Spatial spatial) {
      return isNear.and(relationTest(spatial));
    }
    Geometry rectangle = new GeometryFactory().toGeometry(Geometries.clamp(reach));
    return isNear.and(
        geometry -> reach.covers(geometry.getEnvelopeInternal()) || rectangle.intersects(geometry));
  }

  private static Predicate<Geometry> relationTest(Region.Spatial spatial) {
    PreparedGeometry shape = PreparedGeometryFactory.prepare(spatial.shape());
    return switch (spatial.relation()) {
      case INTERSECTS ->
          spatial.distance() == 0
              ? shape::intersects
              : geometry -> geometry.isWithinDistance(spatial.shape(), spatial.distance());
      case ENVELOPES_INTERSECT -> geometry -> true;
      case CONTAINS -> shape::coveredBy;
      case WITHIN -> shape::covers;
      case CROSSES -> shape::crosses;
      case OVERLAPS -> shape::overlaps;
      case TOUCHES -> shape::touches;
      case EQUALS -> spatial.shape()::equalsTopo;
    };
  }
}

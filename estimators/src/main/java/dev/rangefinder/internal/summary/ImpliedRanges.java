package dev.rangefinder.internal.summary;

import com.google.common.collect.Range;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.region.SpatialRelation;
import java.math.BigDecimal;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** Finds the tests on columns of coordinates or bounds that a test on their place implies. */
record ImpliedRanges(CoordinateColumns columns) {
  /** Returns a simplified region without the conjuncts that others imply in this way. */
  Region dropImplied(Region region) {
    List<Region> parts = region.conjuncts();
    List<Region.Located> places =
        parts.stream()
            .filter(Region.Located.class::isInstance)
            .map(Region.Located.class::cast)
            .toList();
    List<Region> kept =
        parts.stream()
            .filter(part -> places.stream().noneMatch(located -> implies(located, part)))
            .toList();
    return kept.size() == parts.size() ? region : Regions.allOf(kept);
  }

  /** Whether every row that passes a test on its place has a column's value in a set. */
  boolean implies(Region.Located located, Region part) {
    Envelope box = located.envelope();
    if (!(part instanceof Region.Numbers numbers) || box.isNull()) {
      return false;
    }
    boolean isInside =
        located instanceof Region.Spatial spatial && spatial.relation() == SpatialRelation.WITHIN;
    return columns
        .of(located.place(), numbers.column())
        .filter(
            column -> {
              double low = column.isX() ? box.getMinX() : box.getMinY();
              double high = column.isX() ? box.getMaxX() : box.getMaxY();
              Range<BigDecimal> from =
                  Double.isFinite(low) && (isInside || column.isGreatest())
                      ? Range.atLeast(BigDecimal.valueOf(low))
                      : Range.all();
              Range<BigDecimal> to =
                  Double.isFinite(high) && (isInside || column.isLeast())
                      ? Range.atMost(BigDecimal.valueOf(high))
                      : Range.all();
              return numbers.ranges().encloses(from.intersection(to));
            })
        .isPresent();
  }
}

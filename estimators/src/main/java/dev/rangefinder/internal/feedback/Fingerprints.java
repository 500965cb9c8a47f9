package dev.rangefinder.internal.feedback;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import java.math.BigDecimal;
import org.locationtech.jts.geom.Coordinate;

/** Hashes regions alike in every process, whatever the order of their parts. */
public final class Fingerprints {
  private Fingerprints() {}

  /** Returns the hash of a simplified region. */
  public static long of(Region region) {
    Hasher hasher = Hashing.farmHashFingerprint64().newHasher();
    if (region instanceof Region.Spatial spatial) {
      hasher.putUnencodedChars(spatial.place().columns() + spatial.relation().name());
      hasher.putDouble(spatial.distance());
      for (Coordinate vertex : spatial.shape().getCoordinates()) {
        hasher.putDouble(vertex.x).putDouble(vertex.y);
      }
    } else if (region instanceof Region.Numbers numbers) {
      hasher.putInt(numbers.column());
      for (Range<BigDecimal> range : numbers.ranges().asRanges()) {
        // 5 and 5.0 are one bound.
        hasher.putUnencodedChars(
            range.hasLowerBound() ? end(range.lowerEndpoint(), range.lowerBoundType()) : "from");
        hasher.putUnencodedChars(
            range.hasUpperBound() ? end(range.upperEndpoint(), range.upperBoundType()) : "to");
      }
    } else if (Regions.isAtom(region)) {
      hasher.putUnencodedChars(region.toString());
    } else {
      hasher.putUnencodedChars(region.getClass().getSimpleName());
      Regions.parts(region).stream().mapToLong(Fingerprints::of).sorted().forEach(hasher::putLong);
    }
    return hasher.hash().asLong();
  }

  private static String end(BigDecimal value, BoundType type) {
    return value.stripTrailingZeros() + type.name();
  }
}

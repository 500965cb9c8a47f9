package dev.rangefinder.calcite.internal.function;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.function.UnaryOperator;
import org.apache.calcite.runtime.ProjectionTransformer;
import org.locationtech.jts.geom.Geometry;

/** Keeps the transforms between coordinate systems, which take milliseconds to set up. */
final class Projections {
  /** Far more than a statement uses, unless each of its rows names a system of its own. */
  private static final int MOST_KEPT = 256;

  private static final LoadingCache<Systems, UnaryOperator<Geometry>> TRANSFORMS =
      CacheBuilder.newBuilder().maximumSize(MOST_KEPT).build(CacheLoader.from(Projections::setUp));

  private record Systems(int source, int target) {}

  private Projections() {}

  static Geometry transform(Geometry geometry, int srid) {
    return TRANSFORMS.getUnchecked(new Systems(geometry.getSRID(), srid)).apply(geometry);
  }

  private static UnaryOperator<Geometry> setUp(Systems systems) {
    ProjectionTransformer transformer;
    try {
      transformer = new ProjectionTransformer(systems.source, systems.target);
    } catch (RuntimeException e) {
      // A failure takes as long to find, so it is kept too.
      String message = describe(systems, e);
      return geometry -> {
        throw new IllegalArgumentException(message);
      };
    }
    return geometry -> {
      // It keeps the geometry at hand in its fields.
      synchronized (transformer) {
        return transformer.transform(geometry);
      }
    };
  }

  private static String describe(Systems systems, RuntimeException fault) {
    if (fault instanceof IllegalStateException) {
      return "ST_Transform needs org.locationtech.proj4j:proj4j-epsg on the class path";
    }
    return systems.source == 0
        ? "ST_Transform needs a geometry with an SRID, as in ST_SetSRID(geom, 4326)"
        : "ST_Transform knows no way from SRID %s to %s: %s"
            .formatted(systems.source, systems.target, fault.getMessage());
  }
}

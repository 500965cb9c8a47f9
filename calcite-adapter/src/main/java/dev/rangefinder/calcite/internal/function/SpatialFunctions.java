package dev.rangefinder.calcite.internal.function;

import dev.rangefinder.calcite.internal.sphere.SphereShape;
import org.apache.calcite.linq4j.function.Deterministic;
import org.apache.calcite.linq4j.function.SemiStrict;
import org.apache.calcite.linq4j.function.Strict;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The spatial functions that generated code calls. In SQL their names start with {@code ST_}. */
@Deterministic
public final class SpatialFunctions {
  private SpatialFunctions() {}

  /** The metres between two shapes in longitude and latitude; null if either is empty. */
  @SemiStrict
  public static @Nullable Double distanceSphere(Geometry first, Geometry second) {
    return first.isEmpty() || second.isEmpty()
        ? null
        : new SphereShape(first).metresTo(new SphereShape(second));
  }

  /** Calcite's function, which would read the EPSG data again for each row. */
  @Strict
  public static Geometry transform(Geometry geometry, int srid) {
    return Projections.transform(geometry, srid);
  }
}

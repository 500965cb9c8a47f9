package dev.rangefinder.engines.internal.local;

import java.io.Serializable;
import java.util.Map;
import java.util.function.BiPredicate;
import org.apache.flink.table.annotation.DataTypeHint;
import org.apache.flink.table.functions.ScalarFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** A few functions with the names and types of Apache Sedona's, since Flink has no spatial ones. */
public final class SedonaStandIns {
  private static final GeometryFactory GEOMETRIES = new GeometryFactory();

  private SedonaStandIns() {}

  /** The functions by name. */
  public static Map<String, ScalarFunction> all() {
    return Map.of(
        "ST_GeomFromWKT", new FromText(),
        "ST_Point", new FromNumbers(),
        "ST_PolygonFromEnvelope", new FromNumbers(),
        "ST_MakeEnvelope", new FromNumbers(),
        "ST_Intersects", new Relation(Geometry::intersects),
        "ST_Contains", new Relation(Geometry::contains),
        "ST_Within", new Relation(Geometry::within),
        "ST_DWithin", new Nearness());
  }

  /** A geometry of its WKT. */
  public static final class FromText extends ScalarFunction {
    @DataTypeHint(value = "RAW", bridgedTo = Geometry.class)
    public @Nullable Geometry eval(@Nullable String text) throws ParseException {
      return text == null ? null : new WKTReader(GEOMETRIES).read(text);
    }
  }

  /** A point or a rectangle. */
  public static final class FromNumbers extends ScalarFunction {
    @DataTypeHint(value = "RAW", bridgedTo = Geometry.class)
    public @Nullable Geometry eval(@Nullable Double x, @Nullable Double y) {
      return x == null || y == null ? null : GEOMETRIES.createPoint(new Coordinate(x, y));
    }

    @DataTypeHint(value = "RAW", bridgedTo = Geometry.class)
    public Geometry eval(Double west, Double south, Double east, Double north) {
      return GEOMETRIES.toGeometry(new Envelope(west, east, south, north));
    }
  }

  /** A test of two geometries. */
  public static final class Relation extends ScalarFunction {
    private final Test test;

    private interface Test extends BiPredicate<Geometry, Geometry>, Serializable {}

    private Relation(Test test) {
      this.test = test;
    }

    public @Nullable Boolean eval(
        @DataTypeHint(value = "RAW", bridgedTo = Geometry.class) @Nullable Geometry one,
        @DataTypeHint(value = "RAW", bridgedTo = Geometry.class) @Nullable Geometry other) {
      return (one == null || other == null) ? null : test.test(one, other);
    }
  }

  /** Whether two geometries lie within a distance. */
  public static final class Nearness extends ScalarFunction {
    public @Nullable Boolean eval(
        @DataTypeHint(value = "RAW", bridgedTo = Geometry.class) @Nullable Geometry one,
        @DataTypeHint(value = "RAW", bridgedTo = Geometry.class) @Nullable Geometry other,
        Double reach) {
      return (one == null || other == null) ? null : one.isWithinDistance(other, reach);
    }
  }
}

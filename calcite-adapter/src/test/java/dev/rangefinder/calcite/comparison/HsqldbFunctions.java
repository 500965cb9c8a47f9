package dev.rangefinder.calcite.comparison;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.rangefinder.calcite.internal.function.SpatialFunctions;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.runtime.SpatialTypeFunctions;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Calcite's spatial functions over WKT, so that HSQLDB can answer a whole statement. HSQLDB calls
 * them only if the system property {@code hsqldb.method_class_names} names this class.
 */
public final class HsqldbFunctions {
  private static final List<String> PREDICATES =
      List.of(
          "Intersects",
          "Disjoint",
          "EnvelopesIntersect",
          "Contains",
          "ContainsProperly",
          "Within",
          "Covers",
          "Crosses",
          "Overlaps",
          "Touches",
          "Equals");
  private static final LoadingCache<String, Geometry> PARSED =
      CacheBuilder.newBuilder()
          .maximumSize(10_000)
          .build(CacheLoader.from(wkt -> SpatialTypeFunctions.ST_GeomFromText(wkt)));

  private HsqldbFunctions() {}

  /** The statements that declare the functions. */
  static List<String> declarations() {
    List<String> all = new ArrayList<>();
    all.add(inJava("holds(name TEXT, a TEXT, b TEXT) RETURNS BOOLEAN", "holds"));
    all.add(inJava("ST_Distance(a TEXT, b TEXT) RETURNS DOUBLE", "distance"));
    all.add(inJava("ST_DistanceSphere(a TEXT, b TEXT) RETURNS DOUBLE", "metres"));
    all.add(inJava("ST_Buffer(a TEXT, d DOUBLE) RETURNS TEXT", "buffer"));
    all.add(inJava("ST_Envelope(a TEXT) RETURNS TEXT", "envelope"));
    all.add(inJava("ST_GeomFromText(a TEXT) RETURNS TEXT", "checked"));
    all.add(inJava("ST_Point(x DOUBLE, y DOUBLE) RETURNS TEXT", "point"));
    all.add(inJava("ST_MakeEnvelope(a DOUBLE, b DOUBLE, c DOUBLE, d DOUBLE) RETURNS TEXT", "box"));
    all.add("ST_DWithin(a TEXT, b TEXT, d DOUBLE) RETURNS BOOLEAN RETURN ST_Distance(a, b) <= d");
    for (String name : PREDICATES) {
      all.add(
          "ST_%1$s(a TEXT, b TEXT) RETURNS BOOLEAN RETURN holds('ST_%1$s', a, b)".formatted(name));
    }
    return all.stream()
        .map(sql -> "CREATE FUNCTION " + sql.replace("TEXT", "LONGVARCHAR"))
        .toList();
  }

  private static String inJava(String signature, String method) {
    return "%s LANGUAGE JAVA DETERMINISTIC NO SQL RETURNS NULL ON NULL INPUT EXTERNAL NAME 'CLASSPATH:%s.%s'"
        .formatted(signature, HsqldbFunctions.class.getName(), method);
  }

  static Geometry parse(String wkt) {
    return PARSED.getUnchecked(wkt);
  }

  public static Boolean holds(String name, String a, String b) throws ReflectiveOperationException {
    return (Boolean)
        SpatialTypeFunctions.class
            .getMethod(name, Geometry.class, Geometry.class)
            .invoke(null, parse(a), parse(b));
  }

  public static Double distance(String a, String b) {
    return parse(a).distance(parse(b));
  }

  public static Double metres(String a, String b) {
    return SpatialFunctions.distanceSphere(parse(a), parse(b));
  }

  public static String buffer(String wkt, Double distance) {
    return parse(wkt).buffer(distance).toText();
  }

  public static String envelope(String wkt) {
    return parse(wkt).getEnvelope().toText();
  }

  public static String checked(String wkt) {
    parse(wkt);
    return wkt;
  }

  public static String point(Double x, Double y) {
    return new GeometryFactory().createPoint(new Coordinate(x, y)).toText();
  }

  public static String box(Double west, Double south, Double east, Double north) {
    return new GeometryFactory().toGeometry(new Envelope(west, east, south, north)).toText();
  }
}

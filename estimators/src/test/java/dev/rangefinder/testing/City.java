package dev.rangefinder.testing;

import static dev.rangefinder.testing.Tables.FACTORY;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.index.strtree.STRtree;

/** A seeded city round the origin, in metres: long routes in many parts, and small features. */
public final class City {
  public static final double RADIUS = 5000;
  private static final double BLOCK = 100;

  /** How the routes run. */
  public enum Route {
    /** Along a grid of streets, in a part for each block. */
    BUS,
    /** In curves through the city and beyond, in a part for each segment. */
    TRAM,
    /** The same in longer parts, with a small gap after each. */
    BROKEN,
    /** In curves for 600 km, of which a few lie in the city. */
    RAIL
  }

  /** What the small features are. */
  public enum Feature {
    POINT,
    HOUSE,
    LANE
  }

  /** Where they lie. */
  public enum Layout {
    EVEN,
    CLUSTERED,
    ALONG_STREETS
  }

  private final Random random;

  public City(long seed) {
    random = new Random(seed);
  }

  public List<Geometry> routes(Route route, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                switch (route) {
                  case BUS -> inParts(alongStreets(), 1, 0);
                  case TRAM -> inParts(meander(2000, 15), 1, 0);
                  case BROKEN -> inParts(meander(2000, 15), 3, 0.2);
                  case RAIL -> inParts(meander(6000, 100), 4, 0);
                })
        .toList();
  }

  private List<Coordinate> alongStreets() {
    List<Coordinate> path = new ArrayList<>();
    double x = BLOCK * Math.rint(anywhere() / BLOCK);
    double y = BLOCK * Math.rint(anywhere() / BLOCK);
    for (int heading = random.nextInt(4); path.size() < 300; ) {
      path.add(new Coordinate(x, y));
      heading += random.nextInt(4) > 0 ? 0 : random.nextBoolean() ? 1 : 3;
      double dx = BLOCK * Math.rint(Math.cos(heading * Math.PI / 2));
      double dy = BLOCK * Math.rint(Math.sin(heading * Math.PI / 2));
      boolean leaves = Math.max(Math.abs(x + dx), Math.abs(y + dy)) > RADIUS;
      heading += leaves ? 2 : 0;
      x += leaves ? -dx : dx;
      y += leaves ? -dy : dy;
    }
    return path;
  }

  /** A curve that leaves a point of the city both ways. */
  private List<Coordinate> meander(int vertices, double stride) {
    List<Coordinate> path = new ArrayList<>(List.of(new Coordinate(anywhere(), anywhere())));
    double course = random.nextDouble(2 * Math.PI);
    for (int half = 0; half < 2; half++) {
      Collections.reverse(path);
      double bend = 0;
      double swerve = 0;
      for (int i = 0; i < vertices / 2; i++) {
        bend = 0.9 * bend + 0.04 * random.nextGaussian();
        swerve = 0.98 * swerve + bend;
        double heading = course + half * Math.PI + swerve;
        Coordinate last = path.get(path.size() - 1);
        path.add(
            new Coordinate(
                last.x + stride * Math.cos(heading), last.y + stride * Math.sin(heading)));
      }
    }
    return path;
  }

  /** Cuts a path into parts, which come in any order and direction. */
  private Geometry inParts(List<Coordinate> path, int segments, double gap) {
    List<LineString> parts = new ArrayList<>();
    for (int from = 0; from + segments < path.size(); from += segments) {
      Coordinate[] part = path.subList(from, from + segments + 1).toArray(Coordinate[]::new);
      Coordinate end = part[segments];
      Coordinate before = part[segments - 1];
      part[segments] =
          new Coordinate(end.x + gap * (before.x - end.x), end.y + gap * (before.y - end.y));
      LineString line = FACTORY.createLineString(part);
      parts.add(random.nextBoolean() ? line : line.reverse());
    }
    Collections.shuffle(parts, random);
    return FACTORY.buildGeometry(parts);
  }

  public List<Geometry> features(Feature feature, Layout layout, int count) {
    List<Coordinate> centres =
        IntStream.range(0, 25).mapToObj(i -> new Coordinate(anywhere(), anywhere())).toList();
    return IntStream.range(0, count)
        .mapToObj(i -> feature(feature, spot(layout, centres)))
        .toList();
  }

  private Coordinate spot(Layout layout, List<Coordinate> centres) {
    Coordinate centre = centres.get(random.nextInt(centres.size()));
    double street = BLOCK * Math.rint(anywhere() / BLOCK) + 8 * random.nextGaussian();
    return switch (layout) {
      case EVEN -> new Coordinate(anywhere(), anywhere());
      case CLUSTERED ->
          new Coordinate(
              centre.x + 300 * random.nextGaussian(), centre.y + 300 * random.nextGaussian());
      case ALONG_STREETS ->
          random.nextBoolean()
              ? new Coordinate(street, anywhere())
              : new Coordinate(anywhere(), street);
    };
  }

  private Geometry feature(Feature feature, Coordinate at) {
    double angle = random.nextDouble(Math.PI);
    double size = random.nextDouble(5, 15);
    double dx = size * Math.cos(angle);
    double dy = size * Math.sin(angle);
    Coordinate first = new Coordinate(at.x + dx, at.y + dy);
    return switch (feature) {
      case POINT -> FACTORY.createPoint(at);
      case HOUSE ->
          FACTORY.createPolygon(
              new Coordinate[] {
                first,
                new Coordinate(at.x - dy, at.y + dx),
                new Coordinate(at.x - dx, at.y - dy),
                new Coordinate(at.x + dy, at.y - dx),
                first
              });
      case LANE ->
          FACTORY.createLineString(
              new Coordinate[] {
                new Coordinate(at.x - 3 * dx, at.y - 3 * dy),
                new Coordinate(at.x + 3 * dx, at.y + 3 * dy)
              });
    };
  }

  private double anywhere() {
    return random.nextDouble(-RADIUS, RADIUS);
  }

  /** Counts exactly the pairs of a route and a feature that lie within a distance. */
  public static long pairs(List<Geometry> routes, List<Geometry> features, double distance) {
    STRtree index = new STRtree();
    features.forEach(feature -> index.insert(feature.getEnvelopeInternal(), feature));
    long pairs = 0;
    for (Geometry route : routes) {
      var near = Collections.newSetFromMap(new IdentityHashMap<Object, Boolean>());
      for (int i = 0; i < route.getNumGeometries(); i++) {
        Geometry part = route.getGeometryN(i);
        Envelope reach = new Envelope(part.getEnvelopeInternal());
        reach.expandBy(distance);
        index.query(
            reach,
            feature -> {
              if (!near.contains(feature) && part.isWithinDistance((Geometry) feature, distance)) {
                near.add(feature);
              }
            });
      }
      pairs += near.size();
    }
    return pairs;
  }
}

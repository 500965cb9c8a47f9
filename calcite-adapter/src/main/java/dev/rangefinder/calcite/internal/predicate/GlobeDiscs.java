package dev.rangefinder.calcite.internal.predicate;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Draws, in longitude and latitude, the places within an arc of a point. All is in degrees. */
final class GlobeDiscs {
  /** With so many vertices to each side, the polygon has 99.8% of the disc's area. */
  private static final int STEPS = 32;

  private GlobeDiscs() {}

  /** The disc's separate parts in or near an extent, whose longitudes may run from -180 or 0. */
  static List<Geometry> around(Point centre, double arc, Envelope extent) {
    Geometry disc = arc == 0 ? centre : disc(centre, Math.toRadians(Math.min(arc, 180)));
    List<Geometry> copies = new ArrayList<>();
    for (double turn : new double[] {0, -360, 360}) {
      Geometry copy = AffineTransformation.translationInstance(turn, 0).transform(disc);
      if (turn == 0 || copy.getEnvelopeInternal().intersects(extent)) {
        copies.add(copy);
      }
    }
    Geometry all = copies.size() == 1 ? disc : OverlayNGRobust.union(copies);
    return IntStream.range(0, all.getNumGeometries()).mapToObj(all::getGeometryN).toList();
  }

  /** Each parallel crosses the disc in one piece, which round a pole is the whole parallel. */
  private static Geometry disc(Point centre, double arc) {
    double middle = Math.toRadians(centre.getY());
    // Past these latitudes the parallels are wholly inside the disc, or wholly outside.
    double north = Math.min(middle + arc, Math.PI - middle - arc);
    double south = Math.max(middle - arc, -Math.PI - middle + arc);
    List<Coordinate> side = new ArrayList<>();
    if (south > middle - arc) {
      side.add(new Coordinate(180, -91));
      side.add(new Coordinate(180, Math.toDegrees(south)));
    }
    for (int step = 0; step <= STEPS; step++) {
      double latitude = south + (north - south) * (1 - Math.cos(Math.PI * step / STEPS)) / 2;
      double rest = haversine(arc) - haversine(latitude - middle);
      double share = rest / (Math.cos(latitude) * Math.cos(middle));
      double east = 2 * Math.asin(Math.sqrt(Math.max(0, Math.min(1, share))));
      side.add(new Coordinate(Math.toDegrees(east), Math.toDegrees(latitude)));
    }
    if (north < middle + arc) {
      side.add(new Coordinate(180, Math.toDegrees(north)));
      side.add(new Coordinate(180, 91));
    }
    CoordinateList ring = new CoordinateList();
    side.forEach(at -> ring.add(new Coordinate(centre.getX() + at.x, at.y), false));
    Lists.reverse(side).forEach(at -> ring.add(new Coordinate(centre.getX() - at.x, at.y), false));
    ring.closeRing();
    return ring.size() < 4
        ? centre
        : GeometryFixer.fix(centre.getFactory().createPolygon(ring.toCoordinateArray()));
  }

  private static double haversine(double angle) {
    return Math.pow(Math.sin(angle / 2), 2);
  }
}

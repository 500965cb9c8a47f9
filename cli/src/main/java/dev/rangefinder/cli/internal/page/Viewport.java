package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;
import static dev.rangefinder.cli.internal.page.Figures.pixels;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryComponentFilter;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;

/** The part of the plane that a drawing shows, and the drawing's size in pixels. */
record Viewport(Envelope world, int width, int height) {
  /** Past this ratio of its sides, a box is stretched: x and y are unlikely to share a unit. */
  private static final double MAX_ASPECT = 25;

  /** Browsers fail on coordinates very far outside a drawing. */
  private static final double FAR = 1e6;

  private static final double PIXELS_BETWEEN_LINES = 110;

  /** Returns a view of a box, with a margin of some share of its size. */
  static Viewport around(Envelope box, double margin, int width, int height) {
    // A box without an extent, or with one that rounding would swallow, gets some.
    double size = Math.max(Math.abs(box.getMaxX()), Math.abs(box.getMaxY()));
    double least = box.getDiameter() > 1e-9 * Math.max(size, 1e-3) ? 0 : Math.max(1, 1e-6 * size);
    double perX = Math.max(least, box.getWidth()) / width;
    double perY = Math.max(least, box.getHeight()) / height;
    double common = Math.max(perX, perY);
    boolean isStretched =
        least == 0
            && box.minExtent() > 1e-9 * size
            && box.maxExtent() > MAX_ASPECT * box.minExtent();
    Envelope world = new Envelope(box.centre());
    world.expandBy(
        (0.5 + margin) * width * (isStretched ? perX : common),
        (0.5 + margin) * height * (isStretched ? perY : common));
    return new Viewport(world, width, height);
  }

  /** Returns a view of a smaller box, in which shapes keep the form that they have in this. */
  Viewport closeUp(Envelope box, double margin, int newWidth) {
    double zoom =
        Math.max(
            box.getWidth() / world.getWidth() * width / newWidth,
            box.getHeight() / world.getHeight());
    zoom = zoom > 1e-6 ? (1 + 2 * margin) * zoom : 0.05;
    Envelope part = new Envelope(box.centre());
    part.expandBy(zoom * world.getWidth() * newWidth / width / 2, zoom * world.getHeight() / 2);
    return new Viewport(part, newWidth, height);
  }

  double x(double x) {
    return clamp((x - world.getMinX()) / world.getWidth() * width);
  }

  double y(double y) {
    return clamp((world.getMaxY() - y) / world.getHeight() * height);
  }

  private static double clamp(double pixel) {
    return Math.max(-FAR, Math.min(FAR, pixel));
  }

  /** A box in pixels. */
  Envelope project(Envelope box) {
    return new Envelope(x(box.getMinX()), x(box.getMaxX()), y(box.getMinY()), y(box.getMaxY()));
  }

  /** The SVG path of a box in pixels. */
  static String rectangle(Envelope box) {
    String width = pixels(box.getWidth());
    return "M"
        + pixels(box.getMinX())
        + " "
        + pixels(box.getMinY())
        + "h"
        + width
        + "v"
        + pixels(box.getHeight())
        + "h-"
        + width
        + "z";
  }

  /**
   * The SVG path of a geometry's rings, lines and points. Vertices within half a pixel of the last
   * are left out.
   */
  String path(Geometry geometry) {
    StringBuilder path = new StringBuilder();
    geometry.apply(
        (GeometryComponentFilter)
            part -> {
              if (!part.isEmpty() && (part instanceof Point || part instanceof LineString)) {
                append(part.getCoordinates(), path);
                path.append(part instanceof Point || part instanceof LinearRing ? "z" : "");
              }
            });
    return path.toString();
  }

  private void append(Coordinate[] vertices, StringBuilder path) {
    Coordinate last = null;
    for (Coordinate vertex : vertices) {
      Coordinate next = new Coordinate(x(vertex.x), y(vertex.y));
      if (last == null || last.distance(next) >= 0.5) {
        path.append(last == null ? 'M' : ' ')
            .append(pixels(next.x))
            .append(' ')
            .append(pixels(next.y));
        last = next;
      }
    }
  }

  /** Lines at round coordinates, and their labels. */
  Element graticule() {
    Element group = tag("g.graticule");
    StringBuilder lines = new StringBuilder();
    for (BigDecimal tick : ticks(world.getMinX(), world.getMaxX(), width)) {
      double x = x(tick.doubleValue());
      lines.append("M").append(pixels(x)).append(" 0v").append(height);
      if (x < width - 50) {
        group.add(label(tick, x + 4, height - 6));
      }
    }
    for (BigDecimal tick : ticks(world.getMinY(), world.getMaxY(), height)) {
      double y = y(tick.doubleValue());
      lines.append("M0 ").append(pixels(y)).append("h").append(width);
      if (y > 20 && y < height - 20) {
        group.add(label(tick, 6, y - 4));
      }
    }
    return group.add(tag("path").with("d", lines));
  }

  private static Element label(BigDecimal value, double x, double y) {
    return tag("text", Figures.plain(value)).with("x", pixels(x)).with("y", pixels(y));
  }

  private static List<BigDecimal> ticks(double low, double high, int length) {
    List<BigDecimal> ticks = new ArrayList<>();
    double rough = (high - low) * PIXELS_BETWEEN_LINES / length;
    if (rough > Math.ulp(Math.max(-low, high))) {
      BigDecimal step = Figures.roundStep(rough);
      for (long i = (long) Math.ceil(low / step.doubleValue());
          i <= high / step.doubleValue();
          i++) {
        ticks.add(step.multiply(BigDecimal.valueOf(i)));
      }
    }
    return ticks;
  }
}

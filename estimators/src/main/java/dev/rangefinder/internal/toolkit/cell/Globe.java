package dev.rangefinder.internal.toolkit.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** Lets the geometry of the plane answer for cells in longitude and latitude. All is in degrees. */
public final class Globe {
  private static final double TURN = 360;

  /** Keeps a cell at a pole from shrinking to a line. */
  private static final double LEAST_SCALE = 1e-9;

  /** A cell is cut where its parallels have shrunk by this factor, into at most so many bands. */
  private static final double BAND_SHRINKING = 2.5;

  private static final int MOST_BANDS = 4;

  private Globe() {}

  /** Copies of a cell's parts, each with its rows, over which a degree has about one length. */
  public static List<MutableCell> bands(MutableCell cell) {
    List<MutableCell> bands = new ArrayList<>(List.of(new MutableCell().copyOf(cell)));
    boolean isNorthern = cell.minY + cell.maxY > 0;
    while (bands.size() < MOST_BANDS && cell.outline == null && !cell.isPile) {
      MutableCell rest = bands.get(bands.size() - 1);
      double fromPole = (90 - (isNorthern ? rest.minY : -rest.maxY)) / BAND_SHRINKING;
      double cut = isNorthern ? 90 - fromPole : fromPole - 90;
      if (cut <= rest.minY || cut >= rest.maxY) {
        break;
      }
      MutableCell polar = new MutableCell().copyOf(rest);
      (isNorthern ? polar : rest).minY = cut;
      (isNorthern ? rest : polar).maxY = cut;
      polar.rows = cell.rows * (polar.maxY - polar.minY) / (cell.maxY - cell.minY);
      rest.rows -= polar.rows;
      bands.add(polar);
    }
    return bands;
  }

  /** Boxes that together hold every place within an arc of a box. */
  public static List<Envelope> around(Envelope box, double arc) {
    List<Envelope> boxes = new ArrayList<>();
    for (double turn : new double[] {0, -TURN, TURN}) {
      Envelope grown = grown(box, arc);
      grown.translate(turn, 0);
      boxes.add(grown);
    }
    return boxes;
  }

  private static Envelope grown(Envelope box, double arc) {
    double latitude = Math.max(Math.abs(box.getMinY()), Math.abs(box.getMaxY()));
    double east = latitude + arc >= 90 ? TURN : Math.toDegrees(Math.asin(sin(arc) / cos(latitude)));
    Envelope grown = new Envelope(box);
    grown.expandBy(east, arc);
    return grown;
  }

  /** The length that an arc has between cells that are {@link #flatten flattened}. */
  public static double chord(double arc) {
    return Math.toDegrees(2 * sin(Math.min(arc, TURN / 2) / 2));
  }

  /**
   * Moves two cells into a plane of their own. By the haversine formula, the chord between two
   * places is the hypotenuse of one side that depends on their latitudes and one that depends on
   * their longitudes. That is exact where the cells come nearest, and is continued linearly.
   *
   * @param arc of a long line, only what comes this near to the other cell need be moved
   */
  public static void flatten(MutableCell first, MutableCell second, double arc) {
    double turns = (first.minX + first.maxX - second.minX - second.maxX) / 2 / TURN;
    double shift = TURN * Math.rint(turns);
    Envelope one = first.reach();
    Envelope other = second.reach();
    other.translate(shift, 0);
    double margin = arc + error(first) + error(second);
    if (first.outline != null) {
      first.outline = first.outline.around(grown(other, margin));
    }
    if (second.outline != null) {
      Envelope near = grown(one, margin);
      near.translate(-shift, 0);
      second.outline = second.outline.around(near);
    }
    Coordinate from = nearest(one, other.centre());
    Coordinate to = nearest(other, from);
    double narrowing = Math.sqrt(Math.abs(cos(from.y) * cos(to.y)));
    double scaleX = Math.max(LEAST_SCALE, narrowing * cos((to.x - from.x) / 2));
    double scaleY = Math.max(LEAST_SCALE, cos((to.y - from.y) / 2));
    stretch(first, scaleX, -scaleX * from.x, scaleY, -scaleY * from.y);
    stretch(
        second,
        scaleX,
        narrowing * chord(to.x - from.x) - scaleX * (to.x - shift),
        scaleY,
        chord(to.y - from.y) - scaleY * to.y);
  }

  private static double error(MutableCell cell) {
    return cell.outline == null ? 0 : ShapeGap.margin(cell.outline, 0);
  }

  private static Coordinate nearest(Envelope box, Coordinate to) {
    return new Coordinate(
        Math.max(box.getMinX(), Math.min(box.getMaxX(), to.x)),
        Math.max(box.getMinY(), Math.min(box.getMaxY(), to.y)));
  }

  private static void stretch(
      MutableCell cell, double scaleX, double shiftX, double scaleY, double shiftY) {
    cell.minX = cell.minX * scaleX + shiftX;
    cell.maxX = cell.maxX * scaleX + shiftX;
    cell.minY = cell.minY * scaleY + shiftY;
    cell.maxY = cell.maxY * scaleY + shiftY;
    cell.halfWidth *= scaleX;
    cell.halfHeight *= scaleY;
    if (cell.outline != null) {
      double[][] paths = cell.outline.paths().clone();
      for (int i = 0; i < paths.length; i++) {
        double[] path = paths[i];
        paths[i] = new double[path.length];
        Arrays.setAll(
            paths[i], k -> k % 2 == 0 ? path[k] * scaleX + shiftX : path[k] * scaleY + shiftY);
      }
      cell.outline = new Outline(paths, cell.outline.dimension(), cell.outline.error());
    }
  }

  private static double sin(double degrees) {
    return Math.sin(Math.toRadians(degrees));
  }

  private static double cos(double degrees) {
    return Math.cos(Math.toRadians(degrees));
  }
}

package dev.rangefinder.internal.toolkit.space;

import dev.rangefinder.synopsis.Cell;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;

/**
 * The two dimensions of a space that are one place's x and y.
 *
 * @param space the space
 * @param x the dimension for x
 * @param y the dimension for y
 */
public record Plane(Space space, int x, int y) {
  /** Returns the rectangle that a box of the space covers in this plane. */
  public Box project(Box box) {
    return new Box(new double[] {box.low(x), box.low(y)}, new double[] {box.high(x), box.high(y)});
  }

  /**
   * Returns where the rows lie that are spread evenly over a rectangle, or nothing if none of them
   * has this place.
   */
  public Optional<Cell> cell(Box rectangle, double rows) {
    Dimension across = space.dimension(x);
    Dimension along = space.dimension(y);
    double present = rows * presentShare(across, rectangle, 0) * presentShare(along, rectangle, 1);
    return present > 0
        ? Optional.of(
            new Cell(envelope(rectangle), present, space.meanExtent(x), space.meanExtent(y)))
        : Optional.empty();
  }

  /** Returns a rectangle in the place's own coordinates. */
  public Envelope envelope(Box rectangle) {
    Dimension across = space.dimension(x);
    Dimension along = space.dimension(y);
    return new Envelope(
        across.positionAt(rectangle.low(0)), across.positionAt(rectangle.high(0)),
        along.positionAt(rectangle.low(1)), along.positionAt(rectangle.high(1)));
  }

  private static double presentShare(Dimension dimension, Box rectangle, int side) {
    double missing =
        Math.min(rectangle.high(side), dimension.nullEnd()) - Math.max(rectangle.low(side), 0);
    return missing > 0 ? 1 - missing / rectangle.width(side) : 1;
  }
}

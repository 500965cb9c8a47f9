package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.region.Geometries;
import java.io.Serializable;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * What a column's geometries are like inside their boxes, for kinds that know only the boxes. The
 * fields are those of a {@link MutableCell}.
 */
public record TypicalShape(int dimension, double fill, double girth) implements Serializable {
  /** Solid rectangles. */
  public static final TypicalShape BOX = new TypicalShape(2, 1, 1);

  /** Shares are stored in a byte each; a girth may pass 1, where a row has several parts. */
  private static final int STEPS = 100;

  /** Returns the mean shape of those geometries that are more than a point. */
  public static TypicalShape of(List<Geometry> sample) {
    List<MutableCell> shapes =
        sample.stream()
            .filter(Geometries::isLocated)
            .map(TypicalShape::measure)
            .filter(shape -> Double.isFinite(shape.fill + shape.girth))
            .filter(shape -> shape.halfWidth + shape.halfHeight > 0)
            .toList();
    return new TypicalShape(
        (int) Math.round(shapes.stream().mapToInt(shape -> shape.dimension).average().orElse(2)),
        rounded(shapes.stream().mapToDouble(shape -> shape.fill).average().orElse(1)),
        rounded(shapes.stream().mapToDouble(shape -> shape.girth).average().orElse(1)));
  }

  private static MutableCell measure(Geometry geometry) {
    Envelope box = Geometries.clamp(geometry.getEnvelopeInternal());
    MutableCell shape = new MutableCell();
    shape.halfWidth = box.getWidth() / 2;
    shape.halfHeight = box.getHeight() / 2;
    shape.dimension = geometry.getDimension();
    shape.withShape(geometry.getArea(), Paths.hullPerimeter(geometry));
    // An upright line fills its flat box, which says nothing of the others.
    shape.fill = shape.dimension == 2 ? shape.fill : 0;
    return shape;
  }

  private static double rounded(double share) {
    return Math.min(2 * STEPS, Math.rint(share * STEPS)) / STEPS;
  }

  /** Gives this shape to a cell of solid rectangles, unless they are flat or points. */
  MutableCell applyTo(MutableCell boxes) {
    if (boxes.dimension == 2) {
      boxes.dimension = dimension;
      boxes.fill = fill;
      boxes.girth = girth;
    }
    return boxes;
  }

  /** Appends the stored form. */
  public void write(ByteWriter out) {
    out.writeUnsigned(dimension);
    out.writeUnsigned(Math.round(fill * STEPS)).writeUnsigned(Math.round(girth * STEPS));
  }

  /** Reads what {@link #write} wrote. */
  public static TypicalShape read(ByteReader in) {
    return new TypicalShape(
        in.readIndex(3),
        (double) in.readIndex(STEPS + 1) / STEPS,
        (double) in.readIndex(2 * STEPS + 1) / STEPS);
  }
}

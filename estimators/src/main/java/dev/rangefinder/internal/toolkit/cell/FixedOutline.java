package dev.rangefinder.internal.toolkit.cell;

import org.locationtech.jts.geom.Envelope;

/**
 * Any shape. A row meets it when the row's centre is within some reach of it, so the share of a
 * cell is an area, which is found by quartering the cell where the border runs through it.
 *
 * <p>The reach makes the area right on average: two convex shapes come within d of each other over
 * an area of A1 + A2 + P1 P2 / 2 pi + d (P1 + P2) + pi d^2, by the kinematic formula of integral
 * geometry.
 */
final class FixedOutline implements FixedShape {
  /** How often a cell of one row is quartered; one more for each factor of 8 in its rows. */
  private static final int LEAST_DEPTH = 1;

  private static final int GREATEST_DEPTH = 5;

  private final Outline outline;
  private final double thickness;
  private final double[] direction = new double[2];

  // The reach for the cell in hand: the distance, plus an ellipse with these half-axes.
  private double distance;
  private double reachX;
  private double reachY;
  private double sign;
  private double greatestArea;

  FixedOutline(Outline outline) {
    this.outline = outline;
    this.thickness = outline.area() > 0 ? 2 * outline.area() / outline.perimeter() : 0;
  }

  @Override
  public Envelope envelope() {
    return outline.envelope();
  }

  @Override
  public int dimension() {
    return outline.dimension() == 2 && outline.perimeter() == 0 ? 0 : outline.dimension();
  }

  @Override
  public double near(MutableCell rows, double within) {
    if (rows.outline != null) {
      return nearOutline(rows.outline, within);
    } else if (rows.isPile && rows.dimension == 2 && rows.fill == 1) {
      // The formula averages over all turns, which one upright rectangle does not take.
      return nearOutline(Outline.ofMiddleRow(rows), within);
    }
    double own = outline.perimeter();
    double added = rows.area() + rows.perimeter() * (own / (2 * Math.PI) + within);
    // The growth g of the reach that adds this area solves pi g^2 + border g = added.
    double border = own + 2 * Math.PI * within;
    double growth =
        added > 0 ? 2 * added / (border + Math.sqrt(border * border + 4 * Math.PI * added)) : 0;
    return share(rows, within, growth, 1);
  }

  @Override
  public double holding(MutableCell rows) {
    if (rows.outline != null) {
      return holds(outline, rows.outline);
    }
    return share(rows, 0, rows.perimeter() / (2 * Math.PI), -1);
  }

  @Override
  public double heldBy(MutableCell rows) {
    if (rows.outline != null) {
      return holds(rows.outline, outline);
    }
    Envelope box = envelope();
    double scale = Math.sqrt(rows.fill);
    double x = scale * rows.halfWidth;
    double y = scale * rows.halfHeight;
    return IntervalOverlap.share(rows.minX, rows.maxX, box.getMaxX() - x, box.getMinX() + x)
        * IntervalOverlap.share(rows.minY, rows.maxY, box.getMaxY() - y, box.getMinY() + y);
  }

  @Override
  public Verdict judge(double minX, double minY, double maxX, double maxY, double within) {
    Envelope box = envelope();
    if (minX > box.getMaxX() + within
        || maxX < box.getMinX() - within
        || minY > box.getMaxY() + within
        || maxY < box.getMinY() - within) {
      return Verdict.NONE;
    }
    double radius = length(maxX - minX, maxY - minY) / 2;
    double gap = outline.signedDistance((minX + maxX) / 2, (minY + maxY) / 2, direction) - within;
    return gap > radius ? Verdict.NONE : gap < -radius ? Verdict.ALL : Verdict.SOME;
  }

  /** Both shapes are known, up to their errors, over which the answer fades from yes to no. */
  private double nearOutline(Outline other, double within) {
    double error = blur(outline, other);
    if (envelope().distance(other.envelope()) > within + error) {
      return 0;
    }
    Outline own = outline.around(other, within + error);
    Outline theirs = other.around(own, within + error);
    if (own.envelope().distance(theirs.envelope()) > within + error) {
      return 0;
    }
    // Only the gaps over which the answer fades need to be measured.
    double gap = own.leastVertexDistance(theirs, within - error, Math.nextUp(within + error));
    gap = theirs.leastVertexDistance(own, within - error, gap);
    if (gap > within - error && own.crosses(theirs)) {
      // Lines that cross near an end may not cross in truth, but as many that just miss do.
      gap = -Math.abs(gap);
    }
    return ramp(within - gap, 2 * error);
  }

  private static double holds(Outline outer, Outline inner) {
    double error = blur(outer, inner);
    double gap = outer.vertexDistances(inner)[1];
    return gap < -error && outer.crosses(inner) ? 0 : ramp(-gap, 2 * error);
  }

  private static double blur(Outline a, Outline b) {
    return length(a.error(), b.error()) / 2;
  }

  /**
   * The share of a cell's centres within the distance, moved outward or inward by a mean growth.
   */
  private double share(MutableCell rows, double within, double growth, double outward) {
    double meanRadius = ellipseRadius(rows.halfWidth, rows.halfHeight);
    distance = within;
    sign = outward;
    reachX = growth > 0 ? growth * rows.halfWidth / meanRadius : 0;
    reachY = growth > 0 ? growth * rows.halfHeight / meanRadius : 0;
    double reach = within + (outward > 0 ? growth : 0);
    greatestArea =
        outline.area()
            + reach
                * (Math.max(outline.perimeter(), 2 * outline.length())
                    + Math.PI * reach * outline.paths().length);
    // Only the part of the cell near the shape is quartered, so a small shape is seen finely.
    Envelope box = envelope();
    double marginX = within + outward * reachX;
    double marginY = within + outward * reachY;
    double minX = Math.max(rows.minX, box.getMinX() - marginX);
    double maxX = Math.min(rows.maxX, box.getMaxX() + marginX);
    double minY = Math.max(rows.minY, box.getMinY() - marginY);
    double maxY = Math.min(rows.maxY, box.getMaxY() + marginY);
    double part =
        IntervalOverlap.share(rows.minX, rows.maxX, minX, maxX)
            * IntervalOverlap.share(rows.minY, rows.maxY, minY, maxY);
    if (part == 0) {
      return 0;
    }
    int depth = LEAST_DEPTH + Math.getExponent(Math.max(1, rows.rows)) / 3;
    if (Math.max(maxX - minX, maxY - minY) > (box.getDiameter() + 2 * reach) / 4) {
      depth++;
    }
    return part
        * share(
            (minX + maxX) / 2,
            (minY + maxY) / 2,
            maxX - minX,
            maxY - minY,
            Math.min(depth, GREATEST_DEPTH));
  }

  private double share(double x, double y, double width, double height, int depth) {
    double gap = outline.signedDistance(x, y, direction);
    double reach = distance + sign * length(reachX * direction[0], reachY * direction[1]);
    double radius = length(width, height) / 2;
    double slack = radius + Math.abs(reachX - reachY);
    if (gap - reach > slack) {
      return 0;
    } else if (gap - reach <= -slack) {
      return 1;
    } else if (depth > 0 && radius > 0) {
      double sum = 0;
      for (int quarter = 0; quarter < 4; quarter++) {
        sum +=
            share(
                x + (quarter % 2 - 0.5) * width / 2,
                y + (quarter < 2 ? -0.5 : 0.5) * height / 2,
                width / 2,
                height / 2,
                depth - 1);
      }
      return sum / 4;
    }
    // Here the shape is taken as a straight band, whose far side matters only if it is thin.
    double across = length(width * direction[0], height * direction[1]);
    double farSide = -Math.max(thickness, -2 * gap) - reach;
    double share =
        Math.max(0, ramp(reach - gap, across) - (across > 0 ? ramp(farSide - gap, across) : 0));
    return width * height > 0 ? Math.min(share, greatestArea / (width * height)) : share;
  }

  /** Rises from 0 to 1 over a width centred on 0. */
  private static double ramp(double x, double width) {
    return x >= width / 2 ? 1 : x <= -width / 2 ? 0 : 0.5 + x / width;
  }

  /** An ellipse's perimeter over 2 pi, by Ramanujan's approximation. */
  private static double ellipseRadius(double a, double b) {
    return (3 * (a + b) - Math.sqrt((3 * a + b) * (a + 3 * b))) / 2;
  }

  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }
}

package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.CellShape;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * One cell, unpacked: rows of one size and shape whose centres are spread evenly over a box. It is
 * mutable so that loops over thousands of cells allocate nothing.
 */
public final class MutableCell {
  /** Packing moves the sides of a cell or of its rows by less than this share of their length. */
  static final double PACKING_ERROR = 1.0 / 64;

  public double minX;
  public double minY;
  public double maxX;
  public double maxY;
  public double rows;
  public double halfWidth;
  public double halfHeight;

  /** The share of its bounding box that a row's area fills. */
  public double fill;

  /** The perimeter of a row's convex hull (summed over its parts) over that of its box. */
  public double girth;

  /** 0 for points, 1 for lines and 2 for polygons. */
  public int dimension;

  /** Whether all the rows lie at one spot, somewhere in the box. */
  public boolean isPile;

  /** The rows' shape, if it is known. */
  public @Nullable Outline outline;

  /** Makes this the same as another cell. */
  public MutableCell copyOf(MutableCell other) {
    minX = other.minX;
    minY = other.minY;
    maxX = other.maxX;
    maxY = other.maxY;
    rows = other.rows;
    halfWidth = other.halfWidth;
    halfHeight = other.halfHeight;
    fill = other.fill;
    girth = other.girth;
    dimension = other.dimension;
    isPile = other.isPile;
    outline = other.outline;
    return this;
  }

  /** Makes this a cell of solid rectangles. */
  public MutableCell copyOf(Cell cell) {
    Envelope centres = Geometries.clamp(cell.centres());
    minX = centres.getMinX();
    minY = centres.getMinY();
    maxX = centres.getMaxX();
    maxY = centres.getMaxY();
    rows = cell.rows();
    halfWidth = Geometries.clamp(cell.width() / 2);
    halfHeight = Geometries.clamp(cell.height() / 2);
    dimension = (halfWidth > 0 ? 1 : 0) + (halfHeight > 0 ? 1 : 0);
    isPile = false;
    return asBoxes();
  }

  /** Replaces each row by its bounding box. */
  public MutableCell asBoxes() {
    fill = 1;
    girth = 1;
    dimension = holdsPoints() ? 0 : Math.max(dimension, halfWidth * halfHeight > 0 ? 2 : 1);
    outline = null;
    return this;
  }

  /** Swaps x and y, in a cell without an outline. */
  public MutableCell transpose() {
    double low = minX;
    double high = maxX;
    double half = halfWidth;
    minX = minY;
    maxX = maxY;
    halfWidth = halfHeight;
    minY = low;
    maxY = high;
    halfHeight = half;
    return this;
  }

  /** Whether the rows are single points. */
  public boolean holdsPoints() {
    return dimension == 0 && halfWidth + halfHeight == 0;
  }

  /** Replaces each row by the middle of its box. */
  void asCentres() {
    double error = outline == null ? 0 : outline.error() / 2;
    minX -= error;
    minY -= error;
    maxX += error;
    maxY += error;
    halfWidth = 0;
    halfHeight = 0;
    dimension = 0;
    asBoxes();
  }

  /**
   * Moves a lone point, a pile or an outline onto round coordinates, if it plainly has such. A
   * query's border that runs along them then counts it rightly.
   */
  MutableCell snapped() {
    if (outline != null) {
      outline = outline.snapped();
      return this;
    }
    double x =
        holdsPoints() && (isPile || rows == 1) ? RoundNumbers.between(minX, maxX) : Double.NaN;
    double y = Double.isNaN(x) ? x : RoundNumbers.between(minY, maxY);
    if (!Double.isNaN(y)) {
      minX = x;
      maxX = x;
      minY = y;
      maxY = y;
    }
    return this;
  }

  /** Replaces each row by its buffer. */
  MutableCell grow(double buffer) {
    double area = Math.max(0, area() + buffer * (perimeter() + Math.PI * buffer));
    double perimeter = Math.max(0, perimeter() + 2 * Math.PI * buffer);
    halfWidth = Math.max(0, halfWidth + buffer);
    halfHeight = Math.max(0, halfHeight + buffer);
    dimension = 2;
    outline = null;
    return withShape(area, perimeter);
  }

  /** Sets the fill and the girth from a row's area and perimeter. */
  public MutableCell withShape(double area, double perimeter) {
    fill = halfWidth * halfHeight > 0 ? Math.min(1, area / (4 * halfWidth * halfHeight)) : 1;
    girth = halfWidth + halfHeight > 0 ? perimeter / (4 * (halfWidth + halfHeight)) : 1;
    return this;
  }

  /** Whether any row may have a point in a box, though packing has rounded its size. */
  public boolean reaches(Envelope box) {
    double x = (1 + PACKING_ERROR) * halfWidth;
    double y = (1 + PACKING_ERROR) * halfHeight;
    return minX - x <= box.getMaxX()
        && maxX + x >= box.getMinX()
        && minY - y <= box.getMaxY()
        && maxY + y >= box.getMinY();
  }

  /** A row's mean area. */
  public double area() {
    return 4 * halfWidth * halfHeight * fill;
  }

  /** The mean perimeter of a row's convex hull. */
  public double perimeter() {
    return 4 * (halfWidth + halfHeight) * girth;
  }

  /** The box that holds all of every row. */
  public Envelope reach() {
    return new Envelope(minX - halfWidth, maxX + halfWidth, minY - halfHeight, maxY + halfHeight);
  }

  /** Takes over all of a listed shape but its outline. */
  MutableCell withShape(CellShape shape) {
    dimension = shape.dimension();
    fill = shape.fill();
    girth = shape.girth();
    isPile = shape.isPile();
    return this;
  }

  /** The rows' shape, as the public interface describes it. */
  CellShape toShape() {
    return new CellShape(
        dimension,
        fill,
        girth,
        isPile,
        outline == null ? null : outline.toGeometry(),
        outline == null ? 0 : outline.error());
  }

  /** The cell, as the public interface describes it. */
  public Cell toCell() {
    return new Cell(new Envelope(minX, maxX, minY, maxY), rows, 2 * halfWidth, 2 * halfHeight);
  }
}

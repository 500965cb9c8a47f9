package dev.rangefinder.synopsis;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * What the rows of one {@link Cell} are like inside their bounding boxes.
 *
 * @param dimension 0 for points, 1 for lines and 2 for polygons
 * @param fill the share of its box that a row's area fills
 * @param girth the perimeter of a row's convex hull, summed over its parts, over that of its box
 * @param isPile whether all the rows lie at one spot, somewhere in the cell
 * @param outline a thinned geometry that stands for every row of the cell, if there is one
 * @param outlineError about how far the true geometries may be from the outline
 */
public record CellShape(
    int dimension,
    double fill,
    double girth,
    boolean isPile,
    @Nullable Geometry outline,
    double outlineError) {
  /** Refuses measures that no geometry has. */
  public CellShape {
    checkArgument(dimension >= 0 && dimension <= 2, "a dimension is 0, 1 or 2, not %s", dimension);
    checkArgument(
        fill >= 0 && girth >= 0 && outlineError >= 0,
        "a shape's measures cannot be negative or NaN");
  }
}

package dev.rangefinder.internal.toolkit.cell;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.rangefinder.synopsis.CellShape;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.math.Vector2D;

/**
 * A change of coordinate system.
 *
 * @param earlier what is done to the geometries before it
 * @param projection equals any other that does the same, and may throw outside its domain
 */
public record Reprojection(Transform earlier, UnaryOperator<Geometry> projection) {
  /** A table is seldom asked about in more systems. */
  private static final int KEPT_FOR_A_PLACE = 4;

  /** The least step over which a projection's slope is taken, relative to the coordinates. */
  private static final double LEAST_STEP = 1e-7;

  private static final GeometryFactory FACTORY = new GeometryFactory();

  private static final LoadingCache<Cells, Cache<Reprojection, Cells>> PROJECTED =
      CacheBuilder.newBuilder()
          .weakKeys()
          .build(
              CacheLoader.from(
                  () -> CacheBuilder.newBuilder().maximumSize(KEPT_FOR_A_PLACE).build()));

  /** The same cells at the same indexes, in the new system. Those outside its domain are empty. */
  Cells applyTo(Cells cells) {
    Cells before = earlier.reprojected(cells);
    return PROJECTED.getUnchecked(cells).asMap().computeIfAbsent(this, any -> projectAll(before));
  }

  private Cells projectAll(Cells cells) {
    Cells.Builder projected = new Cells.Builder();
    MutableCell latest = new MutableCell();
    for (int index = 0; index < cells.size(); index++) {
      MutableCell cell = earlier.applyTo(cells.get(index, new MutableCell()));
      try {
        Optional<PackedOutline> outline = cell.rows > 0 ? project(cell) : Optional.empty();
        projected.append(cell.rows > 0 ? latest.copyOf(cell) : emptied(latest));
        outline.ifPresent(projected::outlineLast);
      } catch (RuntimeException outsideDomain) {
        projected.append(emptied(latest));
      }
    }
    return projected.build();
  }

  /** A cell without rows stays by its neighbour, whose coordinates are packed with its own. */
  private static MutableCell emptied(MutableCell neighbour) {
    neighbour.rows = 0;
    return neighbour;
  }

  /** Moves a cell by the projection's slope at its middle, and its outline vertex by vertex. */
  private Optional<PackedOutline> project(MutableCell cell) {
    Coordinate middle = cell.reach().centre();
    double step = LEAST_STEP * (1 + Math.abs(middle.x) + Math.abs(middle.y));
    Coordinate centre = project(middle.x, middle.y);
    // Stepping towards the origin stays clear of the poles and the antimeridian.
    Vector2D east =
        new Vector2D(centre, project(middle.x - Math.copySign(step, middle.x), middle.y))
            .divide(step);
    Vector2D north =
        new Vector2D(centre, project(middle.x, middle.y - Math.copySign(step, middle.y)))
            .divide(step);
    double growth = Math.abs(east.getX() * north.getY() - east.getY() * north.getX());
    checkArgument(growth > 0 && Double.isFinite(growth));

    double width = cell.maxX - cell.minX;
    double height = cell.maxY - cell.minY;
    Vector2D sides = spread(east.multiply(width), north.multiply(height));
    // A slanted cell becomes an upright one that is as dense.
    double slanted = width * height * growth;
    sides = sides.multiply(slanted > 0 ? Math.sqrt(slanted / (sides.getX() * sides.getY())) : 1);
    cell.minX = centre.x - sides.getX() / 2;
    cell.maxX = centre.x + sides.getX() / 2;
    cell.minY = centre.y - sides.getY() / 2;
    cell.maxY = centre.y + sides.getY() / 2;

    double area = cell.area() * growth;
    Vector2D halves = spread(east.multiply(cell.halfWidth), north.multiply(cell.halfHeight));
    cell.halfWidth = halves.getX();
    cell.halfHeight = halves.getY();
    cell.withShape(area, cell.perimeter());
    if (cell.outline == null) {
      return Optional.empty();
    }
    Geometry outline = projection.apply(cell.outline.toGeometry());
    double error = cell.outline.error() * Math.sqrt(growth);
    Envelope box = outline.getEnvelopeInternal();
    checkArgument(Double.isFinite(box.getArea()));
    cell.halfWidth = Math.abs(box.centre().x - centre.x) + box.getWidth() / 2;
    cell.halfHeight = Math.abs(box.centre().y - centre.y) + box.getHeight() / 2;
    cell.withShape(area, cell.perimeter());
    return PackedOutline.of(new CellShape(cell.dimension, 1, 1, false, outline, error));
  }

  private Coordinate project(double x, double y) {
    return projection.apply(FACTORY.createPoint(new Coordinate(x, y))).getCoordinate();
  }

  /** The sides of the upright box with the same variances as a parallelogram. */
  private static Vector2D spread(Vector2D one, Vector2D other) {
    return new Vector2D(Math.hypot(one.getX(), other.getX()), Math.hypot(one.getY(), other.getY()));
  }
}

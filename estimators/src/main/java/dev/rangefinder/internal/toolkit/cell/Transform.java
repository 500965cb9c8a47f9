package dev.rangefinder.internal.toolkit.cell;

import com.google.common.collect.ImmutableList;
import dev.rangefinder.internal.toolkit.region.Geometries;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * What a query does to each row's geometry before it tests it, in order.
 *
 * @param reprojection what comes before the stages, if they are in another coordinate system
 */
public record Transform(@Nullable Reprojection reprojection, List<Stage> stages) {
  /** Leaves a geometry as it is. */
  public static final Transform NONE = new Transform(null, List.of());

  /** Then takes the buffer, which shrinks a polygon if the radius is negative. */
  public Transform buffer(double radius) {
    double sum = finalBuffer() + radius;
    return radius >= 0 && finalBuffer() > 0
        ? withoutFinalBuffer().then(Action.BUFFER, sum, sum)
        : then(Action.BUFFER, radius, radius);
  }

  /** Then takes the bounding box, and moves its sides outward. */
  public Transform expand(double x, double y) {
    return then(Action.EXPAND, x, y);
  }

  /** Then takes the centroid, for which the middle of the box stands. */
  public Transform centroid() {
    return then(Action.CENTROID, 0, 0);
  }

  /** Then drops every geometry that is not a point. */
  public Transform onlyPoints() {
    return then(Action.ONLY_POINTS, 0, 0);
  }

  /** Then changes the coordinate system. */
  public Transform project(UnaryOperator<Geometry> projection) {
    return new Transform(new Reprojection(this, projection), List.of());
  }

  /** Lastly reads the result as longitude and latitude, so that a distance is in degrees of arc. */
  public Transform onGlobe() {
    return then(Action.ON_GLOBE, 0, 0);
  }

  /** Whether the results and their distances are in the plane of the geometries themselves. */
  public boolean keepsPlane() {
    return reprojection == null && !has(Action.ON_GLOBE);
  }

  /** The cells to which {@link #applyTo} is to be applied. */
  public Cells reprojected(Cells cells) {
    return reprojection == null ? cells : reprojection.applyTo(cells);
  }

  private Transform then(Action action, double x, double y) {
    Stage stage = new Stage(action, Geometries.clamp(x), Geometries.clamp(y));
    return new Transform(
        reprojection, ImmutableList.<Stage>builder().addAll(stages).add(stage).build());
  }

  /** The radius of the last stage, if that is a buffer that grows; else 0. */
  public double finalBuffer() {
    Stage last = stages.isEmpty() ? null : stages.get(stages.size() - 1);
    return last != null && last.action == Action.BUFFER ? Math.max(0, last.x) : 0;
  }

  /** The stages before the {@link #finalBuffer}. */
  public Transform withoutFinalBuffer() {
    return finalBuffer() > 0
        ? new Transform(reprojection, stages.subList(0, stages.size() - 1))
        : this;
  }

  /** How far the result's box may reach beyond the geometry's, along x or along y. */
  public double growth(boolean isX) {
    return stages.stream().mapToDouble(stage -> Math.max(0, isX ? stage.x : stage.y)).sum();
  }

  /** Whether some stage takes an action. */
  public boolean has(Action action) {
    return stages.stream().anyMatch(stage -> stage.action == action)
        || (reprojection != null && reprojection.earlier().has(action));
  }

  /** Whether a result may be EMPTY though its geometry is not. */
  public boolean mayErase() {
    return stages.stream().anyMatch(Stage::mayErase)
        || (reprojection != null && reprojection.earlier().mayErase());
  }

  /** Whether the result for one geometry plainly covers that of another transform. */
  public boolean covers(Transform other) {
    return equals(other)
        || (!mayErase()
            && growth(true) >= other.growth(true)
            && growth(false) >= other.growth(false)
            && (other.has(Action.CENTROID)
                || (!has(Action.CENTROID) && (has(Action.EXPAND) || !other.has(Action.EXPAND)))));
  }

  /** Whether all the results are points, given whether all the geometries are. */
  public boolean givesPoints(boolean takesPoints) {
    boolean arePoints =
        reprojection == null ? takesPoints : reprojection.earlier().givesPoints(takesPoints);
    for (Stage stage : stages) {
      arePoints =
          switch (stage.action) {
            case CENTROID, ONLY_POINTS -> true;
            case EXPAND -> arePoints && stage.x == 0 && stage.y == 0;
            case BUFFER -> false;
            case ON_GLOBE -> arePoints;
          };
    }
    return arePoints;
  }

  /** Replaces a cell's rows by their results. If those are EMPTY, it is left with no rows. */
  public MutableCell applyTo(MutableCell cell) {
    for (Stage stage : stages) {
      if (!stage.applyTo(cell)) {
        cell.rows = 0;
        break;
      }
    }
    return cell;
  }

  /** The sizes of joins are stored under a hash of this text, so it must stay as it is. */
  @Override
  public String toString() {
    return "Transform["
        + (reprojection == null ? "" : reprojection + ", ")
        + "stages="
        + stages
        + "]";
  }

  /** What a stage does. */
  public enum Action {
    BUFFER,
    EXPAND,
    CENTROID,
    ONLY_POINTS,
    ON_GLOBE
  }

  /** One action, which moves a geometry's sides outward by {@code x} and {@code y}. */
  public record Stage(Action action, double x, double y) {
    private boolean mayErase() {
      return action == Action.BUFFER ? x <= 0 : action == Action.ONLY_POINTS || x < 0 || y < 0;
    }

    /** Returns whether anything is left of the rows. */
    private boolean applyTo(MutableCell cell) {
      return switch (action) {
        case BUFFER -> buffer(cell);
        case EXPAND -> {
          boolean isLeft = moveSides(cell);
          cell.dimension = 0;
          cell.asBoxes();
          yield isLeft;
        }
        case CENTROID -> {
          cell.asCentres();
          yield true;
        }
        case ONLY_POINTS -> cell.holdsPoints();
        case ON_GLOBE -> true;
      };
    }

    private boolean buffer(MutableCell cell) {
      if (x > 0) {
        cell.grow(x);
        return true;
      }
      // No convex polygon holds a disc of a greater radius than twice its area over its perimeter.
      return cell.dimension == 2
          && (x == 0 || (2 * cell.area() + x * cell.perimeter() > 0 && moveSides(cell)));
    }

    private boolean moveSides(MutableCell cell) {
      cell.halfWidth += x;
      cell.halfHeight += y;
      cell.outline = null;
      return cell.halfWidth >= 0 && cell.halfHeight >= 0;
    }
  }
}

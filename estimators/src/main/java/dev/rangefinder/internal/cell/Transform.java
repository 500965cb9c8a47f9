package dev.rangefinder.internal.cell;

import com.google.common.collect.ImmutableList;
import dev.rangefinder.internal.region.Geometries;
import java.util.List;

/** What a query does to each row's geometry before it tests it, in order. */
public record Transform(List<Stage> stages) {
  /** Leaves a geometry as it is. */
  public static final Transform NONE = new Transform(List.of());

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

  private Transform then(Action action, double x, double y) {
    Stage stage = new Stage(action, Geometries.clamp(x), Geometries.clamp(y));
    return new Transform(ImmutableList.<Stage>builder().addAll(stages).add(stage).build());
  }

  /** The radius of the last stage, if that is a buffer that grows; else 0. */
  public double finalBuffer() {
    Stage last = stages.isEmpty() ? null : stages.get(stages.size() - 1);
    return last != null && last.action == Action.BUFFER ? Math.max(0, last.x) : 0;
  }

  /** The stages before the {@link #finalBuffer}. */
  public Transform withoutFinalBuffer() {
    return finalBuffer() > 0 ? new Transform(stages.subList(0, stages.size() - 1)) : this;
  }

  /** How far the result's box may reach beyond the geometry's, along x or along y. */
  public double growth(boolean isX) {
    return stages.stream().mapToDouble(stage -> Math.max(0, isX ? stage.x : stage.y)).sum();
  }

  /** Whether some stage takes an action. */
  public boolean has(Action action) {
    return stages.stream().anyMatch(stage -> stage.action == action);
  }

  /** Whether a result may be EMPTY though its geometry is not. */
  public boolean mayErase() {
    return stages.stream().anyMatch(Stage::mayErase);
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
    boolean arePoints = takesPoints;
    for (Stage stage : stages) {
      arePoints =
          switch (stage.action) {
            case CENTROID, ONLY_POINTS -> true;
            case EXPAND -> arePoints && stage.x == 0 && stage.y == 0;
            case BUFFER -> false;
          };
    }
    return arePoints;
  }

  /** Replaces a cell's rows by their results. If those are EMPTY, it is left with no rows. */
  public Patch applyTo(Patch cell) {
    for (Stage stage : stages) {
      if (!stage.applyTo(cell)) {
        cell.rows = 0;
        break;
      }
    }
    return cell;
  }

  /** What a stage does. */
  public enum Action {
    BUFFER,
    EXPAND,
    CENTROID,
    ONLY_POINTS
  }

  /** One action, which moves a geometry's sides outward by {@code x} and {@code y}. */
  public record Stage(Action action, double x, double y) {
    private boolean mayErase() {
      return action == Action.BUFFER ? x <= 0 : action == Action.ONLY_POINTS || x < 0 || y < 0;
    }

    /** Returns whether anything is left of the rows. */
    private boolean applyTo(Patch cell) {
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
      };
    }

    private boolean buffer(Patch cell) {
      if (x > 0) {
        cell.grow(x);
        return true;
      }
      // No convex polygon holds a disc of a greater radius than twice its area over its perimeter.
      return cell.dimension == 2
          && (x == 0 || (2 * cell.area() + x * cell.perimeter() > 0 && moveSides(cell)));
    }

    private boolean moveSides(Patch cell) {
      cell.halfWidth += x;
      cell.halfHeight += y;
      cell.outline = null;
      return cell.halfWidth >= 0 && cell.halfHeight >= 0;
    }
  }
}

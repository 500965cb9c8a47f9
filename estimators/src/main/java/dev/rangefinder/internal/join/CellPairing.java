package dev.rangefinder.internal.join;

import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.Globe;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.cell.Transform;
import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.region.SpatialRelation;
import java.util.Comparator;

/**
 * A spatial condition between the cells of two places, whatever the filters on their tables.
 *
 * @param isOpen as for a {@link JoinGraph.Spatial}
 * @param isSelf whether both sides are the same rows, each of which then meets itself
 */
record CellPairing(
    Side from, SpatialRelation relation, double distance, boolean isOpen, Side to, boolean isSelf) {
  /** Moves buffers into the distance wherever that says the same. */
  static CellPairing of(Side from, JoinGraph.Spatial edge, Side to) {
    SpatialRelation relation = edge.relation();
    boolean isSelf = from.cells.equals(to.cells);
    if (relation == SpatialRelation.ENVELOPES_INTERSECT) {
      return new CellPairing(from.boxed(), relation, 0, false, to.boxed(), isSelf);
    }
    boolean meansNear =
        relation == SpatialRelation.INTERSECTS
            || (relation == SpatialRelation.WITHIN && from.isPoints())
            || (relation == SpatialRelation.CONTAINS && to.isPoints());
    if (!meansNear) {
      return new CellPairing(from, relation, 0, edge.isOpen(), to, isSelf);
    }
    double buffers = from.transform.finalBuffer() + to.transform.finalBuffer();
    double reach = Math.min(edge.distance() + buffers, 8 * Geometries.FAR);
    return new CellPairing(
        from.unbuffered(),
        SpatialRelation.INTERSECTS,
        reach,
        edge.isOpen(),
        to.unbuffered(),
        isSelf);
  }

  boolean isOnGlobe() {
    return from.transform.has(Transform.Action.ON_GLOBE);
  }

  /** The distance as it is measured between two cells, which on the globe are first flattened. */
  double flatDistance() {
    return isOnGlobe() ? Globe.chord(distance) : distance;
  }

  CellPairing reversed() {
    return new CellPairing(to, relation.converse(), distance, isOpen, from, isSelf);
  }

  /** The same condition between other sides. */
  CellPairing between(Side newFrom, Side newTo) {
    return new CellPairing(newFrom, relation, distance, isOpen, newTo, isSelf);
  }

  /**
   * Whether this, and not its reverse, is the one that is computed, so that both give one number.
   */
  boolean isCanonical() {
    Comparator<Side> order =
        Comparator.<Side>comparingInt(side -> side.cells.size())
            .thenComparingDouble(side -> side.cells.totalRows())
            .thenComparing(side -> side.transform.toString());
    int sign = order.compare(from, to);
    return sign == 0 ? relation != SpatialRelation.WITHIN : sign < 0;
  }

  /** Whether a row stands in the relation to itself, unless a transform erases it. */
  boolean isReflexive() {
    return isSelf
        && switch (relation) {
          case INTERSECTS, ENVELOPES_INTERSECT -> true;
          case CONTAINS -> from.transform.covers(to.transform);
          case WITHIN -> reversed().isReflexive();
          case EQUALS -> from.equals(to);
          default -> false;
        };
  }

  /** The cells of one operand, and what is done to its geometries first. */
  record Side(Cells cells, boolean holdsPoints, Transform transform) {
    boolean isPoints() {
      return transform.givesPoints(holdsPoints);
    }

    Side boxed() {
      return new Side(cells, holdsPoints, transform.expand(0, 0));
    }

    Side unbuffered() {
      return new Side(cells, holdsPoints, transform.withoutFinalBuffer());
    }

    Side merged(int run) {
      return new Side(cells.merged(run), holdsPoints, transform);
    }

    MutableCell get(int cell, MutableCell out) {
      return transform.applyTo(cells.get(cell, out));
    }
  }
}

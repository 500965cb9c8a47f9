package dev.rangefinder.internal.join;

import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.cell.Patch;
import dev.rangefinder.internal.region.Geometries;
import dev.rangefinder.region.SpatialRelation;
import java.util.Comparator;

/**
 * A spatial condition between the cells of two places, whatever the filters on their tables.
 *
 * @param isSelf whether both sides are the same rows, each of which then meets itself
 */
record Link(Side from, SpatialRelation relation, double distance, Side to, boolean isSelf) {
  /** Moves buffers into the distance wherever that says the same. */
  static Link of(Side from, SpatialRelation relation, double distance, Side to, boolean isSelf) {
    if (relation == SpatialRelation.ENVELOPES_INTERSECT) {
      return new Link(from.boxed(), relation, 0, to.boxed(), isSelf);
    }
    boolean meansNear =
        relation == SpatialRelation.INTERSECTS
            || (relation == SpatialRelation.WITHIN && from.isPoints())
            || (relation == SpatialRelation.CONTAINS && to.isPoints());
    if (!meansNear) {
      return new Link(from, relation, 0, to, isSelf);
    }
    double reach =
        Math.min(distance + Math.max(0, from.buffer) + Math.max(0, to.buffer), 8 * Geometries.FAR);
    return new Link(from.unbuffered(), SpatialRelation.INTERSECTS, reach, to.unbuffered(), isSelf);
  }

  Link reversed() {
    return new Link(to, relation.converse(), distance, from, isSelf);
  }

  /**
   * Whether this, and not its reverse, is the one that is computed, so that both give one number.
   */
  boolean isCanonical() {
    Comparator<Side> order =
        Comparator.<Side>comparingInt(side -> side.cells.size())
            .thenComparingDouble(side -> side.cells.totalRows())
            .thenComparingDouble(Side::buffer)
            .thenComparing(Side::asBoxes);
    int sign = order.compare(from, to);
    return sign == 0 ? relation != SpatialRelation.WITHIN : sign < 0;
  }

  /** Whether a row stands in the relation to itself. */
  boolean isReflexive() {
    return isSelf
        && switch (relation) {
          case INTERSECTS, ENVELOPES_INTERSECT -> true;
          case CONTAINS -> from.buffer >= to.buffer && (from.asBoxes || !to.asBoxes);
          case WITHIN -> reversed().isReflexive();
          case EQUALS -> from.equals(to);
          default -> false;
        };
  }

  /** The cells of one operand, and what is done to its geometries first. */
  record Side(Cells cells, boolean holdsPoints, boolean asBoxes, double buffer) {
    boolean isPoints() {
      return holdsPoints && buffer <= 0;
    }

    Side boxed() {
      return new Side(cells, holdsPoints, true, buffer);
    }

    Side unbuffered() {
      return new Side(cells, holdsPoints, asBoxes, Math.min(0, buffer));
    }

    Side merged(int run) {
      return new Side(cells.merged(run), holdsPoints, asBoxes, buffer);
    }

    Patch get(int cell, Patch out) {
      cells.get(cell, out);
      if (asBoxes) {
        out.asBoxes();
      }
      return buffer == 0 ? out : out.grow(buffer);
    }
  }
}

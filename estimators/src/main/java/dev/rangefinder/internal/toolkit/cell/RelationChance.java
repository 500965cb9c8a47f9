package dev.rangefinder.internal.toolkit.cell;

import dev.rangefinder.region.SpatialRelation;
import java.util.function.DoubleSupplier;

/**
 * Derives the finer relations from the chances that two shapes meet and that one holds the other.
 */
public final class RelationChance {
  /** Exact contact cannot be seen in a synopsis. This much of what meets is taken to only touch. */
  private static final double TOUCHING_SHARE = 0.05;

  /** And this much to be equal. */
  private static final double EQUAL_SHARE = 0.01;

  private RelationChance() {}

  /**
   * The chance that a shape of dimension {@code first} stands in a relation to one of {@code
   * second}.
   */
  public static double share(
      SpatialRelation relation,
      int first,
      int second,
      double meeting,
      DoubleSupplier within,
      DoubleSupplier containing) {
    DoubleSupplier inside =
        () -> first == 0 ? meeting : second == 2 ? Math.min(meeting, within.getAsDouble()) : 0;
    DoubleSupplier around =
        () -> second == 0 ? meeting : first == 2 ? Math.min(meeting, containing.getAsDouble()) : 0;
    DoubleSupplier partly =
        () -> Math.max(0, meeting - inside.getAsDouble() - around.getAsDouble());
    return switch (relation) {
      case INTERSECTS, ENVELOPES_INTERSECT -> meeting;
      case WITHIN -> inside.getAsDouble();
      case CONTAINS -> around.getAsDouble();
      case CROSSES -> first == 2 && second == 2 ? 0 : partly.getAsDouble();
      case OVERLAPS ->
          first != second ? 0 : partly.getAsDouble() * (first == 2 ? 1 : TOUCHING_SHARE);
      case TOUCHES -> partly.getAsDouble() * TOUCHING_SHARE;
      case EQUALS -> first != second ? 0 : first == 0 ? meeting : meeting * EQUAL_SHARE;
    };
  }
}

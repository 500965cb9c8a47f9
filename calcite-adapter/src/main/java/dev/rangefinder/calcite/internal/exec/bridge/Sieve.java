package dev.rangefinder.calcite.internal.exec.bridge;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Tells an input of rows that its reader would reject, so that it may drop them before it spends
 * anything on them. It need not.
 *
 * @param mayMeet false of a finite box only if no row is wanted whose geometry in the field has it
 */
public record Sieve(int field, Predicate<Envelope> mayMeet) {
  /** The same test, where the geometry is in another field. */
  public Sieve at(int newField) {
    return new Sieve(newField, mayMeet);
  }

  /**
   * Moves the rows that pass to the front, and returns their number. The time goes on fetching the
   * geometries from memory, and in such short loops the processor fetches many at once.
   */
  int sift(Object[][] rows, int count) {
    @Nullable Geometry[] shapes = new Geometry[count];
    for (int i = 0; i < count; i++) {
      shapes[i] = rows[i][field] instanceof Geometry shape ? shape : null;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      Geometry shape = shapes[i];
      if (shape == null || passes(shape.getEnvelopeInternal())) {
        rows[kept++] = rows[i];
      }
    }
    return kept;
  }

  private boolean passes(Envelope box) {
    return box.isNull() || !Double.isFinite(box.getWidth() + box.getHeight()) || mayMeet.test(box);
  }
}

package dev.rangefinder.synopsis;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics.Interval;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column's rows laid out from 0 to 1 as its histogram sees them: NULL, then the values set aside,
 * then all others in order. The length of a run of ranks is its share of the table, so a synopsis
 * over ranks agrees with the histogram by construction. Rangefinder alone implements this.
 *
 * <p>The line is divided into numbered <em>slots</em>, each a value or a short run of values. The
 * slots of stored statistics never change, so a synopsis may store their numbers.
 */
public interface Ranks extends Serializable {
  /** The first slot that holds ordinary values. Slot 0 holds NULL, and slot 1 those set aside. */
  int FIRST_VALUE_SLOT = 2;

  /** The number of slots. */
  int slots();

  /** The slot of a value of the column. */
  int slotOf(@Nullable Object value);

  /** The rank at which a slot starts; for {@link #slots}, the end of the line. */
  double start(int slot);

  /** The rank in the middle of a slot. */
  default double middle(int slot) {
    return (start(slot) + start(slot + 1)) / 2;
  }

  /** About where the values of a slot lie, for slots from {@link #FIRST_VALUE_SLOT} on. */
  double position(int slot);

  /** The ranks of a set of values, ascending. Some runs may be empty. */
  List<Interval> of(Region.Values values);

  /** The ranks of the NULLs. */
  default Interval ofNull() {
    return new Interval(0, start(1));
  }

  /** Whether the column holds text, whose positions say nothing of distance. */
  boolean isText();

  /** About the bytes of heap that this takes, which count against a synopsis that keeps it. */
  long heapSize();
}

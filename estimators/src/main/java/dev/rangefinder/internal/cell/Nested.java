package dev.rangefinder.internal.cell;

import dev.rangefinder.table.Place;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** A synopsis of boxes within boxes, which a drawing shows over its cells. */
public interface Nested {
  /** What this kind calls its boxes, as in "buckets". */
  String boxName();

  /** The boxes, as they cover a place's plane. */
  List<Envelope> boxes(Place place);
}

package dev.rangefinder.calcite.internal.exec.index;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.calcite.internal.exec.geometry.PreparedPredicates;
import dev.rangefinder.calcite.internal.exec.geometry.PreparedShape;
import dev.rangefinder.calcite.internal.exec.spill.RowSizes;
import dev.rangefinder.calcite.internal.key.JoinKey;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * Tests the shapes of held rows against that of the latest streamed row.
 *
 * <p>An earlier join repeats a geometry object in many rows. Such rows share one prepared shape, so
 * a pair of geometries is tested once.
 */
final class ShapePairs {
  /** More remembered shapes than this gain little, however much memory there is. */
  private static final long MOST_REMEMBERED_BYTES = 200_000_000;

  /** An entry of a hash map. */
  private static final int OUTCOME_BYTES = 48;

  /** A shape with its part of the reach, and what is known of its tests. */
  private static final class TestedShape {
    final PreparedShape shape;
    final double reach;

    /** For a held shape: the number of the streamed one that it was last tested with. */
    long lastProbe;

    boolean lastOutcome;

    /** For a streamed shape that is remembered: the outcome for each held one. */
    @Nullable Map<TestedShape, Boolean> outcomes;

    TestedShape(PreparedShape shape, double reach) {
      this.shape = shape;
      this.reach = reach;
    }
  }

  private final JoinKey key;
  private final boolean isHeldFirst;
  private final long mostRemembered;
  private final TestedShape[] held;
  private final IdentityHashMap<Geometry, TestedShape> distinctHeld = new IdentityHashMap<>();
  private final IdentityHashMap<Geometry, TestedShape> remembered = new IdentityHashMap<>();
  private long rememberedBytes;
  private @Nullable TestedShape probe;
  private long probes;

  ShapePairs(JoinKey key, boolean isHeldFirst, int heldRows, long bytes) {
    this.key = key;
    this.isHeldFirst = isHeldFirst;
    this.mostRemembered = Math.min(bytes, MOST_REMEMBERED_BYTES);
    this.held = new TestedShape[heldRows];
  }

  PreparedShape hold(int position, Geometry geometry, double reach) {
    // A point is tested about as quickly as it is looked up.
    boolean isShared = !(geometry instanceof Point);
    TestedShape entry = isShared ? distinctHeld.get(geometry) : null;
    if (entry == null || entry.reach != reach) {
      entry = new TestedShape(entry == null ? new PreparedShape(geometry) : entry.shape, reach);
      if (isShared) {
        distinctHeld.put(geometry, entry);
      }
    }
    held[position] = entry;
    return entry.shape;
  }

  /** Makes a geometry the one that the held shapes are tested against. */
  @SuppressWarnings("ReferenceEquality") // Comparing coordinates would cost what it saves.
  PreparedShape stream(Geometry geometry, double reach) {
    if (probe == null || probe.shape.geometry() != geometry || probe.reach != reach) {
      probe =
          geometry instanceof Point
              ? new TestedShape(new PreparedShape(geometry), reach)
              : recall(geometry, reach);
      probes++;
    }
    return probe.shape;
  }

  /** Whether a held shape and the streamed one meet the key. */
  boolean test(int position) {
    TestedShape entry = held[position];
    if (entry.lastProbe != probes) {
      TestedShape streamed = requireNonNull(probe);
      Boolean outcome = streamed.outcomes == null ? null : streamed.outcomes.get(entry);
      if (outcome == null) {
        outcome = isHeldFirst ? test(entry, streamed) : test(streamed, entry);
        if (streamed.outcomes != null) {
          streamed.outcomes.put(entry, outcome);
          rememberedBytes += OUTCOME_BYTES;
        }
      }
      entry.lastOutcome = outcome;
      entry.lastProbe = probes;
    }
    return entry.lastOutcome;
  }

  /** The distance between a held shape and the streamed one, as the key's function gives it. */
  double distance(int position) {
    PreparedShape streamed = requireNonNull(probe).shape;
    PreparedShape first = isHeldFirst ? held[position].shape : streamed;
    PreparedShape second = isHeldFirst ? streamed : held[position].shape;
    if (key.measure() == JoinKey.Measure.SPHERE) {
      return first.onSphere().metresTo(second.onSphere());
    }
    return first.distanceTo(second);
  }

  private boolean test(TestedShape first, TestedShape second) {
    // One side has the reach, and the other 0.
    double reach = first.reach + second.reach;
    return key.measure() == JoinKey.Measure.SPHERE
        ? PreparedPredicates.testOnSphere(key.predicate(), first.shape, second.shape, reach)
        : PreparedPredicates.test(key.predicate(), first.shape, second.shape, reach);
  }

  private TestedShape recall(Geometry geometry, double reach) {
    TestedShape known = remembered.get(geometry);
    if (known != null && known.reach == reach) {
      return known;
    } else if (rememberedBytes > mostRemembered) {
      remembered.clear();
      rememberedBytes = 0;
    }
    TestedShape fresh = new TestedShape(new PreparedShape(geometry), reach);
    fresh.outcomes = new HashMap<>();
    remembered.put(geometry, fresh);
    rememberedBytes += RowSizes.of(geometry);
    return fresh;
  }
}

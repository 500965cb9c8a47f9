package dev.rangefinder.internal.link;

import com.google.common.base.Suppliers;
import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.internal.survey.Hashes;
import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.synopsis.Tally;
import dev.rangefinder.table.Place;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/** Counts the rows that meet each of some shapes, and those in each ring round it. */
final class RingTally implements Tally<RingTally> {
  private static final long serialVersionUID = 1;

  private final Targets targets;
  private final long[] counts;

  RingTally(List<@Nullable Geometry> shapes, Place place, double reach, double share) {
    this(new Targets(new ArrayList<>(shapes), place, reach, share));
  }

  private RingTally(Targets targets) {
    this.targets = targets;
    this.counts = new long[Link.RINGS * targets.shapes.size()];
  }

  long[] counts() {
    return counts;
  }

  @Override
  public RingTally fork(int part) {
    return new RingTally(targets);
  }

  @Override
  public void add(@Nullable Object[] row) {
    Geometry geometry = targets.place.geometryOf(row);
    if (geometry == null || !Geometries.isLocated(geometry)) {
      return;
    }
    Envelope box = geometry.getEnvelopeInternal();
    if ((Hashes.of(box) >>> 1) > targets.share * Long.MAX_VALUE) {
      return;
    }
    targets
        .index()
        .query(
            box,
            item -> {
              Target target = (Target) item;
              double distance = target.distanceTo(geometry, targets.reach);
              if (distance <= targets.reach) {
                int ring = 0;
                while (distance > Link.radius(targets.reach, ring)) {
                  ring++;
                }
                counts[Link.RINGS * target.row + ring]++;
              }
            });
  }

  @Override
  public void merge(RingTally other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
  }

  /** What all forks share. Its index is built in each process that needs it. */
  private static final class Targets implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<@Nullable Geometry> shapes;
    private final Place place;
    private final double reach;
    private final double share;
    private transient volatile @Nullable STRtree index;

    Targets(List<@Nullable Geometry> shapes, Place place, double reach, double share) {
      this.shapes = shapes;
      this.place = place;
      this.reach = reach;
      this.share = share;
    }

    STRtree index() {
      STRtree built = index;
      if (built == null) {
        built = new STRtree();
        for (int row = 0; row < shapes.size(); row++) {
          Geometry shape = shapes.get(row);
          if (shape != null) {
            Envelope near = new Envelope(shape.getEnvelopeInternal());
            near.expandBy(reach);
            built.insert(near, new Target(row, shape));
          }
        }
        built.build();
        index = built;
      }
      return built;
    }
  }

  /** One shape, prepared for many questions. */
  private static final class Target {
    /** A shape with fewer vertices is measured as quickly without an index. */
    private static final int INDEXED_VERTICES = 48;

    private final int row;
    private final Geometry shape;
    private final Supplier<IndexedFacetDistance> facets;
    private final Supplier<IndexedPointInAreaLocator> inside;

    Target(int row, Geometry shape) {
      this.row = row;
      this.shape = shape;
      this.facets = Suppliers.memoize(() -> new IndexedFacetDistance(shape));
      this.inside = Suppliers.memoize(() -> new IndexedPointInAreaLocator(shape));
    }

    double distanceTo(Geometry other, double reach) {
      double gap = shape.getEnvelopeInternal().distance(other.getEnvelopeInternal());
      if (gap > reach || (shape instanceof Point && other instanceof Point)) {
        return gap;
      }
      if (shape.getNumPoints() + other.getNumPoints() < INDEXED_VERTICES) {
        return shape.distance(other);
      }
      boolean isHeld =
          gap == 0
              && ((shape instanceof Polygonal
                      && inside.get().locate(other.getCoordinate()) != Location.EXTERIOR)
                  || SimplePointInAreaLocator.isContained(shape.getCoordinate(), other));
      return isHeld ? 0 : facets.get().distance(other);
    }
  }
}

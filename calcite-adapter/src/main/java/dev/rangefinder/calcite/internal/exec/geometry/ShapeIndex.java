package dev.rangefinder.calcite.internal.exec.geometry;

import dev.rangefinder.calcite.internal.predicate.SpatialPredicate;
import dev.rangefinder.region.SpatialRelation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * Finds the items whose shapes could satisfy an indexable predicate with a given shape. It is a JTS
 * Hilbert-packed R-tree, and a list of the items that have no box. All additions come first.
 */
public final class ShapeIndex<T> {
  private static final int NODE_CAPACITY = 8;

  private final boolean emptyCanMatch;
  private final HPRtree tree = new HPRtree(NODE_CAPACITY);
  private final List<Envelope> boxes = new ArrayList<>();
  private final List<T> all = new ArrayList<>();
  private final List<T> unbounded = new ArrayList<>();
  private @Nullable Coverage coverage;

  public ShapeIndex(SpatialPredicate predicate) {
    // JTS puts an empty geometry at distance 0 from any other.
    emptyCanMatch = predicate.takesDistance() || predicate.relation() == SpatialRelation.EQUALS;
  }

  /** Adds an item that reaches a distance past its shape. */
  public void add(Shape shape, double reach, T item) {
    if (cannotMatch(shape, reach)) {
      return;
    }
    all.add(item);
    if (shape.isBounded() && Double.isFinite(reach)) {
      Envelope box = grown(shape, reach);
      boxes.add(box);
      tree.insert(box, item);
    } else {
      unbounded.add(item);
    }
  }

  /** The items that may come within their own reach, plus this one, of a shape. */
  public List<T> candidates(Shape shape, double reach) {
    if (cannotMatch(shape, reach)) {
      return List.of();
    }
    if (!shape.isBounded() || !Double.isFinite(reach)) {
      return all;
    }
    if (coverage == null) {
      coverage = new Coverage(boxes);
    }
    Envelope box = grown(shape, reach);
    if (!coverage.mayMeet(box)) {
      return unbounded;
    }
    @SuppressWarnings("unchecked") // Only add() puts items in the tree.
    List<T> found = tree.query(box);
    if (!unbounded.isEmpty()) {
      found = new ArrayList<>(found);
      found.addAll(unbounded);
    }
    return found;
  }

  /** A box that every shape with a candidate meets, if it has no reach and is not empty. */
  public Optional<Envelope> extent() {
    Envelope extent = new Envelope();
    boxes.forEach(extent::expandToInclude);
    return unbounded.isEmpty() ? Optional.of(extent) : Optional.empty();
  }

  private boolean cannotMatch(Shape shape, double reach) {
    return !(reach >= 0) || (shape.box().isNull() && !emptyCanMatch);
  }

  private static Envelope grown(Shape shape, double reach) {
    if (reach == 0) {
      return shape.box();
    }
    Envelope box = shape.box().copy();
    box.expandBy(shape.beyond(reach));
    return box;
  }
}

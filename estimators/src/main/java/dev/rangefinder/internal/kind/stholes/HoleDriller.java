package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Drills the holes that one query's result calls for.
 *
 * <p>The paper leaves three things open. A hole's rows are counted after it is snapped in. Buckets
 * that move under a new hole are rounded to its grid, which keeps them disjoint, and are counted
 * again, which is possible because the query covers them. An adapter that the query covers gets a
 * count, and so becomes an ordinary bucket.
 */
final class HoleDriller {
  /** Smaller holes would come near the limits of a double. */
  private static final double MIN_WIDTH = 1e-11;

  private static final double MIN_VOLUME = 1e-200;

  private final BoxCoding coding;
  private final BucketMerger merger;
  private final Box query;
  private final double weight;

  /** Takes each point that is passed to {@link #visit} for {@code weight} rows. */
  HoleDriller(BoxCoding coding, BucketMerger merger, Box query, double weight) {
    this.coding = coding;
    this.merger = merger;
    this.query = query;
    this.weight = weight;
  }

  /** Refines a bucket and all below it, given the result's points in its box. */
  void visit(Bucket bucket, List<double[]> points) {
    bucket.age = 0;
    merger.touched(bucket);
    if (query.contains(bucket.box())) {
      recount(bucket, points);
      return;
    }
    Box candidate = shrink(bucket, query);
    List<double[]> own = distribute(bucket, points, this::visit);
    if (isLargeEnough(candidate)) {
      drillHole(bucket, candidate, own, points);
    }
  }

  /**
   * Returns a part of the query within a bucket that cuts through none of its holes. While one is
   * cut, the one face is moved that keeps most volume. The result may be empty.
   */
  static Box shrink(Bucket bucket, Box query) {
    return shrinkAround(null, bucket, query);
  }

  /** As {@link #shrink}, but no face moves past a point if one is given. */
  static Box shrinkAround(double @Nullable [] point, Bucket bucket, Box query) {
    Box candidate = bucket.box().intersection(query);
    List<Bucket> near = new ArrayList<>(bucket.children());
    while (candidate.volume() > 0) {
      Box current = candidate;
      near.removeIf(child -> !current.overlaps(child.box()));
      int face = -1;
      double moved = 0;
      double bestShare = Double.NEGATIVE_INFINITY;
      for (Bucket child : near) {
        if (current.contains(child.box())) {
          continue;
        }
        for (int f = 0; f < 2 * current.dimensions(); f++) {
          int d = f / 2;
          double side = f % 2 == 0 ? child.box().high(d) : child.box().low(d);
          double kept = f % 2 == 0 ? current.high(d) - side : side - current.low(d);
          boolean allowed = point == null || (f % 2 == 0 ? side <= point[d] : side > point[d]);
          if (allowed && kept / current.width(d) > bestShare) {
            bestShare = kept / current.width(d);
            face = f;
            moved = side;
          }
        }
      }
      if (face < 0) {
        break;
      }
      int d = face / 2;
      candidate =
          face % 2 == 0
              ? current.with(d, moved, current.high(d))
              : current.with(d, current.low(d), moved);
    }
    return candidate;
  }

  /**
   * Figures 8 and 19.
   *
   * @param own the points that lie in none of the bucket's children
   * @param all those and the children's
   */
  private void drillHole(Bucket bucket, Box candidate, List<double[]> own, List<double[]> all) {
    List<Box> adapters = new ArrayList<>();
    Box box = coding.snapIn(candidate, bucket.box());
    for (Box grid = bucket.box(); box.volume() == 0 && coding.isRelative(); ) {
      grid = coding.snapOut(candidate, grid);
      adapters.add(grid);
      box = coding.snapIn(candidate, grid);
    }
    double rows = weight * within(box, own).size();
    double volume = bucket.volumeWithin(box);
    if (!isLargeEnough(box) || !differ(rows, bucket.density() * volume)) {
      return;
    }
    Box hole = box;
    List<Bucket> enclosed = bucket.children().stream().filter(c -> hole.contains(c.box())).toList();
    int height = enclosed.stream().mapToInt(child -> 1 + child.height()).max().orElse(0);
    if (volume == 0 || bucket.depth() + adapters.size() + height >= Bucket.MAX_DEPTH) {
      return;
    }
    Bucket parent = bucket;
    for (Box grid : adapters) {
      parent = attach(parent, Bucket.adapter(grid));
    }
    Bucket drilled = attach(parent, new Bucket(hole, rows));
    enclosed.forEach(drilled::adopt);
    if (coding.isRelative() && !enclosed.isEmpty()) {
      merger.realign(drilled.children());
      recount(drilled, within(hole, all));
    }
    Bucket owner = bucket.owner();
    owner.subtractRows(rows);
    if (owner.volume() == 0) {
      // Case 2 of STHoles: the hole took all that was left of the bucket.
      owner.rows = 0;
      if (!coding.isRelative() && !owner.isRoot()) {
        merger.mergeIntoParent(owner);
      }
    }
  }

  /** Whether a count is further from an estimate than rounding and sampling explain. */
  private boolean differ(double rows, double estimate) {
    double variance = Math.max(rows, estimate) * Math.max(0, weight - 1);
    return Math.abs(rows - estimate) > 0.5 * Math.min(1, weight) + Math.sqrt(variance);
  }

  private Bucket attach(Bucket parent, Bucket child) {
    parent.adopt(child);
    merger.added(child);
    return child;
  }

  /** Case 1 of both figures, for a bucket that the query covers and so for all below it. */
  private void recount(Bucket bucket, List<double[]> points) {
    double rows = weight * distribute(bucket, points, this::recount).size();
    if (bucket.isAdapter()) {
      bucket.promote(rows);
    }
    bucket.rows = rows;
    bucket.age = 0;
    merger.touched(bucket);
  }

  /** Passes each child that meets the query its points, and returns the others. */
  private List<double[]> distribute(
      Bucket bucket, List<double[]> points, BiConsumer<Bucket, List<double[]>> action) {
    List<double[]> rest = points;
    for (Bucket child : bucket.children().stream().filter(c -> query.overlaps(c.box())).toList()) {
      List<double[]> inside = new ArrayList<>();
      List<double[]> outside = new ArrayList<>(rest.size());
      for (double[] point : rest) {
        (child.box().contains(point) ? inside : outside).add(point);
      }
      action.accept(child, inside);
      rest = outside;
    }
    return rest;
  }

  private static List<double[]> within(Box box, List<double[]> points) {
    return points.stream().filter(box::contains).toList();
  }

  static boolean isLargeEnough(Box box) {
    for (int d = 0; d < box.dimensions(); d++) {
      if (box.width(d) < MIN_WIDTH * Math.max(1, Math.abs(box.low(d)))) {
        return false;
      }
    }
    return box.volume() >= MIN_VOLUME;
  }
}

package dev.rangefinder.internal.toolkit.bucket;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.toolkit.space.Box;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a histogram that is being refined. Its children are disjoint holes in its box, and its
 * rows lie in the rest. An adapter has no rows: the rest of its box belongs to its {@link #owner}.
 */
public final class Bucket {
  /** Bounds every recursion over a tree. */
  public static final int MAX_DEPTH = 200;

  /** A smaller share of a box is the rounding error of subtracting its holes. */
  private static final double NOISE = 1e-10;

  public double rows;

  /** How many half-lives have passed since a query met this bucket. */
  public int age;

  private final List<Bucket> children = new ArrayList<>();
  private Box box;
  private boolean adapter;
  private @Nullable Bucket parent;
  private double volume = Double.NaN;

  public Bucket(Box box, double rows) {
    this.box = box;
    this.rows = rows;
  }

  public static Bucket adapter(Box box) {
    Bucket bucket = new Bucket(box, 0);
    bucket.adapter = true;
    return bucket;
  }

  public Box box() {
    return box;
  }

  public List<Bucket> children() {
    return Collections.unmodifiableList(children);
  }

  public Bucket parent() {
    return requireNonNull(parent);
  }

  /** Also true of a bucket that has been removed from its tree. */
  public boolean isRoot() {
    return parent == null;
  }

  public boolean isLeaf() {
    return children.isEmpty();
  }

  public boolean isAdapter() {
    return adapter;
  }

  /** This bucket, or its closest ancestor that is no adapter. */
  public Bucket owner() {
    return adapter ? parent().owner() : this;
  }

  public int depth() {
    return parent == null ? 0 : 1 + parent.depth();
  }

  public int height() {
    int height = 0;
    for (Bucket child : children) {
      height = Math.max(height, 1 + child.height());
    }
    return height;
  }

  /** The volume of the box less its holes, adapters being no holes; 0 if they fill it. */
  public double volume() {
    if (Double.isNaN(volume)) {
      volume = volumeWithin(box);
    }
    return volume;
  }

  /** As {@link #volume}, for a part of the box that cuts through no hole. */
  public double volumeWithin(Box part) {
    double rest = part.volume();
    for (Bucket child : children) {
      if (part.contains(child.box)) {
        rest -= child.box.volume() - (child.adapter ? child.volume() : 0);
      }
    }
    return rest > NOISE * part.volume() ? rest : 0;
  }

  /** The volume of the box less all its children's boxes, those of adapters too. */
  public double volumeOutsideChildren() {
    double rest = box.volume();
    for (Bucket child : children) {
      rest -= child.box.volume();
    }
    return rest > NOISE * box.volume() ? rest : 0;
  }

  /** The rows in {@link #volumeOutsideChildren}. */
  double rowsOutsideChildren() {
    return density() * volumeOutsideChildren();
  }

  /** The rows for each unit of {@link #volume}. */
  public double density() {
    Bucket owner = owner();
    return owner.volume() > 0 ? owner.rows / owner.volume() : 0;
  }

  /** Takes a bucket from its parent, if it has one, and makes it a child of this one. */
  public void adopt(Bucket child) {
    if (child.parent != null) {
      child.detach();
    }
    children.add(child);
    child.parent = this;
    forgetVolume();
  }

  public void detach() {
    parent().children.remove(this);
    parent().forgetVolume();
    parent = null;
  }

  public void moveTo(Box newBox) {
    box = newBox;
    forgetVolume();
    if (parent != null) {
      parent.forgetVolume();
    }
  }

  /** Makes an adapter an ordinary bucket, which takes {@code counted} rows from its owner. */
  public void promote(double counted) {
    owner().subtractRows(counted);
    adapter = false;
    rows = counted;
    parent().forgetVolume();
  }

  public void subtractRows(double counted) {
    rows = Math.max(0, rows - counted);
  }

  /** Replaces the rows of the {@link #subtree} by counts in its order. */
  public void recount(long[] counts) {
    List<Bucket> tree = subtree();
    tree.forEach(bucket -> bucket.rows = 0);
    for (int i = 0; i < counts.length; i++) {
      Bucket holder = tree.get(i).owner();
      // Only a row beyond its box can be counted for a bucket that its holes fill.
      while (holder.volume() == 0) {
        holder = holder.children.get(0);
      }
      holder.owner().rows += (double) counts[i];
    }
  }

  /** This bucket and all below it, parents first. */
  public List<Bucket> subtree() {
    List<Bucket> buckets = new ArrayList<>();
    collect(buckets);
    return buckets;
  }

  private void collect(List<Bucket> buckets) {
    buckets.add(this);
    children.forEach(child -> child.collect(buckets));
  }

  private void forgetVolume() {
    volume = Double.NaN;
    if (adapter && parent != null) {
      parent.forgetVolume();
    }
  }
}

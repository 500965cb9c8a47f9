package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.bucket.BucketCells;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.locationtech.jts.geom.Envelope;

/** A finished histogram. It keeps its stored form, from which the tree is rebuilt to learn. */
final class StHolesSynopsis implements Synopsis {
  private final byte[] bytes;
  private final Space space;
  private final int spaceBytes;
  private final FlatBuckets buckets;

  private StHolesSynopsis(byte[] bytes, Space space, int spaceBytes) {
    this.bytes = bytes;
    this.space = space;
    this.spaceBytes = spaceBytes;
    buckets = new FlatBuckets(tree().root());
  }

  static StHolesSynopsis of(Space space, BucketTree tree) {
    ByteWriter out = new ByteWriter();
    space.write(out);
    int spaceBytes = out.size();
    TreeFormat.write(tree, out);
    return new StHolesSynopsis(out.toBytes(), space, spaceBytes);
  }

  static StHolesSynopsis read(byte[] bytes, SynopsisContext context) {
    ByteReader in = new ByteReader(bytes);
    Space space = Space.read(in, context);
    return new StHolesSynopsis(bytes.clone(), space, bytes.length - in.remaining());
  }

  /** Returns how many buckets fit a budget; maybe none. */
  static int capacity(Space space, BucketTree tree, int budget) {
    ByteWriter out = new ByteWriter();
    space.write(out);
    return TreeFormat.capacity(tree, budget, out.size());
  }

  @Override
  public OptionalDouble estimate(Region region) {
    return space
        .boxes(region, buckets.rootBox())
        .map(boxes -> OptionalDouble.of(boxes.stream().mapToDouble(buckets::estimate).sum()))
        .orElse(OptionalDouble.empty());
  }

  @Override
  public Optional<List<Cell>> cells(Place place) {
    return space.planeOf(place).map(plane -> BucketCells.of(tree().root(), plane));
  }

  @Override
  public List<Envelope> buckets(Place place) {
    return space.planeOf(place).stream()
        .flatMap(
            plane ->
                tree().root().subtree().stream()
                    .map(bucket -> plane.envelope(plane.project(bucket.box()))))
        .toList();
  }

  @Override
  public Optional<Synopsis> refine(List<Feedback> feedback, int budget) {
    BucketTree tree = tree();
    int capacity = capacity(space, tree, budget);
    if (capacity < 1) {
      return Optional.empty();
    }
    Random random = new Random(Arrays.hashCode(bytes));
    for (Feedback result : feedback) {
      learn(tree, result, capacity, random);
    }
    tree.mergeDownTo(capacity);
    return Optional.of(of(space, tree));
  }

  @Override
  public byte[] toBytes() {
    return bytes.clone();
  }

  BucketTree tree() {
    ByteReader in = new ByteReader(bytes);
    in.readRaw(spaceBytes);
    return TreeFormat.read(in, space.dimensions());
  }

  private void learn(BucketTree tree, Feedback result, int capacity, Random random) {
    boolean unseen = result.sample().isEmpty() && result.rowCount() > 0;
    if (unseen
        || !(result.rowCount() >= 0 && result.rowCount() <= Long.MAX_VALUE)
        || space.boxes(result.region(), tree.root().box()).isEmpty()) {
      return;
    }
    List<double[]> points = space.points(result.sample(), random);
    tree.cover(points);
    List<Box> boxes = space.boxes(result.region(), tree.root().box()).orElse(List.of());
    // A large geometry can meet a window although its centre is far away. It is counted at the
    // window's rim, so that the same window gets the same count again.
    boxes.stream().reduce(Box::hull).ifPresent(hull -> points.forEach(hull::clamp));
    double weight = result.sample().isEmpty() ? 1 : result.rowCount() / result.sample().size();
    for (Box box : boxes) {
      tree.learn(box, points.stream().filter(box::contains).toList(), weight, capacity);
    }
  }
}

package dev.rangefinder.internal.kind.stholes;

import dev.rangefinder.internal.toolkit.bucket.Bucket;
import dev.rangefinder.internal.toolkit.bucket.FlatBuckets;
import dev.rangefinder.internal.toolkit.space.Box;
import dev.rangefinder.internal.toolkit.space.Dimension;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.synopsis.BuildContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trains a new histogram with made-up queries on the sample, since no feedback has come yet.
 *
 * <p>Each query is centred on a row and takes in its nearest neighbours on a random subset of the
 * columns. Queries come in rounds, and a round centres them in the buckets that are fullest and
 * widest, so that few are wasted on what the tree already knows.
 */
final class TrainingWorkload {
  // These bound the time and memory of training.
  private static final int MAX_ROWS = 100_000;
  private static final int MAX_VALUES = 1 << 20;
  private static final int MAX_ROUNDS = 40;
  private static final int LEAST_QUERIES_IN_ROUND = 8;

  /** With more, holes only take each other's place. */
  private static final int QUERIES_FOR_BUCKET = 2;

  /** A tiny histogram is trained as if it had so many buckets, to give merges a choice. */
  private static final int LEAST_TRAINED_BUCKETS = 100;

  /** A bucket's priority is scaled at random down to this, so that rounds do not repeat. */
  private static final double LEAST_JITTER = 0.5;

  /** A query is widened by one part in so many of its bucket, so that it always has a volume. */
  private static final int MARGIN_DIVISOR = 4096;

  /** Joins rest on places, so only one query in so many skips them, or adds other columns. */
  private static final int COLUMN_QUERY_ODDS = 5;

  /** One query in so many takes all of a bucket's rows, which trims the empty space round them. */
  private static final int WHOLE_BUCKET_ODDS = 8;

  // The others take about half of the rows, which divides a bucket best.
  private static final double LEAST_SHARE = 0.25;
  private static final double MOST_SHARE = 0.7;

  /** A row's positions in its columns, and its point in the space. */
  private record SampledRow(double[] positions, double[] point) {}

  private record TargetBucket(
      double priority, Bucket bucket, Box box, List<SampledRow> own, List<SampledRow> all) {}

  private final Space space;
  private final Random random;
  private final List<SampledRow> rows = new ArrayList<>();
  private final double weight;

  TrainingWorkload(Space space, BuildContext context) {
    this.space = space;
    random = new Random(context.seed());
    int size =
        Math.min(context.sample().size(), Math.min(MAX_ROWS, MAX_VALUES / space.dimensions()));
    Box cube = Box.unit(space.dimensions());
    for (@Nullable Object[] row : context.sample().subList(0, size)) {
      double[] positions = new double[space.dimensions()];
      space.readPositions(row, positions);
      double[] point = positions.clone();
      if (space.toPoint(point, random)) {
        cube.clamp(point);
        rows.add(new SampledRow(positions, point));
      }
    }
    weight = (double) context.rowCount() / Math.max(1, size);
  }

  /** The rows that have a point, as far as the sample tells. */
  double rowCount() {
    return weight * rows.size();
  }

  void train(BucketTree tree, int mostQueries, int capacity) {
    long left =
        Math.min(
            mostQueries, (long) QUERIES_FOR_BUCKET * Math.max(capacity, LEAST_TRAINED_BUCKETS));
    if (left > 0) {
      separateCores(tree, capacity);
    }
    for (int round = 0; round < MAX_ROUNDS && left > 0; round++) {
      long queries = Math.min(left, Math.max(LEAST_QUERIES_IN_ROUND, tree.size() / 2));
      for (TargetBucket target : chooseTargets(tree.root(), queries)) {
        runQuery(tree, query(target, tree.coding), target.all(), capacity);
        left--;
      }
    }
  }

  private void runQuery(BucketTree tree, Box query, List<SampledRow> candidates, int capacity) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the analysis was cancelled");
    }
    if (query.volume() > 0) {
      List<double[]> result =
          candidates.stream().map(SampledRow::point).filter(query::contains).toList();
      tree.learn(query, result, weight, capacity);
    }
  }

  /** Parts NULL and far values from ordinary ones, so that neither is spread over the other. */
  private void separateCores(BucketTree tree, int capacity) {
    Box cores = Box.unit(space.dimensions());
    for (int d = 0; d < space.dimensions() && tree.size() < Bucket.MAX_DEPTH / 4; d++) {
      Dimension dimension = space.dimension(d);
      if (dimension.coreEnd() - dimension.coreStart() < 1) {
        cores = cores.with(d, dimension.coreStart(), dimension.coreEnd());
        runQuery(tree, cores, rows, capacity);
      }
    }
  }

  private List<TargetBucket> chooseTargets(Bucket root, long count) {
    List<Bucket> buckets = root.subtree();
    FlatBuckets flat = new FlatBuckets(root);
    // Sorted by bucket, the rows of a bucket and of all below it follow each other.
    int[] bucketOfRow = rows.stream().mapToInt(row -> flat.locate(row.point())).toArray();
    int[] starts = new int[buckets.size() + 1];
    Arrays.stream(bucketOfRow).forEach(bucket -> starts[bucket + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    List<SampledRow> sorted = new ArrayList<>(rows);
    for (int i = 0; i < bucketOfRow.length; i++) {
      sorted.set(next[bucketOfRow[i]]++, rows.get(i));
    }
    List<TargetBucket> targets = new ArrayList<>();
    for (int i = 0; i < buckets.size(); i++) {
      List<SampledRow> own = sorted.subList(starts[i], starts[i + 1]);
      Box box = buckets.get(i).box();
      double priority = own.size() * Math.sqrt(width(box)) * random.nextDouble(LEAST_JITTER, 1);
      if (priority > 0) {
        List<SampledRow> all = sorted.subList(starts[i], starts[flat.end(i)]);
        targets.add(new TargetBucket(priority, buckets.get(i), box, own, all));
      }
    }
    return targets.stream()
        .sorted(Comparator.comparingDouble(t -> -t.priority()))
        .limit(count)
        .toList();
  }

  /** The mean width over the places if there are any, since joins and shapes rest on them. */
  private double width(Box box) {
    int dimensions = space.placeDimensions() > 0 ? space.placeDimensions() : space.dimensions();
    return IntStream.range(0, dimensions).mapToDouble(box::width).sum() / dimensions;
  }

  private Box query(TargetBucket target, BoxCoding coding) {
    int[] dimensions = randomDimensions();
    double[] centre = target.own().get(random.nextInt(target.own().size())).point();
    List<SampledRow> near = nearest(target.own(), centre, dimensions);
    Box query = target.box();
    for (int d : dimensions) {
      Dimension dimension = space.dimension(d);
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (SampledRow row : near) {
        double position = row.positions()[d];
        boolean missing = Double.isNaN(position);
        low = Math.min(low, missing ? 0 : dimension.start(position));
        high = Math.max(high, missing ? dimension.nullEnd() : dimension.end(position));
        high = Math.max(high, row.point()[d]);
      }
      // The rows that the sample lacks reach a little further than those that it has.
      double margin =
          (weight > 1 ? (high - low) / (near.size() + 1) : 0) + query.width(d) / MARGIN_DIVISOR;
      query = query.with(d, low - margin, high + margin);
    }
    query = coding.snapOut(query.intersection(target.box()), target.box());
    return HoleDriller.shrinkAround(centre, target.bucket(), query);
  }

  private int[] randomDimensions() {
    int places = space.placeDimensions() / 2;
    int columns = space.dimensions() - space.placeDimensions();
    IntStream.Builder chosen = IntStream.builder();
    boolean onPlace = places > 0 && (columns == 0 || random.nextInt(COLUMN_QUERY_ODDS) > 0);
    if (onPlace) {
      int x = 2 * random.nextInt(places);
      chosen.add(x).add(x + 1);
    }
    boolean another = columns > 0 && (!onPlace || random.nextInt(COLUMN_QUERY_ODDS) == 0);
    for (; another; another = random.nextBoolean()) {
      chosen.add(space.placeDimensions() + random.nextInt(columns));
    }
    return chosen.build().distinct().toArray();
  }

  /** Returns a random share of some rows: those that are nearest to a centre. */
  private List<SampledRow> nearest(List<SampledRow> among, double[] centre, int[] dimensions) {
    double[] distances = new double[among.size()];
    for (int i = 0; i < distances.length; i++) {
      double[] point = among.get(i).point();
      for (int d : dimensions) {
        distances[i] = Math.max(distances[i], Math.abs(point[d] - centre[d]));
      }
    }
    double share =
        random.nextInt(WHOLE_BUCKET_ODDS) == 0 ? 1 : random.nextDouble(LEAST_SHARE, MOST_SHARE);
    double[] ascending = distances.clone();
    Arrays.sort(ascending);
    double radius = ascending[(int) Math.round(share * (ascending.length - 1))];
    return IntStream.range(0, distances.length)
        .filter(i -> distances[i] <= radius)
        .mapToObj(among::get)
        .toList();
  }
}

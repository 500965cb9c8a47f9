package dev.rangefinder.internal.kind.sample;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.point.KdTree;
import dev.rangefinder.internal.toolkit.point.PackedPoints;
import dev.rangefinder.internal.toolkit.point.PointCloud;
import dev.rangefinder.internal.toolkit.point.PointKind;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.Setting;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A plain sample, as a baseline. A stratified one cuts space into strata of equally many rows and
 * takes one from each, so that no part of it is over- or undersampled by chance.
 */
public final class SampleKind extends PointKind {
  private enum Method {
    UNIFORM,
    STRATIFIED
  }

  private static final Setting<Method> METHOD = Setting.choice("method", Method.UNIFORM);

  /** For {@link java.util.ServiceLoader}. */
  public SampleKind() {
    super("sample");
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(METHOD, ROWS);
  }

  @Override
  protected Draft draft(Space space, BuildContext context, int room) {
    Points pool = sampledPoints(space, context);
    int fitting = limit(PackedPoints.capacity(room, space.dimensions()), context.get(ROWS));
    int size = Math.min(fitting, pool.list().size());
    List<double[]> sample =
        context.get(METHOD) == Method.STRATIFIED && size < pool.list().size()
            ? stratified(pool.list(), size, new Random(context.seed()))
            : pool.list().subList(0, size);
    return new PackedPoints(sample, space.dimensions(), pool.rows())::write;
  }

  @Override
  protected Distribution readDistribution(Space space, ByteReader in) {
    PackedPoints sample = PackedPoints.read(space.dimensions(), in);
    return new PointCloud(space, () -> sample);
  }

  private static List<double[]> stratified(List<double[]> pool, int size, Random random) {
    double stratum = (double) pool.size() / size;
    KdTree tree = new KdTree(pool, (int) stratum);
    return IntStream.range(0, size)
        .mapToObj(i -> (int) ((i + random.nextDouble()) * stratum))
        .map(rank -> tree.pointAt(Math.min(rank, pool.size() - 1)))
        .toList();
  }
}

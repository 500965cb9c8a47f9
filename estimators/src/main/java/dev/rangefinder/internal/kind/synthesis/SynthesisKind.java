package dev.rangefinder.internal.kind.synthesis;

import dev.rangefinder.internal.toolkit.HeapLimit;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.point.PackedPoints;
import dev.rangefinder.internal.toolkit.point.PointCloud;
import dev.rangefinder.internal.toolkit.point.PointKind;
import dev.rangefinder.internal.toolkit.space.Distribution;
import dev.rangefinder.internal.toolkit.space.Space;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.Setting;
import java.util.List;

/**
 * Gebski and Wong, <i>Selectivity Estimation of Multidimensional Queries Based on Point
 * Synthesis</i>. A sample and a seed are stored. At the first estimate, points are generated round
 * pairs of the sample, and each sampled or generated point then stands for equally many rows.
 */
public final class SynthesisKind extends PointKind {
  /** For the sampled and generated points. The sample is also held as bytes and unpacked. */
  private static final double HEAP_PER_BYTE = HeapLimit.perBudgetByte(2, 0.5);

  private static final Setting<Placement> PLACEMENT =
      Setting.choice("placement", Placement.NEAREST_NEIGHBOUR);
  private static final Setting<Spread> SPREAD = Setting.choice("spread", Spread.AXIS);
  private static final Setting<Integer> FACTOR =
      Setting.integer("factor", 4, 1, SynthesisSettings.MAX_FACTOR);
  private static final Setting<Double> EPSILON = Setting.real("epsilon", 0.05, 0, 10);

  /** For {@link java.util.ServiceLoader}. */
  public SynthesisKind() {
    super("synthesis");
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(PLACEMENT, SPREAD, FACTOR, EPSILON, ROWS);
  }

  @Override
  protected Draft draft(Space space, BuildContext context, int room) {
    int factor = context.get(FACTOR);
    SynthesisSettings settings =
        new SynthesisSettings(
            context.get(PLACEMENT),
            context.get(SPREAD),
            factor,
            context.get(EPSILON),
            context.seed());
    int stored = PackedPoints.capacity(room - SynthesisSettings.BYTES, space.dimensions());
    int fitting = Math.max(1, Math.min(stored, (int) (stored * HEAP_PER_BYTE / (1 + factor))));
    Points pool = sampledPoints(space, context);
    int size = Math.min(pool.list().size(), limit(fitting, context.get(ROWS)));
    PackedPoints sample =
        new PackedPoints(pool.list().subList(0, size), space.dimensions(), pool.rows());
    return out -> {
      settings.write(out);
      sample.write(out);
    };
  }

  @Override
  protected Distribution readDistribution(Space space, ByteReader in) {
    SynthesisSettings settings = SynthesisSettings.read(in);
    PackedPoints sample = PackedPoints.read(space.dimensions(), in);
    return new PointCloud(space, () -> settings.expand(sample, space));
  }
}

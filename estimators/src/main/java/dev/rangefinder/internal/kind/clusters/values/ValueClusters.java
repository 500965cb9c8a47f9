package dev.rangefinder.internal.kind.clusters.values;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.ImmutableIntArray;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.Decoder;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Ranks;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisContext;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The synopsis of columns without a place: how many rows share each combination of slices, at a few
 * levels of detail. It is one distribution, which agrees with every column's histogram.
 *
 * <pre>
 * version | levels | a byte of weight for each | {@link PartitionCodec} | padding
 * </pre>
 *
 * <p>With no levels nothing follows, and the columns' histograms answer instead.
 */
public final class ValueClusters implements Synopsis {
  private static final int VERSION = 1;
  private static final int MAX_LEVELS = 14;

  /** The most bytes that precede the code. */
  static final int HEAD_BYTES = 2 + MAX_LEVELS;

  private final byte[] bytes;
  private final long rowCount;
  private final ImmutableIntArray ordinals;
  private final List<Ranks> ranks;
  private final List<WeightedLevel> levels;

  private record WeightedLevel(ClusterLevel clusters, int weight) {}

  private ValueClusters(
      byte[] bytes,
      SynopsisContext context,
      List<Ranks> ranks,
      List<ClusterLevel> levels,
      int[] weights) {
    this.bytes = bytes;
    this.ranks = ranks;
    this.levels =
        IntStream.range(0, weights.length)
            .filter(level -> weights[level] > 0)
            .mapToObj(level -> new WeightedLevel(levels.get(level), weights[level]))
            .toList();
    rowCount = context.rowCount();
    ordinals = ImmutableIntArray.copyOf(context.group().columns());
  }

  /** The synopsis that knows nothing. */
  static ValueClusters empty(SynopsisContext context) {
    return new ValueClusters(new byte[] {VERSION, 0}, context, List.of(), List.of(), new int[0]);
  }

  static ValueClusters of(
      PartitionWriter.EncodedPartition encoded, int[] weights, SynopsisContext context) {
    ByteWriter out = new ByteWriter().writeByte(VERSION).writeByte(weights.length);
    Arrays.stream(weights).forEach(out::writeByte);
    out.writeRaw(encoded.code());
    byte[] bytes = Arrays.copyOf(out.toBytes(), Math.max(out.size(), encoded.leastBytes()));
    return new ValueClusters(bytes, context, ranks(context), encoded.levels(), weights);
  }

  /** Opens what {@link #toBytes} returned. */
  public static ValueClusters read(byte[] bytes, SynopsisContext context) {
    ByteReader in = new ByteReader(bytes);
    int version = in.readByte();
    checkArgument(
        version == VERSION, "version %s of clusters is not known to this release", version);
    int[] weights = new int[(int) in.readAtMost(MAX_LEVELS)];
    if (weights.length == 0) {
      return empty(context);
    }
    Arrays.setAll(weights, level -> in.readByte());
    checkArgument(
        Arrays.stream(weights).sum() == LevelWeights.TOTAL, "the levels' weights do not add up");
    checkArgument(!context.group().columns().isEmpty(), "the synopsis has no columns");
    List<Ranks> ranks = ranks(context);
    List<ClusterLevel> levels =
        PartitionCodec.read(new Decoder(in), ranks, DecodeLimit.forBytes(bytes.length));
    checkArgument(levels.size() == weights.length, "the levels and their weights do not match");
    return new ValueClusters(bytes.clone(), context, ranks, levels, weights);
  }

  static List<Ranks> ranks(SynopsisContext context) {
    return context.group().columns().stream()
        .map(ordinal -> context.column(ordinal).ranks())
        .toList();
  }

  @Override
  public OptionalDouble estimate(Region region) {
    if (levels.isEmpty() || !Regions.allAtoms(region, atom -> !(atom instanceof Region.Located))) {
      return OptionalDouble.empty();
    }
    double share = 0;
    for (WeightedLevel level : levels) {
      share += level.weight * level.clusters.share(filter(level.clusters, region));
    }
    return OptionalDouble.of(rowCount * Math.min(1, share / LevelWeights.TOTAL));
  }

  private ClusterFilter filter(ClusterLevel clusters, Region region) {
    if (region instanceof Region.Values values) {
      int column = ordinals.indexOf(values.column());
      return ClusterFilter.within(clusters, column, ranks.get(column).of(values));
    } else if (region instanceof Region.IsNull isNull) {
      int column = ordinals.indexOf(isNull.column());
      return ClusterFilter.within(clusters, column, List.of(ranks.get(column).ofNull()));
    } else if (region instanceof Region.Not not) {
      return filter(clusters, not.part()).negate();
    }
    List<ClusterFilter> parts =
        Regions.parts(region).stream().map(part -> filter(clusters, part)).toList();
    return region instanceof Region.And ? ClusterFilter.allOf(parts) : ClusterFilter.anyOf(parts);
  }

  @Override
  public byte[] toBytes() {
    return bytes.clone();
  }
}

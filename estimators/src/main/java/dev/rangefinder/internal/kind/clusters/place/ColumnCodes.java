package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.IntervalOverlap;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.table.ColumnType;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Codes for a column's values. Each frequent text has its own. Numbers are cut by rank into runs
 * that are shorter towards both ends, where conditions are selective. The last code is for NULL.
 */
final class ColumnCodes implements Attribute {
  /** Fits a byte with the code for NULL, and is a multiple of every coarser resolution. */
  static final int MAX_RESOLUTION = 240;

  private final int ordinal;
  private final ColumnStatistics column;
  private final List<ColumnStatistics.Bin> bins;
  private final int resolution;

  /** For a text column each bin's code; for others the share of the values below each bin. */
  private final float[] starts;

  private final int size;

  /** Codes a column; with a resolution of 1, only as NULL or not. */
  ColumnCodes(int ordinal, ColumnStatistics column, int resolution) {
    this.ordinal = ordinal;
    this.column = column;
    this.bins = column.bins();
    this.resolution = resolution;
    starts = new float[bins.size() + 1];
    if (isOrdered()) {
      double all = bins.stream().mapToDouble(ColumnStatistics.Bin::share).sum();
      double below = 0;
      for (int bin = 0; bin < bins.size(); bin++) {
        below += bins.get(bin).share();
        starts[bin + 1] = (float) (below / all);
      }
      size = resolution + 1;
    } else {
      List<Integer> frequent =
          IntStream.range(0, bins.size())
              .filter(bin -> bins.get(bin).distinctCount() == 1)
              .boxed()
              .sorted(Comparator.comparingDouble(bin -> -bins.get(bin).share()))
              .limit(resolution - 1)
              .toList();
      for (int rank = 0; rank < frequent.size(); rank++) {
        starts[frequent.get(rank)] = rank + 1;
      }
      size = frequent.size() + 2;
    }
  }

  /** Whether the codes tell more than NULL from not NULL. */
  boolean isSampled() {
    return size > 2;
  }

  @Override
  public boolean isOrdered() {
    return column.column().type() != ColumnType.TEXT;
  }

  @Override
  public boolean isTestedBy(Region atom) {
    return !(atom instanceof Region.Located) && atom.columns().contains(ordinal);
  }

  int codeOf(@Nullable Object[] row) {
    double position = column.position(row[ordinal]);
    if (Double.isNaN(position) || bins.isEmpty()) {
      return size - 1;
    }
    int bin = column.binOf(position);
    return isOrdered()
        ? codeAt(rank(bin, within(bins.get(bin), position, 0.5)))
        : bins.get(bin).low() == position ? (int) starts[bin] : 0;
  }

  /**
   * How far through a bin's rows a value is: its start, middle or end for an offset of 0, 0.5 or 1.
   */
  private static double within(ColumnStatistics.Bin bin, double position, double offset) {
    if (position < bin.low() || position > bin.high()) {
      return position < bin.low() ? 0 : 1;
    }
    double width = bin.high() / 2 - bin.low() / 2;
    double fraction = width > 0 ? (position / 2 - bin.low() / 2) / width : 0;
    return ((bin.distinctCount() - 1) * fraction + offset) / bin.distinctCount();
  }

  /** Turns a code of the greatest resolution into this one's, which must divide that. */
  int coarsen(int fineCode) {
    return isOrdered() ? fineCode / (MAX_RESOLUTION / resolution) : fineCode;
  }

  private double rank(int bin, double within) {
    return starts[bin] + within * (starts[bin + 1] - starts[bin]);
  }

  private int codeAt(double rank) {
    double stretched = rank < 0.5 ? Math.sqrt(rank / 2) : 1 - Math.sqrt(Math.max(0, 1 - rank) / 2);
    return Math.min(resolution - 1, (int) (stretched * resolution));
  }

  private double rankAtStartOf(int code) {
    double stretched = (double) code / resolution;
    return stretched < 0.5 ? 2 * stretched * stretched : 1 - 2 * (1 - stretched) * (1 - stretched);
  }

  @Override
  public double[] shares() {
    double[] shares = new double[size];
    for (int bin = 0; bin < bins.size(); bin++) {
      spread(bin, 0, 1, bins.get(bin).share(), shares);
    }
    shares[size - 1] = column.nullShare() + column.setAsideShare();
    return shares;
  }

  @Override
  public double[] passing(Region region) {
    double[] coverage = column.coverage(region);
    List<ColumnStatistics.Interval> intervals =
        isOrdered() && region instanceof Region.Values values
            ? column.intervals(values)
            : List.of();
    double[] passing = new double[size];
    for (int bin = 0; bin < bins.size(); bin++) {
      // The passing rows of a partly covered bin lie between the first and the last value that
      // passes.
      ColumnStatistics.Bin own = bins.get(bin);
      double from = 1;
      double to = 0;
      for (int i = 0; i < intervals.size() && coverage[bin] > 0 && coverage[bin] < 1; i++) {
        ColumnStatistics.Interval interval = intervals.get(i);
        if (interval.high() >= own.low() && interval.low() <= own.high()) {
          from = Math.min(from, within(own, interval.low(), 0));
          to = Math.max(to, within(own, interval.high(), 1));
        }
      }
      spread(bin, from < to ? from : 0, from < to ? to : 1, own.share() * coverage[bin], passing);
    }
    double[] shares = shares();
    passing[size - 1] = column.nullShare() * coverage[bins.size()];
    Arrays.setAll(
        passing, code -> shares[code] > 0 ? Math.min(1, passing[code] / shares[code]) : 0);
    return passing;
  }

  /** Adds a weight to the codes of a part of a bin, in proportion. */
  private void spread(int bin, double from, double to, double weight, double[] byCode) {
    double low = rank(bin, from);
    double high = rank(bin, to);
    if (!isOrdered()) {
      byCode[(int) starts[bin]] += weight;
    } else if (bins.get(bin).low() == bins.get(bin).high() || low >= high) {
      byCode[codeAt((low + high) / 2)] += weight;
    } else {
      for (int code = codeAt(low); code <= codeAt(high); code++) {
        byCode[code] +=
            weight * IntervalOverlap.share(low, high, rankAtStartOf(code), rankAtStartOf(code + 1));
      }
    }
  }
}

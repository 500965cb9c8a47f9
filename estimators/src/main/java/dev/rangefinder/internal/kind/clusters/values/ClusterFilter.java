package dev.rangefinder.internal.kind.clusters.values;

import static dev.rangefinder.internal.kind.clusters.values.PackedColumn.BLOCK;

import dev.rangefinder.internal.toolkit.cell.Verdict;
import dev.rangefinder.synopsis.ColumnStatistics.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A region compiled for one count over a {@link ClusterLevel}, on one thread. Inside a cluster each
 * column is taken to follow its own histogram, independently of the others.
 */
abstract class ClusterFilter {
  /** Ranks that differ by less are equal but for rounding. */
  private static final double ROUNDING = 1e-14;

  /** How many of a block's rows pass. */
  abstract Verdict verdict(int block);

  /** Multiplies each element by the share of that cluster's rows that pass. */
  abstract void narrow(int block, int length, float[] chances);

  /** The rows whose rank in a column lies in one of some ascending runs. */
  static ClusterFilter within(ClusterLevel clusters, int column, List<Interval> runs) {
    double[] starts = clusters.starts(column);
    float[] coverage = new float[starts.length - 1];
    for (Interval run : runs) {
      int found = Arrays.binarySearch(starts, run.low());
      for (int slice = found >= 0 ? found : Math.max(0, -found - 2);
          slice < coverage.length && starts[slice] < run.high();
          slice++) {
        double overlap =
            Math.min(run.high(), starts[slice + 1]) - Math.max(run.low(), starts[slice]);
        if (overlap > ROUNDING) {
          coverage[slice] =
              (float) Math.min(1, coverage[slice] + overlap / (starts[slice + 1] - starts[slice]));
        }
      }
    }
    return new ColumnFilter(clusters.slices(column), coverage);
  }

  static ClusterFilter allOf(List<ClusterFilter> parts) {
    return new Conjunction(parts, false);
  }

  static ClusterFilter anyOf(List<ClusterFilter> parts) {
    // Alternatives on one column are disjoint, where those on several are independent.
    Map<PackedColumn, ColumnFilter> byColumn = new LinkedHashMap<>();
    List<ClusterFilter> others = new ArrayList<>();
    for (ClusterFilter part : parts) {
      if (part instanceof ColumnFilter values) {
        byColumn.merge(values.slices, values, ColumnFilter::plus);
      } else {
        others.add(part);
      }
    }
    others.addAll(0, byColumn.values());
    return others.size() == 1
        ? others.get(0)
        : new Conjunction(others.stream().map(ClusterFilter::negate).toList(), true);
  }

  ClusterFilter negate() {
    return new Conjunction(List.of(this), true);
  }

  /** A condition on one column. */
  private static final class ColumnFilter extends ClusterFilter {
    private final PackedColumn slices;
    private final float[] coverage;

    // Running counts of the slices that are covered at all, and that are not covered wholly.
    private final char[] touched;
    private final char[] missed;
    private final int[] unpacked = new int[BLOCK];

    ColumnFilter(PackedColumn slices, float[] coverage) {
      this.slices = slices;
      this.coverage = coverage;
      touched = new char[coverage.length + 1];
      missed = new char[coverage.length + 1];
      for (int slice = 0; slice < coverage.length; slice++) {
        touched[slice + 1] = (char) (touched[slice] + (coverage[slice] > 0 ? 1 : 0));
        missed[slice + 1] = (char) (missed[slice] + (coverage[slice] < 1 ? 1 : 0));
      }
    }

    @Override
    ColumnFilter negate() {
      float[] rest = new float[coverage.length];
      for (int slice = 0; slice < rest.length; slice++) {
        rest[slice] = 1 - coverage[slice];
      }
      return new ColumnFilter(slices, rest);
    }

    ColumnFilter plus(ColumnFilter other) {
      float[] sum = new float[coverage.length];
      for (int slice = 0; slice < sum.length; slice++) {
        sum[slice] = Math.min(1, coverage[slice] + other.coverage[slice]);
      }
      return new ColumnFilter(slices, sum);
    }

    @Override
    Verdict verdict(int block) {
      int from = slices.least(block);
      int to = slices.greatest(block) + 1;
      return touched[from] == touched[to]
          ? Verdict.NONE
          : missed[from] == missed[to] ? Verdict.ALL : Verdict.SOME;
    }

    @Override
    void narrow(int block, int length, float[] chances) {
      slices.unpack(block, length, unpacked);
      for (int i = 0; i < length; i++) {
        chances[i] *= coverage[unpacked[i]];
      }
    }
  }

  /** An AND of parts, or its complement, in which form OR and NOT run too. */
  private static final class Conjunction extends ClusterFilter {
    private final ClusterFilter[] parts;
    private final boolean isNegated;
    private final float[] inner = new float[BLOCK];

    Conjunction(List<ClusterFilter> parts, boolean isNegated) {
      this.parts = parts.toArray(ClusterFilter[]::new);
      this.isNegated = isNegated;
    }

    @Override
    Verdict verdict(int block) {
      Verdict verdict = Verdict.ALL;
      for (int i = 0; i < parts.length && verdict != Verdict.NONE; i++) {
        Verdict next = parts[i].verdict(block);
        verdict = next == Verdict.ALL ? verdict : next;
      }
      return isNegated ? verdict.negate() : verdict;
    }

    @Override
    void narrow(int block, int length, float[] chances) {
      if (isNegated) {
        Arrays.fill(inner, 1);
      }
      for (ClusterFilter part : parts) {
        if (part.verdict(block) != Verdict.ALL) {
          part.narrow(block, length, isNegated ? inner : chances);
        }
      }
      for (int i = 0; isNegated && i < length; i++) {
        chances[i] *= 1 - inner[i];
      }
    }
  }
}

package dev.rangefinder.internal.kind.clusters.values;

import static dev.rangefinder.internal.kind.clusters.values.PackedColumn.BLOCK;

import dev.rangefinder.synopsis.ColumnStatistics.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A condition made ready for one count over {@link Clusters}, on one thread. Inside a cluster each
 * column is taken to follow its own histogram, independently of the others.
 */
abstract class Filter {
  /** Ranks that differ by less are one rank, worked out in two ways. */
  private static final double ROUNDING = 1e-14;

  /** How many of a block's rows pass. */
  enum Verdict {
    NONE,
    SOME,
    ALL
  }

  abstract Verdict verdict(int block);

  /** Multiplies each element by the share of that cluster's rows that pass. */
  abstract void narrow(int block, int length, float[] chances);

  /** The rows whose rank in a column lies in one of some ascending runs. */
  static Filter within(Clusters clusters, int column, List<Interval> runs) {
    double[] starts = clusters.starts(column);
    float[] coverage = new float[starts.length - 1];
    for (Interval run : runs) {
      int found = Arrays.binarySearch(starts, run.low());
      for (int cell = found >= 0 ? found : Math.max(0, -found - 2);
          cell < coverage.length && starts[cell] < run.high();
          cell++) {
        double overlap = Math.min(run.high(), starts[cell + 1]) - Math.max(run.low(), starts[cell]);
        if (overlap > ROUNDING) {
          coverage[cell] =
              (float) Math.min(1, coverage[cell] + overlap / (starts[cell + 1] - starts[cell]));
        }
      }
    }
    return new Cells(clusters.cells(column), coverage);
  }

  static Filter allOf(List<Filter> parts) {
    return new All(parts.toArray(Filter[]::new));
  }

  static Filter anyOf(List<Filter> parts) {
    // Alternatives on one column are disjoint, where those on several are independent.
    Map<PackedColumn, Cells> byColumn = new LinkedHashMap<>();
    List<Filter> others = new ArrayList<>();
    for (Filter part : parts) {
      if (part instanceof Cells values) {
        byColumn.merge(values.cells, values, Cells::plus);
      } else {
        others.add(part);
      }
    }
    others.addAll(0, byColumn.values());
    return others.size() == 1
        ? others.get(0)
        : allOf(others.stream().map(Filter::negate).toList()).negate();
  }

  Filter negate() {
    return new Not(this);
  }

  /** A condition on one column. */
  private static final class Cells extends Filter {
    private final PackedColumn cells;
    private final float[] coverage;

    // Running counts of the cells that are covered at all, and that are not covered wholly.
    private final char[] touched;
    private final char[] missed;
    private final int[] unpacked = new int[BLOCK];

    Cells(PackedColumn cells, float[] coverage) {
      this.cells = cells;
      this.coverage = coverage;
      touched = new char[coverage.length + 1];
      missed = new char[coverage.length + 1];
      for (int cell = 0; cell < coverage.length; cell++) {
        touched[cell + 1] = (char) (touched[cell] + (coverage[cell] > 0 ? 1 : 0));
        missed[cell + 1] = (char) (missed[cell] + (coverage[cell] < 1 ? 1 : 0));
      }
    }

    @Override
    Cells negate() {
      float[] rest = new float[coverage.length];
      for (int cell = 0; cell < rest.length; cell++) {
        rest[cell] = 1 - coverage[cell];
      }
      return new Cells(cells, rest);
    }

    Cells plus(Cells other) {
      float[] sum = new float[coverage.length];
      for (int cell = 0; cell < sum.length; cell++) {
        sum[cell] = Math.min(1, coverage[cell] + other.coverage[cell]);
      }
      return new Cells(cells, sum);
    }

    @Override
    Verdict verdict(int block) {
      int from = cells.least(block);
      int to = cells.greatest(block) + 1;
      return touched[from] == touched[to]
          ? Verdict.NONE
          : missed[from] == missed[to] ? Verdict.ALL : Verdict.SOME;
    }

    @Override
    void narrow(int block, int length, float[] chances) {
      cells.unpack(block, length, unpacked);
      for (int i = 0; i < length; i++) {
        chances[i] *= coverage[unpacked[i]];
      }
    }
  }

  /** An intersection. */
  private static final class All extends Filter {
    private final Filter[] parts;

    All(Filter[] parts) {
      this.parts = parts;
    }

    @Override
    Verdict verdict(int block) {
      Verdict verdict = Verdict.ALL;
      for (int i = 0; i < parts.length && verdict != Verdict.NONE; i++) {
        Verdict next = parts[i].verdict(block);
        verdict = next == Verdict.ALL ? verdict : next;
      }
      return verdict;
    }

    @Override
    void narrow(int block, int length, float[] chances) {
      for (Filter part : parts) {
        if (part.verdict(block) != Verdict.ALL) {
          part.narrow(block, length, chances);
        }
      }
    }
  }

  /** A complement. */
  private static final class Not extends Filter {
    private final Filter part;
    private final float[] inner = new float[BLOCK];

    Not(Filter part) {
      this.part = part;
    }

    @Override
    Verdict verdict(int block) {
      return switch (part.verdict(block)) {
        case NONE -> Verdict.ALL;
        case SOME -> Verdict.SOME;
        case ALL -> Verdict.NONE;
      };
    }

    @Override
    void narrow(int block, int length, float[] chances) {
      Arrays.fill(inner, 1);
      part.narrow(block, length, inner);
      for (int i = 0; i < length; i++) {
        chances[i] *= 1 - inner[i];
      }
    }
  }
}

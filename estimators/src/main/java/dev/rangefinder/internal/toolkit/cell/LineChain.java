package dev.rangefinder.internal.toolkit.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The parts of a line, strung end to end so that they can be thinned as one. A route often comes in
 * thousands of short parts, in any order and direction. Thinned one by one, each would cost two
 * vertices or be lost.
 */
public final class LineChain {
  /** The search for the nearest end looks at so many to each side, which bounds its time. */
  private static final int MAX_LOOKS = 128;

  private final double[] path;
  private final double[] ranks;

  /** For each vertex, the gap to the vertex before if it starts a part, and otherwise 0. */
  private final double[] gaps;

  /**
   * Strings parts together, always going on to the nearest end that is left.
   *
   * @param floor no tolerance will be smaller, so finer detail is dropped at once
   */
  public LineChain(List<double[]> parts, double floor) {
    double[] whole = new double[parts.stream().mapToInt(part -> part.length).sum()];
    double[] allGaps = new double[whole.length / 2];
    NavigableSet<PartEnd> free = new TreeSet<>(PartEnd.ORDER);
    for (int id = 0; id < 2 * parts.size(); id++) {
      free.add(PartEnd.of(parts, id));
    }
    PartEnd last = null;
    for (int at = 0; at < whole.length; ) {
      PartEnd first = last == null ? PartEnd.of(parts, 0) : nearest(free, last);
      allGaps[at / 2] = last == null ? 0 : first.distance(last);
      double[] part = parts.get(first.id / 2);
      for (int k = 0; k < part.length; k += 2, at += 2) {
        System.arraycopy(part, first.id % 2 == 0 ? k : part.length - 2 - k, whole, at, 2);
      }
      last = PartEnd.of(parts, first.id ^ 1);
      free.remove(first);
      free.remove(last);
    }
    double[] allRanks = Paths.ranks(whole, false, floor);
    for (int i = 1; i < allGaps.length; i++) {
      // Both ends of a gap stay for as long as it stays open.
      allGaps[i] = allGaps[i] > floor ? allGaps[i] : 0;
      allRanks[i - 1] = Math.max(allRanks[i - 1], allGaps[i]);
      allRanks[i] = Math.max(allRanks[i], allGaps[i]);
    }
    int[] kept = IntStream.range(0, allRanks.length).filter(i -> allRanks[i] > 0).toArray();
    path = Paths.thin(whole, allRanks, 0);
    ranks = Arrays.stream(kept).mapToDouble(i -> allRanks[i]).toArray();
    gaps = Arrays.stream(kept).mapToDouble(i -> allGaps[i]).toArray();
  }

  /** Sweeps outward in x, until no end can be nearer. */
  private static PartEnd nearest(NavigableSet<PartEnd> free, PartEnd from) {
    PartEnd best = free.first();
    for (NavigableSet<PartEnd> side :
        List.of(free.tailSet(from, true), free.headSet(from, false).descendingSet())) {
      Iterator<PartEnd> ends = side.iterator();
      for (int looks = 0; looks < MAX_LOOKS && ends.hasNext(); looks++) {
        PartEnd end = ends.next();
        if (Math.abs(end.x - from.x) >= best.distance(from)) {
          break;
        }
        best = end.distance(from) < best.distance(from) ? end : best;
      }
    }
    return best;
  }

  /** Returns the lines that are left at a tolerance. Gaps that are no wider than it are closed. */
  public List<double[]> thin(double tolerance) {
    List<double[]> lines = new ArrayList<>();
    for (int from = 0, to = 1; from < ranks.length; to++) {
      if (to == ranks.length || gaps[to] > tolerance) {
        lines.add(
            Paths.thin(
                Arrays.copyOfRange(path, 2 * from, 2 * to),
                Arrays.copyOfRange(ranks, from, to),
                tolerance));
        from = to;
      }
    }
    return lines;
  }

  /** One end of a part. The id is twice the part's index, plus 1 for its last vertex. */
  private record PartEnd(double x, double y, int id) {
    static final Comparator<PartEnd> ORDER =
        Comparator.comparingDouble(PartEnd::x)
            .thenComparingDouble(PartEnd::y)
            .thenComparingInt(PartEnd::id);

    static PartEnd of(List<double[]> parts, int id) {
      double[] part = parts.get(id / 2);
      int at = id % 2 == 0 ? 0 : part.length - 2;
      return new PartEnd(part[at], part[at + 1], id);
    }

    double distance(PartEnd other) {
      return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
    }
  }
}

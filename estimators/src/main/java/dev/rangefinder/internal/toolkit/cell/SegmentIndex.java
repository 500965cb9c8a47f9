package dev.rangefinder.internal.toolkit.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Envelope;

/**
 * A tree of boxes over some lines, so that a question about one spot costs little however long they
 * are. The lines are cut into runs of a few segments, and runs that follow each other share a node.
 * That needs no sorting, which matters as an outline is unpacked anew for each estimate. Immutable.
 */
final class SegmentIndex {
  /** The segments in a run. Fewer make more nodes, and more make looser boxes. */
  static final int RUN = 8;

  private final List<double[]> runs = new ArrayList<>();

  /** Node 1 is the root, node n has the children 2n and 2n + 1, and the runs' boxes come last. */
  private final Envelope[] boxes;

  SegmentIndex(double[][] lines) {
    for (double[] line : lines) {
      for (int from = 0; from == 0 || from + 2 < line.length; from += 2 * RUN) {
        runs.add(Arrays.copyOfRange(line, from, Math.min(line.length, from + 2 * RUN + 2)));
      }
    }
    boxes = new Envelope[2 * runs.size()];
    for (int node = boxes.length - 1; node > 0; node--) {
      if (node >= runs.size()) {
        boxes[node] = Paths.envelope(runs.get(node - runs.size()));
      } else {
        boxes[node] = new Envelope(boxes[2 * node]);
        boxes[node].expandToInclude(boxes[2 * node + 1]);
      }
    }
  }

  double[] firstRun() {
    return runs.get(0);
  }

  int runCount() {
    return runs.size();
  }

  /** The runs whose boxes pass a test, which must also hold of any box round one that passes. */
  double[][] runsWhere(Predicate<Envelope> test) {
    List<double[]> found = new ArrayList<>();
    collect(1, test, found);
    return found.toArray(double[][]::new);
  }

  private void collect(int node, Predicate<Envelope> test, List<double[]> found) {
    if (!test.test(boxes[node])) {
      return;
    }
    if (node >= runs.size()) {
      found.add(runs.get(node - runs.size()));
    } else {
      collect(2 * node, test, found);
      collect(2 * node + 1, test, found);
    }
  }

  /** Whether the box of some run meets a box. */
  boolean meets(Envelope box) {
    return meets(1, box);
  }

  private boolean meets(int node, Envelope box) {
    return boxes[node].intersects(box)
        && (node >= runs.size() || meets(2 * node, box) || meets(2 * node + 1, box));
  }

  /** The run that comes nearest to a point. */
  double[] nearestRun(double x, double y) {
    Search search = new Search(x, y);
    search.descend(1);
    return runs.get(search.nearest);
  }

  /** Looks at the nearer child first, and at the other only if it could still be better. */
  private final class Search {
    private final double x;
    private final double y;
    private double least = Double.POSITIVE_INFINITY;
    private int nearest;

    Search(double x, double y) {
      this.x = x;
      this.y = y;
    }

    void descend(int node) {
      if (node >= runs.size()) {
        double[] run = runs.get(node - runs.size());
        for (int to = Math.min(2, run.length - 2); to < run.length; to += 2) {
          double squared = Paths.squaredDistance(run, Math.max(0, to - 2), to, x, y);
          if (squared < least) {
            least = squared;
            nearest = node - runs.size();
          }
        }
        return;
      }
      double first = squaredDistance(boxes[2 * node]);
      double second = squaredDistance(boxes[2 * node + 1]);
      int nearer = first <= second ? 2 * node : 2 * node + 1;
      if (Math.min(first, second) < least) {
        descend(nearer);
      }
      if (Math.max(first, second) < least) {
        descend(nearer ^ 1);
      }
    }

    private double squaredDistance(Envelope box) {
      double dx = Math.max(0, Math.max(box.getMinX() - x, x - box.getMaxX()));
      double dy = Math.max(0, Math.max(box.getMinY() - y, y - box.getMaxY()));
      return dx * dx + dy * dy;
    }
  }
}

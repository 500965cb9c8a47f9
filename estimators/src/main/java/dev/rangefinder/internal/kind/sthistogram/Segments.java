package dev.rangefinder.internal.kind.sthistogram;

import com.google.common.collect.Ordering;
import com.google.common.math.IntMath;
import dev.rangefinder.internal.toolkit.space.Box;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The segments of a hotspot forest (section 4 of the paper), each of which gets a tree: equal
 * tiles, less the empty ones, with neighbours combined if that adds no skew.
 *
 * <p>Taken literally the rule combines only segments of exactly one density, since any difference
 * adds to a sum of squares. Here they are combined if they differ by no more than chance would make
 * them, and if together they are a box.
 */
final class Segments implements Serializable {
  private static final long serialVersionUID = 1;

  private final int across;

  /** Each tile's segment, or -1. */
  private final int[] segmentOfTile;

  /** A box of tiles, in units of tiles, and the points in it. */
  private record Segment(Box tiles, List<Integer> members, int points) {
    boolean combinesWith(Segment next, int d) {
      if (!next.tiles.equals(tiles.with(d, tiles.high(d), next.tiles.high(d)))) {
        return false;
      }
      double all = points + next.points;
      double share = tiles.width(d) / (tiles.width(d) + next.tiles.width(d));
      double excess = points - all * share;
      return excess * excess <= all * share * (1 - share);
    }

    Segment combine(Segment next) {
      members.addAll(next.members);
      return new Segment(tiles.hull(next.tiles), members, points + next.points);
    }
  }

  /** Lays out at most so many segments over some points. */
  Segments(List<double[]> points, int dimensions, int most) {
    across = (int) StrictMath.pow(most + 0.5, 1.0 / dimensions);
    int[] counts = new int[IntMath.pow(across, dimensions)];
    points.forEach(point -> counts[tileOf(point)]++);
    List<Segment> segments =
        IntStream.range(0, counts.length)
            .filter(tile -> counts[tile] > 0)
            .mapToObj(
                tile ->
                    new Segment(
                        boxOf(tile, dimensions), new ArrayList<>(List.of(tile)), counts[tile]))
            .toList();
    for (int before = 0; before != segments.size(); ) {
      before = segments.size();
      for (int d = 0; d < dimensions; d++) {
        segments = combineAlong(segments, d, dimensions);
      }
    }
    segmentOfTile = new int[counts.length];
    Arrays.fill(segmentOfTile, -1);
    for (int i = 0; i < segments.size(); i++) {
      for (int tile : segments.get(i).members) {
        segmentOfTile[tile] = i;
      }
    }
  }

  /** Returns a point's segment, or -1 if its tile held none of the points. */
  int segmentOf(double[] point) {
    return segmentOfTile[tileOf(point)];
  }

  /** Sorts the points that the segments were laid out over into them, in the order given. */
  List<List<double[]>> distribute(List<double[]> points) {
    return List.copyOf(
        points.stream()
            .collect(Collectors.groupingBy(this::segmentOf, TreeMap::new, Collectors.toList()))
            .values());
  }

  private static List<Segment> combineAlong(List<Segment> segments, int d, int dimensions) {
    // Sorting by d last brings neighbours along d together.
    List<Comparator<Segment>> keys =
        IntStream.rangeClosed(d + 1, d + dimensions)
            .mapToObj(by -> Comparator.<Segment>comparingDouble(s -> s.tiles.low(by % dimensions)))
            .toList();
    Deque<Segment> combined = new ArrayDeque<>();
    for (Segment next : Ordering.compound(keys).sortedCopy(segments)) {
      boolean combines = !combined.isEmpty() && combined.getLast().combinesWith(next, d);
      combined.add(combines ? combined.removeLast().combine(next) : next);
    }
    return List.copyOf(combined);
  }

  /** Tiles end on the lattice, so that the boxes round their points are disjoint. */
  private int tileOf(double[] point) {
    int tile = 0;
    for (int d = point.length - 1; d >= 0; d--) {
      tile = tile * across + Lattice.floor(point[d]) * across / Lattice.STEPS;
    }
    return tile;
  }

  private Box boxOf(int tile, int dimensions) {
    IntToDoubleFunction low = d -> Math.floorDiv(tile, IntMath.pow(across, d)) % across;
    return Box.of(dimensions, low, d -> low.applyAsDouble(d) + 1);
  }
}

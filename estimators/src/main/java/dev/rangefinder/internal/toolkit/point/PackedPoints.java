package dev.rangefinder.internal.toolkit.point;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Points of the unit cube with two bytes for each coordinate, which together stand for some rows.
 * Immutable.
 */
public final class PackedPoints {
  /** The most that is stored beside the coordinates. */
  public static final int HEADER_BYTES = 14;

  static final int STEPS = 1 << Character.SIZE;

  private final long rows;

  /** For each dimension, each point's step. */
  private final char[][] steps;

  public PackedPoints(List<double[]> points, int dimensions, long rows) {
    this(rows, new char[dimensions][points.size()]);
    for (int i = 0; i < points.size(); i++) {
      for (int d = 0; d < dimensions; d++) {
        steps[d][i] = (char) Math.min(STEPS - 1, (int) (points.get(i)[d] * STEPS));
      }
    }
  }

  private PackedPoints(long rows, char[][] steps) {
    this.rows = rows;
    this.steps = steps;
  }

  /** Returns how many points fit so many bytes. */
  public static int capacity(int bytes, int dimensions) {
    return (bytes - HEADER_BYTES) / (Character.BYTES * dimensions);
  }

  public static PackedPoints read(int dimensions, ByteReader in) {
    long rows = in.readAtMost(Long.MAX_VALUE);
    int size = (int) in.readAtMost(in.remaining() / (Character.BYTES * dimensions));
    char[][] steps = new char[dimensions][size];
    for (char[] column : steps) {
      for (int i = 0; i < size; i++) {
        column[i] = (char) in.readShort();
      }
    }
    return new PackedPoints(rows, steps);
  }

  public void write(ByteWriter out) {
    out.writeUnsigned(rows).writeUnsigned(size());
    for (char[] column : steps) {
      for (char step : column) {
        out.writeShort(step);
      }
    }
  }

  public int size() {
    return steps[0].length;
  }

  /** The rows that all points together stand for. */
  public long rows() {
    return rows;
  }

  public List<double[]> unpack() {
    return IntStream.range(0, size())
        .mapToObj(i -> IntStream.range(0, steps.length).mapToDouble(d -> unit(i, d)).toArray())
        .toList();
  }

  /** The rows that so many of the points stand for. */
  double rowsOf(int points) {
    return points == 0 ? 0 : (double) rows * points / size();
  }

  int step(int point, int dimension) {
    return steps[dimension][point];
  }

  /** A coordinate, which lies in the middle of its step. */
  double unit(int point, int dimension) {
    return (steps[dimension][point] + 0.5) / STEPS;
  }

  /** Returns the first step whose middle is at or above a coordinate from 0 to 1. */
  static int stepFrom(double unit) {
    return (int) Math.ceil(unit * STEPS - 0.5);
  }
}

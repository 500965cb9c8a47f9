package dev.rangefinder.internal.toolkit.cell;

import com.google.common.primitives.Ints;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outlines of some cells, in a few shared arrays. */
record Outlines(int[] cells, int[] starts, double[] centres, float[] steps, short[] data) {
  private static final Outlines NONE = new Builder().pack();

  /** Stands before a number that needs two shorts. */
  private static final short WIDE = Short.MIN_VALUE;

  @Nullable Outline get(int cell) {
    int index = cells.length == 0 ? -1 : Arrays.binarySearch(cells, cell);
    if (index < 0) {
      return null;
    }
    List<int[]> parts = new ArrayList<>();
    ShortBuffer in = ShortBuffer.wrap(data, starts[index], starts[index + 1] - starts[index]);
    int dimension = in.get();
    while (in.hasRemaining()) {
      int[] part = new int[read(in)];
      for (int k = 0; k < part.length; k++) {
        part[k] = previous(part, k) + read(in);
      }
      parts.add(part);
    }
    return new PackedOutline(
            centres[2 * index], centres[2 * index + 1], steps[index], dimension, parts)
        .unpack();
  }

  /** The shorts that a part takes. */
  static int packedLength(int[] part) {
    int length = shortsFor(part.length);
    for (int k = 0; k < part.length; k++) {
      length += shortsFor(part[k] - previous(part, k));
    }
    return length;
  }

  private static int previous(int[] part, int k) {
    return k < 2 ? 0 : part[k - 2];
  }

  private static int shortsFor(int number) {
    return Math.abs(number) <= Short.MAX_VALUE ? 1 : 3;
  }

  private static void write(int number, ShortBuffer out) {
    if (shortsFor(number) > 1) {
      out.put(WIDE).put((short) (number >> Short.SIZE));
    }
    out.put((short) number);
  }

  private static int read(ShortBuffer in) {
    short first = in.get();
    return first != WIDE ? first : in.get() << Short.SIZE | Short.toUnsignedInt(in.get());
  }

  /**
   * Collects outlines by ascending cell. Each is laid out as its dimension, then each part behind
   * its length, with each vertex as its difference from the last.
   */
  static final class Builder {
    private final List<Integer> cells = new ArrayList<>();
    private final List<PackedOutline> outlines = new ArrayList<>();

    void add(int cell, PackedOutline outline) {
      cells.add(cell);
      outlines.add(outline);
    }

    Outlines build() {
      return cells.isEmpty() ? NONE : pack();
    }

    private Outlines pack() {
      int count = cells.size();
      int[] starts = new int[count + 1];
      for (int i = 0; i < count; i++) {
        starts[i + 1] =
            starts[i] + 1 + outlines.get(i).parts().stream().mapToInt(Outlines::packedLength).sum();
      }
      Outlines packed =
          new Outlines(
              Ints.toArray(cells),
              starts,
              new double[2 * count],
              new float[count],
              new short[starts[count]]);
      ShortBuffer out = ShortBuffer.wrap(packed.data);
      for (int i = 0; i < count; i++) {
        PackedOutline outline = outlines.get(i);
        packed.centres[2 * i] = outline.centreX();
        packed.centres[2 * i + 1] = outline.centreY();
        packed.steps[i] = (float) outline.step();
        out.put((short) outline.dimension());
        for (int[] part : outline.parts()) {
          write(part.length, out);
          for (int k = 0; k < part.length; k++) {
            write(part[k] - previous(part, k), out);
          }
        }
      }
      return packed;
    }
  }
}

package dev.rangefinder.internal.cell;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outlines of some cells, in a few shared arrays. */
record Outlines(int[] cells, int[] starts, double[] centres, float[] steps, short[] data) {
  private static final Outlines NONE = new Builder().pack();

  @Nullable Outline get(int cell) {
    int index = cells.length == 0 ? -1 : Arrays.binarySearch(cells, cell);
    if (index < 0) {
      return null;
    }
    List<short[]> parts = new ArrayList<>();
    for (int at = starts[index] + 1; at < starts[index + 1]; at += data[at] + 1) {
      parts.add(Arrays.copyOfRange(data, at + 1, at + 1 + data[at]));
    }
    return new PackedOutline(
            centres[2 * index], centres[2 * index + 1], steps[index], data[starts[index]], parts)
        .unpack();
  }

  /**
   * Collects outlines by ascending cell. Each is laid out as its dimension, then each part behind
   * its length.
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
            starts[i]
                + 1
                + outlines.get(i).parts().stream().mapToInt(part -> part.length + 1).sum();
      }
      Outlines packed =
          new Outlines(
              Ints.toArray(cells),
              starts,
              new double[2 * count],
              new float[count],
              new short[starts[count]]);
      for (int i = 0; i < count; i++) {
        PackedOutline outline = outlines.get(i);
        packed.centres[2 * i] = outline.centreX();
        packed.centres[2 * i + 1] = outline.centreY();
        packed.steps[i] = (float) outline.step();
        int at = starts[i];
        packed.data[at++] = (short) outline.dimension();
        for (short[] part : outline.parts()) {
          packed.data[at++] = (short) part.length;
          System.arraycopy(part, 0, packed.data, at, part.length);
          at += part.length;
        }
      }
      return packed;
    }
  }
}

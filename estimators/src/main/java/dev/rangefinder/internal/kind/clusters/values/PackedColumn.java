package dev.rangefinder.internal.kind.clusters.values;

import java.util.Arrays;

/** Small numbers in blocks, each stored in as few bits as its block's own range needs. */
final class PackedColumn {
  /** The numbers in every block but the last. */
  static final int BLOCK = 128;

  /** For each block: its least number, its greatest, and where its words start. */
  private final int[] heads;

  private final long[] words;

  PackedColumn(int[] values) {
    int blocks = (values.length + BLOCK - 1) / BLOCK;
    heads = new int[3 * blocks];
    int size = 0;
    for (int block = 0; block < blocks; block++) {
      int to = Math.min(values.length, (block + 1) * BLOCK);
      int least = Integer.MAX_VALUE;
      int greatest = 0;
      for (int i = block * BLOCK; i < to; i++) {
        least = Math.min(least, values[i]);
        greatest = Math.max(greatest, values[i]);
      }
      heads[3 * block] = least;
      heads[3 * block + 1] = greatest;
      heads[3 * block + 2] = size;
      size += words(to - block * BLOCK, width(block));
    }
    words = new long[size];
    for (int block = 0; block < blocks; block++) {
      pack(block, values);
    }
  }

  /** The most heap that so many numbers from 0 to {@code greatest} take. */
  static long heapBound(int size, int greatest) {
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(greatest);
    int blocks = size / BLOCK;
    return 76 + 12L * blocks + 8L * (blocks * words(BLOCK, width) + words(size % BLOCK, width));
  }

  private static int words(int size, int width) {
    return width == 0 ? 0 : (size + Long.SIZE / width - 1) / (Long.SIZE / width);
  }

  private void pack(int block, int[] values) {
    int to = Math.min(values.length, (block + 1) * BLOCK);
    int width = width(block);
    for (int i = block * BLOCK, word = heads[3 * block + 2]; i < to && width > 0; word++) {
      for (int shift = 0; shift + width <= Long.SIZE && i < to; shift += width) {
        words[word] |= (long) (values[i++] - least(block)) << shift;
      }
    }
  }

  long heapSize() {
    return 64 + 4L * heads.length + 8L * words.length;
  }

  int least(int block) {
    return heads[3 * block];
  }

  int greatest(int block) {
    return heads[3 * block + 1];
  }

  private int width(int block) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(greatest(block) - least(block));
  }

  /** Copies out the first {@code size} numbers of a block. */
  void unpack(int block, int size, int[] values) {
    int least = least(block);
    int width = width(block);
    if (width == 0) {
      Arrays.fill(values, 0, size, least);
      return;
    }
    int mask = (1 << width) - 1;
    int perWord = Long.SIZE / width;
    for (int i = 0, word = heads[3 * block + 2]; i < size; word++) {
      long bits = words[word];
      for (int end = Math.min(size, i + perWord); i < end; i++) {
        values[i] = least + ((int) bits & mask);
        bits >>>= width;
      }
    }
  }
}

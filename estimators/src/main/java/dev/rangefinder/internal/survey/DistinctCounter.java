package dev.rangefinder.internal.survey;

import java.io.Serializable;

/** Counts distinct hashes to about 1.6%, as a HyperLogLog sketch (Flajolet et al. 2007). */
final class DistinctCounter implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int INDEX_BITS = 12;

  private final byte[] ranks = new byte[1 << INDEX_BITS];

  void add(long hash) {
    int index = (int) (hash >>> (Long.SIZE - INDEX_BITS));
    int rank = Long.numberOfLeadingZeros(hash << INDEX_BITS) + 1;
    if (rank > ranks[index]) {
      ranks[index] = (byte) rank;
    }
  }

  void merge(DistinctCounter other) {
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] = (byte) Math.max(ranks[i], other.ranks[i]);
    }
  }

  double count() {
    double size = ranks.length;
    double sum = 0;
    int empty = 0;
    for (byte rank : ranks) {
      sum += Math.scalb(1.0, -rank);
      empty += rank == 0 ? 1 : 0;
    }
    double raw = 0.7213 / (1 + 1.079 / size) * size * size / sum;
    return raw <= 3 * size && empty > 0 ? size * Math.log(size / empty) : raw;
  }
}

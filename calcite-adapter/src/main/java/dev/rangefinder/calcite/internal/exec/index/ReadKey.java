package dev.rangefinder.calcite.internal.exec.index;

import dev.rangefinder.calcite.internal.key.JoinKey;

/** A key, and how to read it from the two inputs. */
public record ReadKey(JoinKey key, KeyReader held, KeyReader streamed) {
  /** Makes its coder for so many held rows, which may remember so many bytes. */
  KeyCoder coder(int heldRows, long bytes) {
    return key.measure() == JoinKey.Measure.DIFFERENCE
        ? new DifferenceCoder(key, held, streamed)
        : shapeCoder(heldRows, bytes, false);
  }

  ShapeCoder shapeCoder(int heldRows, long bytes, boolean isForNearest) {
    ShapePairs pairs = new ShapePairs(key, held.isFirst(), heldRows, bytes);
    return new ShapeCoder(key, held, streamed, pairs, isForNearest);
  }
}

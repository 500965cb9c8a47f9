package dev.rangefinder.calcite.internal.exec.index;

import dev.rangefinder.calcite.internal.exec.bridge.DeferredErrors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Writes the coordinates of several keys one after another, so that one search serves them all. */
final class AllKeysCoder implements KeyCoder {
  private final KeyCoder[] coders;

  private AllKeysCoder(KeyCoder[] coders) {
    this.coders = coders;
  }

  static KeyCoder of(List<ReadKey> keys, int heldRows, long bytes) {
    KeyCoder[] coders =
        keys.stream().map(key -> key.coder(heldRows, bytes / keys.size())).toArray(KeyCoder[]::new);
    return coders.length == 1 ? coders[0] : new AllKeysCoder(coders);
  }

  @Override
  public int width() {
    return Arrays.stream(coders).mapToInt(KeyCoder::width).sum();
  }

  @Override
  public boolean writeHeld(int position, Object[] row, double[] vector, int offset) {
    int at = offset;
    for (KeyCoder coder : coders) {
      if (!coder.writeHeld(position, row, vector, at)) {
        return false;
      }
      at += coder.width();
    }
    return true;
  }

  @Override
  public boolean writeStreamed(Object[] row, double[] vector, int offset) {
    int at = offset;
    for (KeyCoder coder : coders) {
      if (!coder.writeStreamed(row, vector, at)) {
        return false;
      }
      at += coder.width();
    }
    return true;
  }

  /** A test that throws counts only if no other rejects the pair. */
  @Override
  public boolean accepts(int position) {
    RuntimeException fault = null;
    for (KeyCoder coder : coders) {
      try {
        if (!coder.accepts(position)) {
          return false;
        }
      } catch (RuntimeException e) {
        fault = DeferredErrors.either(fault, e);
      }
    }
    if (fault != null) {
      throw fault;
    }
    return true;
  }

  @Override
  public Optional<OccupancyGrid> coverage() {
    return coders[0].coverage();
  }
}

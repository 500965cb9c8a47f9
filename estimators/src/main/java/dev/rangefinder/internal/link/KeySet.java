package dev.rangefinder.internal.link;

import dev.rangefinder.internal.rows.KeyHashes;
import java.io.Serializable;

/** A fixed set of keys' hashes, each with a number. It is asked once for each row of a pass. */
final class KeySet implements Serializable {
  private static final long serialVersionUID = 1;

  private final long[] slots;

  KeySet(long[] keys) {
    slots = new long[4 * Integer.highestOneBit(keys.length + 1)];
    for (long key : keys) {
      slots[slotFor(key)] = key;
    }
  }

  /** All numbers are below this. */
  int capacity() {
    return slots.length;
  }

  /** The number of a key, or -1 if it is not in the set. */
  int numberOf(long key) {
    int slot = slotFor(key);
    return slots[slot] == KeyHashes.NULL ? -1 : slot;
  }

  private int slotFor(long key) {
    int slot = (int) key & (slots.length - 1);
    while (slots[slot] != key && slots[slot] != KeyHashes.NULL) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}

package dev.rangefinder.internal.link;

/**
 * Two keys that join. If one is unique, it is {@code to}, and the rows of {@code from} refer to it.
 */
record KeyPair(TableKey from, TableKey to) {
  static KeyPair of(TableKey a, TableKey b) {
    boolean isTurned = a.isUnique() && (!b.isUnique() || a.first().values() > b.first().values());
    return isTurned ? new KeyPair(b, a) : new KeyPair(a, b);
  }
}

package dev.rangefinder.internal.cell;

/** How many of the rows in a box meet a condition. */
public enum Verdict {
  NONE,
  SOME,
  ALL;

  Verdict negate() {
    return this == NONE ? ALL : this == ALL ? NONE : SOME;
  }
}

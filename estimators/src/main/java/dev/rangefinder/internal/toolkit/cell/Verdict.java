package dev.rangefinder.internal.toolkit.cell;

/** How many of the rows in a box meet a condition. */
public enum Verdict {
  NONE,
  SOME,
  ALL;

  public Verdict negate() {
    return this == NONE ? ALL : this == ALL ? NONE : SOME;
  }
}

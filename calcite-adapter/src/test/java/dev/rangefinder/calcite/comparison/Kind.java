package dev.rangefinder.calcite.comparison;

/** What a value is good for. Templates name these in lower case, as in {@code {x.number}}. */
enum Kind {
  INT,
  /** A number of any type and scale. */
  NUMBER,
  DOUBLE,
  TIME,
  TEXT,
  /** Text that may ignore case. It is never put out, since any spelling may stand for a group. */
  TAG,
  GEOM,
  /** A whole number, whose computation fails on a bad row. */
  RISKY_INT,
  /** A geometry, whose computation fails on a bad row. */
  RISKY_GEOM,
  /** A condition that no bad row meets. */
  GUARD
}

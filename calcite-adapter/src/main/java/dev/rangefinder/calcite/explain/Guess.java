package dev.rangefinder.calcite.explain;

/** A condition whose selectivity statistics could not give. All three texts are for people. */
public interface Guess {
  /** The condition, with columns by name. */
  String condition();

  /** Why statistics did not answer. */
  String reason();

  /** What would let them. */
  String remedy();
}

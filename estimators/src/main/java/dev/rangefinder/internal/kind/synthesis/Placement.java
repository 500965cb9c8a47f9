package dev.rangefinder.internal.kind.synthesis;

/** How the pairs and zones for new points are chosen. */
enum Placement {
  /** Each point with each of its nearest neighbours, in a random zone. */
  NEAREST_NEIGHBOUR,
  /** Random pairs and zones. */
  NAIVE,
  /** Random pairs and zones, but a point that upsets the balance is drawn again. */
  HOLISTIC_RANDOM,
  /** The pairs that upset the balance least, each in the zone that serves it best. */
  HOLISTIC_ALL_PAIRS
}

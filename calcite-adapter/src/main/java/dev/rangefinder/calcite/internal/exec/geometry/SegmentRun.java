package dev.rangefinder.calcite.internal.exec.geometry;

import org.locationtech.jts.geom.Coordinate;

/** Consecutive segments of one path, from vertex {@code first} to vertex {@code last}. */
record SegmentRun(Path path, int first, int last) {
  /** A point, line or ring, in the given part of its geometry. */
  record Path(Coordinate[] vertices, int part, boolean isHole) {}

  Coordinate vertex(int index) {
    return path.vertices[index];
  }
}

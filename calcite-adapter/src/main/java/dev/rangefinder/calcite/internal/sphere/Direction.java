package dev.rangefinder.calcite.internal.sphere;

/** A vector from the centre of the globe. One of length 1 is a place on it. */
public record Direction(double x, double y, double z) {
  /** The place at some degrees. Like PostGIS, it folds a latitude back that is past a pole. */
  public static Direction of(double longitude, double latitude) {
    double east = Math.toRadians(longitude);
    double north = Math.toRadians(latitude);
    double fromAxis = Math.abs(Math.cos(north));
    return new Direction(fromAxis * Math.cos(east), fromAxis * Math.sin(east), Math.sin(north));
  }

  double dot(Direction other) {
    return x * other.x + y * other.y + z * other.z;
  }

  /** Subtracting first keeps the precision where the two nearly agree. */
  Direction cross(Direction other) {
    double dx = other.x - x;
    double dy = other.y - y;
    double dz = other.z - z;
    return new Direction(y * dz - z * dy, z * dx - x * dz, x * dy - y * dx);
  }

  Direction plus(Direction other) {
    return new Direction(x + other.x, y + other.y, z + other.z);
  }

  Direction times(double factor) {
    return new Direction(x * factor, y * factor, z * factor);
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  /** The place in this direction. The vector 0 gives NaN. */
  Direction unit() {
    return times(1 / length());
  }

  /** The radians between two places. */
  double angleTo(Direction other) {
    return Math.atan2(cross(other).length(), dot(other));
  }
}

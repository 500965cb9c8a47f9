package dev.rangefinder.calcite.internal.postgis;

/**
 * What the declaration of a spatial column, such as {@code geometry(PointZ, 4326)}, promises.
 *
 * @param srid the SRID of every shape, or 0 if none is declared
 * @param arePoints whether every shape is a single point
 * @param haveZ whether every shape has heights
 * @param haveM whether every shape has measures
 */
record DeclaredShapes(int srid, boolean arePoints, boolean haveZ, boolean haveM) {
  /** Unpacks PostGIS's type modifier: 20 bits of SRID, 6 of the kind of shape, then Z and M. */
  static DeclaredShapes of(int modifier) {
    int bits = Math.max(modifier, 0);
    return new DeclaredShapes(
        (bits >> 8) & 0xFFFFF, ((bits >> 2) & 0x3F) == 1, (bits & 2) != 0, (bits & 1) != 0);
  }
}

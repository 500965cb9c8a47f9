package dev.rangefinder.internal.kind.mw;

import dev.rangefinder.internal.toolkit.split.UniformGrid;

/**
 * A section of a Hilbert curve that fills a rectangle of cells.
 *
 * <p>The paper does not define its "H-mirror curve". This one is Hilbert's on a square whose side
 * is a power of two, and fits any other rectangle by halving unevenly. Each half of a section is a
 * rectangle too, so a Haar wavelet along the curve is a tree of cuts, and no grid has to be rebuilt
 * to read it.
 *
 * @param traversal how the curve crosses the rectangle
 * @param axis the axis along which it makes its way
 * @param start the corner from which the two lengths are measured, on that axis
 * @param side that corner on the other axis
 * @param along the rectangle's signed length on the first axis
 * @param across and on the other
 */
record HilbertSection(Traversal traversal, int axis, int start, int side, int along, int across) {
  /** A whole arch returns to the side that it starts from; its halves rise and fall. */
  enum Traversal {
    ARCH,
    RISE,
    FALL
  }

  /** Two sections that follow each other. */
  record Halves(HilbertSection first, HilbertSection second) {
    /** The axis that is cut. */
    int axis() {
      return first.from(0) == second.from(0) ? 1 : 0;
    }

    /** The first cell of the higher half. */
    int line() {
      return Math.max(first.from(axis()), second.from(axis()));
    }

    boolean ascend() {
      return first.from(axis()) < second.from(axis());
    }
  }

  /** Returns the curve over a bucket, along its longer side. */
  static HilbertSection over(int[] from, int[] to) {
    HilbertSection alongX = arch(0, from[0], from[1], to[0] - from[0], to[1] - from[1]);
    return alongX.along >= alongX.across ? alongX : alongX.turned();
  }

  boolean isOneCell() {
    return Math.abs(along) == 1 && Math.abs(across) == 1;
  }

  /** The first cell on an axis. */
  int from(int on) {
    return on == axis ? Math.min(start, start + along) : Math.min(side, side + across);
  }

  double area(UniformGrid grid) {
    return Math.abs(
        grid.width(axis, start, start + along) * grid.width(1 - axis, side, side + across));
  }

  Halves halves() {
    if (traversal == Traversal.ARCH) {
      return Math.abs(along) == 1 ? turned().halves() : halvesOfArch();
    }
    int step = across / 2;
    HilbertSection top = arch(axis, start, side + step, along, across - step);
    return traversal == Traversal.RISE
        ? new Halves(arch(1 - axis, side, start, step, along), top)
        : new Halves(top, arch(1 - axis, side + step, start + along, -step, -along));
  }

  private Halves halvesOfArch() {
    int step = along / 2;
    // Two arches side by side keep the pieces of a long rectangle nearly square.
    boolean isLong = 2 * Math.abs(along) > 3 * Math.abs(across);
    return new Halves(
        new HilbertSection(
            isLong ? Traversal.ARCH : Traversal.RISE, axis, start, side, step, across),
        new HilbertSection(
            isLong ? Traversal.ARCH : Traversal.FALL,
            axis,
            start + step,
            side,
            along - step,
            across));
  }

  private HilbertSection turned() {
    return arch(
        1 - axis, /* start= */ side, /* side= */ start, /* along= */ across, /* across= */ along);
  }

  private static HilbertSection arch(int axis, int start, int side, int along, int across) {
    return new HilbertSection(Traversal.ARCH, axis, start, side, along, across);
  }
}

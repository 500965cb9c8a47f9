package dev.rangefinder.examples.grid;

import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.table.Place;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Envelope;

/** Counts of rows in the squares of a grid, line by line. */
record Grid(Place place, Envelope extent, int side, long[] counts) implements Synopsis {
  private static final int HEADER_BYTES = 4 * Double.BYTES + Integer.BYTES;

  static int greatestSide(int budget) {
    return (int) Math.sqrt((double) (budget - HEADER_BYTES) / Long.BYTES);
  }

  static Grid read(byte[] bytes, Place place) {
    if (bytes.length < HEADER_BYTES) {
      throw new IllegalArgumentException("the grid is cut off");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Envelope extent = new Envelope(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
    int side = in.getInt();
    if (side < 1 || side != greatestSide(bytes.length)) {
      throw new IllegalArgumentException("the grid's size does not match its bytes");
    }
    long[] counts = new long[side * side];
    in.asLongBuffer().get(counts);
    return new Grid(place, extent, side, counts);
  }

  @Override
  public OptionalDouble estimate(Region region) {
    // The cells say all that this grid knows, so Rangefinder may as well work from them.
    return OptionalDouble.empty();
  }

  @Override
  public Optional<List<Cell>> cells(Place wanted) {
    double width = extent.getWidth() / side;
    double height = extent.getHeight() / side;
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      int line = i / side;
      double x = extent.getMinX() + (i % side) * width;
      double y = extent.getMinY() + line * height;
      if (counts[i] > 0) {
        cells.add(new Cell(new Envelope(x, x + width, y, y + height), (double) counts[i], 0, 0));
      }
    }
    return Optional.of(cells);
  }

  @Override
  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + Long.BYTES * counts.length);
    out.putDouble(extent.getMinX()).putDouble(extent.getMaxX());
    out.putDouble(extent.getMinY()).putDouble(extent.getMaxY()).putInt(side);
    out.asLongBuffer().put(counts);
    return out.array();
  }
}

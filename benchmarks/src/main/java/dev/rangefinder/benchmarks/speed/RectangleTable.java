package dev.rangefinder.benchmarks.speed;

import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Rows;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * A table of {@link Rectangles} with sides of 2, generated anew for each pass so that it takes no
 * memory.
 */
record RectangleTable(long rowsInPart, int parts) implements Rows {
  static final double SIDE = 2;
  private static final GeometryFactory FACTORY = new GeometryFactory();

  @Override
  public List<Column> columns() {
    return List.of(new Column("geom", ColumnType.GEOMETRY));
  }

  @Override
  public void scan(int part, Consumer<@Nullable Object[]> sink) {
    @Nullable Object[] row = new Object[1];
    scanBoxes(
        part,
        (minX, minY, maxX, maxY) -> {
          row[0] = FACTORY.toGeometry(new Envelope(minX, maxX, minY, maxY));
          sink.accept(row);
        });
  }

  void scanBoxes(int part, Rectangles.Sink sink) {
    Rectangles.stream(rowsInPart, SIDE, SIDE, part, sink);
  }
}

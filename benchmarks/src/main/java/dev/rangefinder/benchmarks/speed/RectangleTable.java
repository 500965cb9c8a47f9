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
    scanBoxes(
        part,
        (minX, minY, maxX, maxY) ->
            sink.accept(new Object[] {FACTORY.toGeometry(new Envelope(minX, maxX, minY, maxY))}));
  }

  void scanBoxes(int part, Rectangles.Sink sink) {
    Rectangles.stream(rowsInPart, SIDE, SIDE, part, sink);
  }
}

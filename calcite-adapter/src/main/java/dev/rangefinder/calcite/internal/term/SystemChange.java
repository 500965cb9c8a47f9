package dev.rangefinder.calcite.internal.term;

import dev.rangefinder.calcite.internal.function.SpatialFunctions;
import dev.rangefinder.internal.summary.TableSummary;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** What {@code ST_Transform} does between two SRIDs. */
record SystemChange(int source, int target) implements UnaryOperator<Geometry> {
  private static final int WGS_84 = 4326;

  /** Longitudes may run from -180 or from 0. */
  private static final Envelope DEGREES = new Envelope(-181, 361, -91, 91);

  /**
   * The change for a row's geometry, if its system is known. Statistics keep no SRID, but a place
   * whose coordinates could be degrees is taken to be in WGS 84. Other datums differ too little.
   */
  static Optional<SystemChange> of(Term.RowGeometry shape, int target, List<AnalyzedTable> tables) {
    if (shape.srid() != 0) {
      return Optional.of(new SystemChange(shape.srid(), target));
    }
    return TableSummary.of(tables.get(shape.table()).statistics())
        .cells(shape.operand().place())
        .filter(cells -> DEGREES.covers(cells.extent()))
        .map(any -> new SystemChange(WGS_84, target));
  }

  @Override
  public Geometry apply(Geometry geometry) {
    Geometry located = geometry.copy();
    located.setSRID(source);
    return SpatialFunctions.transform(located, target);
  }
}

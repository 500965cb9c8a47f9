package dev.rangefinder.internal.survey;

import dev.rangefinder.internal.toolkit.region.Geometries;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import java.io.Serializable;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** What one pass learns of a column over all rows. */
public final class ColumnSurvey implements Serializable {
  private static final long serialVersionUID = 1;

  /** Three standard errors of the distinct counter. */
  private static final double KEY_TOLERANCE = 0.05;

  private final Column column;
  private final DistinctCounter distinct = new DistinctCounter();
  private final Envelope extent = new Envelope();
  private long values;
  private long setAside;
  private long hashSum;
  private long leastWhole = Long.MAX_VALUE;
  private long greatestWhole = Long.MIN_VALUE;
  private double leastReal = Double.POSITIVE_INFINITY;
  private double greatestReal = Double.NEGATIVE_INFINITY;
  private boolean allPoints = true;

  ColumnSurvey(Column column) {
    this.column = column;
  }

  void add(Object value) {
    try {
      switch (column.type()) {
        case REAL -> addReal(((Number) value).doubleValue());
        case BOOLEAN -> addWhole((Boolean) value ? 1 : 0);
        case TEXT -> addHash(Hashes.mix(((String) value).hashCode()));
        case GEOMETRY -> addGeometry((Geometry) value);
        case OTHER -> addHash(Hashes.mix(Hashes.ofOther(value)));
        default -> addWhole(((Number) value).longValue());
      }
    } catch (ClassCastException e) {
      throw new IllegalArgumentException(
          "column %s is %s, but holds a %s"
              .formatted(column.name(), column.type(), value.getClass().getName()),
          e);
    }
  }

  private void addWhole(long value) {
    leastWhole = Math.min(leastWhole, value);
    greatestWhole = Math.max(greatestWhole, value);
    addHash(Hashes.mix(value));
  }

  private void addReal(double value) {
    if (Double.isNaN(value)) {
      setAside++;
      return;
    }
    if (Double.isFinite(value)) {
      leastReal = value < leastReal ? value : leastReal;
      greatestReal = value > greatestReal ? value : greatestReal;
    }
    addHash(Hashes.of(value));
  }

  private void addGeometry(Geometry geometry) {
    if (!Geometries.isLocated(geometry)) {
      setAside++;
      return;
    }
    Envelope box = geometry.getEnvelopeInternal();
    extent.expandToInclude(box);
    allPoints &= geometry instanceof Point;
    addHash(Hashes.of(box));
  }

  private void addHash(long hash) {
    values++;
    distinct.add(hash);
    hashSum += hash;
  }

  void merge(ColumnSurvey other) {
    distinct.merge(other.distinct);
    extent.expandToInclude(other.extent);
    values += other.values;
    setAside += other.setAside;
    hashSum += other.hashSum;
    leastWhole = Math.min(leastWhole, other.leastWhole);
    greatestWhole = Math.max(greatestWhole, other.greatestWhole);
    leastReal = Math.min(leastReal, other.leastReal);
    greatestReal = Math.max(greatestReal, other.greatestReal);
    allPoints &= other.allPoints;
  }

  /** The column that was surveyed. */
  public Column column() {
    return column;
  }

  /** The number of values that are neither NULL nor set aside. */
  public long values() {
    return values;
  }

  /** The number of values that can match nothing. */
  public long setAside() {
    return setAside;
  }

  /** About how many distinct values there are; all of them if the column looks like a key. */
  public double distinctCount() {
    double count = distinct.count();
    return count > (1 - KEY_TOLERANCE) * values ? (double) values : count;
  }

  /** The least and the greatest finite number, or nothing if there are none. */
  public List<Number> extremes() {
    if (leastWhole <= greatestWhole) {
      return List.of(leastWhole, greatestWhole);
    }
    return leastReal <= greatestReal ? List.of(leastReal, greatestReal) : List.of();
  }

  /** Whether every located geometry is a single point. */
  public boolean allPoints() {
    return allPoints;
  }

  Envelope extent() {
    return new Envelope(extent);
  }

  long hashSum() {
    return hashSum;
  }

  /** The same, but 0 for objects of any class, whose hashes may change from run to run. */
  long repeatableHashSum() {
    return column.type() == ColumnType.OTHER ? 0 : hashSum;
  }
}

package dev.rangefinder.internal.toolkit.space;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.rangefinder.internal.toolkit.space.Envelopes.max;
import static dev.rangefinder.internal.toolkit.space.Envelopes.min;

import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.ByteWriter;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.BuildContext;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.ColumnStatistics.Bin;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * The unit cube in which a group's rows are points and its conditions are boxes. Immutable.
 *
 * <p>Each place has two {@link Dimension dimensions}, for the centre of its box; a window is grown
 * by half the mean width and height. The other columns follow with one each. A group of one place
 * or one column leaves out the rows that have no value; any other group makes room for them.
 */
public final class Space implements Serializable {
  /** So many rows settle the cores and the mean extents. */
  private static final int SAMPLED_ROWS = 20_000;

  private static final long serialVersionUID = 1;

  private final List<Place> places;
  private final List<Integer> ordinals;
  private final List<ColumnStatistics> columns;
  private final Dimension[] dimensions;

  /** The mean width or height for each dimension of a place. */
  private final double[] extents;

  private Space(SynopsisContext context) {
    places = context.group().places();
    ordinals = context.group().columns();
    columns = ordinals.stream().map(context::column).toList();
    extents = new double[2 * places.size()];
    dimensions = new Dimension[extents.length + columns.size()];
  }

  /** Keeps the places and the numeric and time columns, as one group; or none if none are left. */
  public static List<ColumnGroup> numericGroup(ColumnGroup offered, List<Column> table) {
    List<Integer> numeric =
        offered.columns().stream().filter(c -> isNumberOrTime(table.get(c).type())).toList();
    return numeric.isEmpty() && offered.places().isEmpty()
        ? List.of()
        : List.of(new ColumnGroup(offered.places(), numeric));
  }

  /** Lays out the group of a table that has been surveyed. */
  public static Space of(BuildContext context) {
    Space space = new Space(context);
    List<@Nullable Object[]> sample =
        new ArrayList<>(
            context.sample().subList(0, Math.min(SAMPLED_ROWS, context.sample().size())));
    boolean roomForNull = space.holdsAllRows();
    for (int p = 0; p < space.places.size(); p++) {
      space.layOutPlace(p, context, sample, roomForNull);
    }
    for (int c = 0; c < space.columns.size(); c++) {
      ColumnStatistics column = space.columns.get(c);
      int ordinal = space.ordinals.get(c);
      List<Bin> bins = column.bins();
      space.dimensions[space.extents.length + c] =
          Dimension.of(
              sample.stream()
                  .mapToDouble(row -> column.position(row[ordinal]))
                  .filter(Double::isFinite)
                  .toArray(),
              bins.isEmpty() ? 0 : bins.get(0).low(),
              bins.isEmpty() ? 0 : bins.get(bins.size() - 1).high(),
              roomForNull ? missingShare(column) : 0,
              isWhole(column),
              bins);
    }
    return space;
  }

  /** Reads what {@link #write} wrote. */
  public static Space read(ByteReader in, SynopsisContext context) {
    Space space = new Space(context);
    for (int d = 0; d < space.extents.length; d++) {
      boolean whole = isWhole(space.places.get(d / 2), d % 2, context);
      space.dimensions[d] = Dimension.read(in, whole, List.of());
      space.extents[d] = in.readDecimal();
      checkArgument(
          space.extents[d] >= 0 && space.extents[d] <= 2 * CoreRange.LIMIT,
          "an extent is out of range");
    }
    for (int c = 0; c < space.columns.size(); c++) {
      ColumnStatistics column = space.columns.get(c);
      space.dimensions[space.extents.length + c] =
          Dimension.read(in, isWhole(column), column.bins());
    }
    return space;
  }

  /** Writes what the columns' own statistics do not tell: up to 29 bytes for each dimension. */
  public void write(ByteWriter out) {
    for (int d = 0; d < dimensions.length; d++) {
      dimensions[d].write(out);
      if (d < extents.length) {
        out.writeDecimal(extents[d]);
      }
    }
  }

  public int dimensions() {
    return dimensions.length;
  }

  /** Whether rows without a value have a point too. */
  public boolean holdsAllRows() {
    return places.size() + columns.size() > 1;
  }

  /** The number of leading dimensions that belong to places. */
  public int placeDimensions() {
    return extents.length;
  }

  public Dimension dimension(int dimension) {
    return dimensions[dimension];
  }

  /** Finds a place, which may also be two of the plain columns. */
  public Optional<Plane> planeOf(Place place) {
    if (places.contains(place)) {
      return Optional.of(new Plane(this, 2 * places.indexOf(place), 2 * places.indexOf(place) + 1));
    }
    return place instanceof Place.Coordinates pair
            && pair.x() != pair.y()
            && ordinals.containsAll(pair.columns())
        ? Optional.of(new Plane(this, dimensionOfColumn(pair.x()), dimensionOfColumn(pair.y())))
        : Optional.empty();
  }

  /** Fills in a row's position in each dimension, NaN where it has none. */
  public void readPositions(@Nullable Object[] row, double[] positions) {
    for (int p = 0; p < places.size(); p++) {
      Envelope box = Envelopes.of(places.get(p), row);
      positions[2 * p] = box == null ? Double.NaN : centre(box, 0);
      positions[2 * p + 1] = box == null ? Double.NaN : centre(box, 1);
    }
    for (int c = 0; c < columns.size(); c++) {
      positions[extents.length + c] = columns.get(c).position(row[ordinals.get(c)]);
    }
  }

  /**
   * Fills in a row's point, and returns whether it has one. It lies in the unit cube unless the row
   * is beyond all that were surveyed.
   *
   * @param random spreads equal values over their width
   */
  public boolean locate(@Nullable Object[] row, double[] point, Random random) {
    readPositions(row, point);
    return toPoint(point, random);
  }

  /** As {@link #locate}, in place of what {@link #readPositions} filled in. */
  public boolean toPoint(double[] positions, Random random) {
    for (int d = 0; d < dimensions.length; d++) {
      boolean missing = Double.isNaN(positions[d]);
      if (missing && d < extents.length && d % 2 == 1) {
        // A missing place is marked on x alone.
        positions[d] = random.nextDouble();
      } else if (missing && dimensions[d].nullEnd() == 0) {
        return false;
      } else {
        positions[d] = dimensions[d].place(positions[d], random);
      }
    }
    return true;
  }

  /** Returns the points of those rows that have one. */
  public List<double[]> points(List<@Nullable Object[]> rows, Random random) {
    List<double[]> points = new ArrayList<>();
    for (@Nullable Object[] row : rows) {
      double[] point = new double[dimensions.length];
      if (locate(row, point, random)) {
        points.add(point);
      }
    }
    return points;
  }

  /**
   * Returns a region as disjoint boxes with volume inside {@code bounds}, or nothing if it is not a
   * conjunction of windows and ranges that boxes can express.
   */
  public Optional<List<Box>> boxes(Region region, Box bounds) {
    return new RegionBoxes(this, bounds).of(region);
  }

  /** The mean width or height of a place; 0 in any other dimension. */
  public double meanExtent(int dimension) {
    return dimension < extents.length ? extents[dimension] : 0;
  }

  /** Returns the dimension of a column that belongs to no place, or -1. */
  int dimensionOfColumn(int ordinal) {
    return ordinals.contains(ordinal) ? extents.length + ordinals.indexOf(ordinal) : -1;
  }

  /** The column of a dimension that belongs to no place. */
  ColumnStatistics columnAt(int dimension) {
    return columns.get(dimension - extents.length);
  }

  private void layOutPlace(
      int index, BuildContext context, List<@Nullable Object[]> sample, boolean roomForNull) {
    Place place = places.get(index);
    List<Envelope> boxes = Envelopes.of(place, sample);
    Envelope extent = context.extent(place);
    double missing =
        place.columns().stream()
            .mapToDouble(ordinal -> missingShare(context.column(ordinal)))
            .max()
            .orElse(0);
    for (int axis : new int[] {0, 1}) {
      double[] centres = boxes.stream().mapToDouble(box -> centre(box, axis)).sorted().toArray();
      boolean complete = sample.size() == context.rowCount() && centres.length > 0;
      dimensions[2 * index + axis] =
          Dimension.of(
              centres,
              complete ? centres[0] : min(extent, axis),
              complete ? centres[centres.length - 1] : max(extent, axis),
              roomForNull && axis == 0 ? missing : 0,
              isWhole(place, axis, context),
              List.of());
      CoreRange sides = Envelopes.core(boxes, extent, axis);
      extents[2 * index + axis] =
          boxes.stream()
              .mapToDouble(box -> sides.clamp(max(box, axis)) - sides.clamp(min(box, axis)))
              .average()
              .orElse(0);
    }
  }

  private static double centre(Envelope box, int axis) {
    return min(box, axis) / 2 + max(box, axis) / 2;
  }

  private static double missingShare(ColumnStatistics column) {
    return column.nullShare() + column.setAsideShare();
  }

  private static boolean isWhole(Place place, int axis, SynopsisContext context) {
    return place instanceof Place.Coordinates && isWhole(context.column(place.columns().get(axis)));
  }

  private static boolean isWhole(ColumnStatistics column) {
    return column.column().type() != ColumnType.REAL;
  }

  private static boolean isNumberOrTime(ColumnType type) {
    return type.isOrdered() && type != ColumnType.TEXT && type != ColumnType.BOOLEAN;
  }
}

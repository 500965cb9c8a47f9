package dev.rangefinder.cli.internal.accuracy;

import static java.util.stream.Collectors.joining;

import com.google.common.math.Quantiles;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** Windows on a place, whose areas are spread evenly over five orders of magnitude. */
final class WindowFilters implements FilterSource {
  /** The bounds of a window's area, as powers of ten of the table's. */
  private static final double LEAST_POWER = -6;

  private static final double GREATEST_POWER = -1;

  /** A row further out than this is no centre for a window, whose sides would overflow. */
  private static final double ABSURD = 1e18;

  private final Place place;
  private final String expression;
  private final List<Coordinate> centres;
  private final double width;
  private final double height;

  private WindowFilters(Place place, List<Column> columns, List<Coordinate> centres) {
    this.place = place;
    this.centres = centres;
    String names =
        place.columns().stream()
            .map(c -> GeneratedFilter.quoted(columns.get(c).name()))
            .collect(joining(", "));
    expression = place instanceof Place.Coordinates ? "ST_Point(" + names + ")" : names;
    width = spread(centres.stream().mapToDouble(Coordinate::getX));
    height = spread(centres.stream().mapToDouble(Coordinate::getY));
  }

  /** There is none if no sampled row lies anywhere. */
  static Optional<FilterSource> of(
      Place place, List<Column> columns, List<@Nullable Object[]> sample) {
    List<Coordinate> centres =
        sample.stream().flatMap(row -> centreOf(place, row).stream()).toList();
    return centres.isEmpty()
        ? Optional.empty()
        : Optional.of(new WindowFilters(place, columns, centres));
  }

  @Override
  public GeneratedFilter around(@Nullable Object[] row, Random random) {
    Coordinate centre =
        centreOf(place, row).orElseGet(() -> centres.get(random.nextInt(centres.size())));
    double side = Math.sqrt(Math.pow(10, random.nextDouble(LEAST_POWER, GREATEST_POWER)));
    double minX = centre.x - side * width * random.nextDouble();
    double minY = centre.y - side * height * random.nextDouble();
    double maxX = minX + side * width;
    double maxY = minY + side * height;
    String corners =
        DoubleStream.of(minX, minY, maxX, maxY)
            .mapToObj(GeneratedFilter::literal)
            .collect(joining(", "));
    return new GeneratedFilter(
        new Region.Window(place, minX, minY, maxX, maxY),
        "ST_Intersects(" + expression + ", ST_MakeEnvelope(" + corners + "))");
  }

  private static Optional<Coordinate> centreOf(Place place, @Nullable Object[] row) {
    return Optional.ofNullable(place.geometryOf(row))
        .filter(geometry -> !geometry.isEmpty())
        .map(geometry -> geometry.getEnvelopeInternal().centre())
        .filter(centre -> Math.abs(centre.x) + Math.abs(centre.y) < ABSURD);
  }

  /** Leaves out 1% at each end, so that a stray coordinate does not widen every window. */
  private static double spread(DoubleStream coordinates) {
    double[] values = coordinates.toArray();
    double spread =
        Quantiles.percentiles().index(99).compute(values)
            - Quantiles.percentiles().index(1).compute(values);
    return spread > 0 ? spread : 1;
  }
}

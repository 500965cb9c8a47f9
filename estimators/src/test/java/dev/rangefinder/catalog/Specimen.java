package dev.rangefinder.catalog;

import static dev.rangefinder.testing.Tables.PLACE;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.internal.summary.Kinds;
import dev.rangefinder.internal.toolkit.region.RegionMatcher;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.Feedback;
import dev.rangefinder.table.Rows;
import dev.rangefinder.table.TableLink;
import dev.rangefinder.testing.Tables;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Small statistics of one kind. Together, the specimens use every part of the stored format. */
record Specimen(String name, String kind, Supplier<TableStatistics> statistics) {
  /** The window of the feedback that some specimens have learnt from. */
  static final Region TAUGHT = new Region.Window(PLACE, 20, 20, 50, 70);

  static List<Specimen> all(int budget) {
    Rows points = towns(2000, Tables::townPoint);
    Rows shapes = towns(budget / 100, Specimen::star);
    Rows plain =
        Tables.generate(
            Tables.columns("size REAL", "rank INTEGER", "sort TEXT", "open BOOLEAN", "day DATE"),
            2000,
            (i, random) -> {
              int rank = random.nextInt(100);
              Double size = i % 20 == 0 ? null : Math.rint(10 * rank * random.nextDouble()) / 10;
              return new Object[] {size, rank, "sort " + rank / 20, rank < 30, random.nextInt(90)};
            });
    List<Specimen> all = new ArrayList<>();
    for (String kind : Analyzer.kindNames()) {
      if (!kind.equals(Kinds.AUTO)) {
        all.add(new Specimen(kind + " of points", kind, () -> analyze(kind, budget, points)));
      }
    }
    for (String kind : List.of("clusters", "stholes+")) {
      all.add(new Specimen(kind + " of outlines", kind, () -> analyze(kind, budget, shapes)));
      all.add(new Specimen(kind + " without a place", kind, () -> analyze(kind, budget, plain)));
      all.add(
          new Specimen(kind + " after feedback", kind, () -> teach(analyze(kind, budget, points))));
    }
    Rows lines = towns(budget / 100, Specimen::zigzag);
    all.add(
        new Specimen("clusters of lines", "clusters", () -> analyze("clusters", budget, lines)));
    all.add(new Specimen("clusters with links", "clusters", () -> linked(4 * budget)));
    return all;
  }

  /** A table of named shapes, each of which has one of the first few as its parent. */
  static Rows family(int size) {
    return Tables.generate(
        Tables.columns("geom GEOMETRY", "id INTEGER", "parent INTEGER", "name TEXT"),
        size,
        (i, random) ->
            new Object[] {star(random), (long) i, (long) random.nextInt(1 + i / 8), "n" + i});
  }

  private static TableStatistics linked(int budget) {
    return Analyzer.create()
        .budget(budget)
        .link(TableLink.parse("family(parent) = family(id)"))
        .analyzeTogether(
            Map.of(
                List.of("family"),
                family(budget / 16),
                List.of("towns"),
                Tables.geometries(budget / 4, (i, random) -> Tables.townPoint(random))))
        .get(List.of("family"));
  }

  /** The name with no character that would be lost in a file's. */
  List<String> table() {
    return List.of(name.replace("+", " plus"));
  }

  CatalogEntry entry() {
    return new CatalogEntry(table(), statistics.get(), Instant.EPOCH, kind);
  }

  private static TableStatistics analyze(String kind, int budget, Rows rows) {
    return Analyzer.create().kind(kind).budget(budget).analyze(rows);
  }

  /** Reports that many rows have come to lie in a window. */
  private static TableStatistics teach(TableStatistics statistics) {
    List<Object[]> rows =
        Tables.list(towns(3000, random -> Tables.point(35 + random.nextGaussian(), 40))).stream()
            .filter(RegionMatcher.of(TAUGHT))
            .toList();
    return statistics.refine(List.of(new Feedback(TAUGHT, 1500, rows.subList(0, 200))));
  }

  private static Rows towns(int size, Function<Random, Geometry> geometry) {
    return Tables.generate(
        Tables.columns("geom GEOMETRY", "size REAL", "sort TEXT"),
        size,
        (i, random) -> {
          Geometry place = geometry.apply(random);
          double x = place.getCoordinate().x;
          return new Object[] {
            i % 50 == 49 ? null : place, Math.rint(x * random.nextDouble()), "sort " + (int) x / 20
          };
        });
  }

  /** A polygon that its box says little about. */
  private static Geometry star(Random random) {
    Point centre = Tables.point(100 * random.nextDouble(), 100 * random.nextDouble());
    return Tables.FACTORY.createPolygon(
        IntStream.rangeClosed(0, 10)
            .mapToObj(
                i -> {
                  double angle = 2 * Math.PI * (i % 10) / 10;
                  double radius = i % 2 == 0 ? 9 : 3;
                  return new Coordinate(
                      centre.getX() + radius * Math.cos(angle),
                      centre.getY() + radius * Math.sin(angle));
                })
            .toArray(Coordinate[]::new));
  }

  /** A line of so few vertices that it can afford the finest grid, which no polygon may have. */
  private static Geometry zigzag(Random random) {
    double x = 80 * random.nextDouble();
    double y = 80 * random.nextDouble();
    return Tables.FACTORY.createLineString(
        IntStream.range(0, 4)
            .mapToObj(i -> new Coordinate(x + 7 * i, y + 20 * random.nextDouble()))
            .toArray(Coordinate[]::new));
  }

  @Override
  public String toString() {
    return name;
  }
}

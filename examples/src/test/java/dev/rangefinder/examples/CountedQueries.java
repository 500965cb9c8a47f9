package dev.rangefinder.examples;

import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.apache.calcite.schema.SchemaPlus;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;

/** Draws queries round random rows of the sample tables, and counts their rows with JTS alone. */
final class CountedQueries {
  private static final GeometryFactory FACTORY = new GeometryFactory();
  private static final List<String> LARGE_TABLES = List.of("cities", "counties", "zipcodes");

  private final Map<String, List<Row>> tables = new HashMap<>();
  private final Map<String, STRtree> indexes = new HashMap<>();

  record CountedQuery(String sql, long rows) {}

  private record Row(Map<String, Integer> ordinals, Object[] values, Geometry geom) {
    Object get(String column) {
      return values[ordinals.get(column)];
    }
  }

  /** A condition on the table {@code t}, in SQL and in Java. */
  private record Condition(String sql, Predicate<Row> test) {
    Condition and(Condition other) {
      return new Condition(sql + " AND " + other.sql, test.and(other.test));
    }
  }

  CountedQueries(SchemaPlus schema, String... names) {
    for (String name : names) {
      Rows source = Rangefinder.rows(schema, name);
      Map<String, Integer> ordinals = new HashMap<>();
      source.columns().forEach(column -> ordinals.put(column.name(), ordinals.size()));
      List<Row> rows = new ArrayList<>();
      source.scan(
          0, row -> rows.add(new Row(ordinals, row.clone(), (Geometry) row[ordinals.get("geom")])));
      rows.removeIf(row -> row.geom() == null || row.geom().isEmpty());
      STRtree index = new STRtree();
      rows.forEach(row -> index.insert(row.geom().getEnvelopeInternal(), row));
      tables.put(name, rows);
      indexes.put(name, index);
    }
  }

  /** A rectangle of 0.2 to 20 degrees. */
  CountedQuery window(Random random) {
    String table = any(LARGE_TABLES, random);
    return filter(table, windowRound(any(tables.get(table), random), 0.1, random));
  }

  /** A distance, a triangle that must contain the rows, or one that they must meet. */
  CountedQuery shape(Random random) {
    String table = any(LARGE_TABLES, random);
    Coordinate centre = any(tables.get(table), random).geom().getCoordinate();
    double reach = logUniform(0.3, 10, random);
    int form = random.nextInt(3);
    if (form == 0) {
      Geometry point = FACTORY.createPoint(centre);
      return filter(
          table,
          new Condition(
              "ST_DWithin(t.geom, %s, %s)".formatted(literal(point), reach),
              row -> row.geom().isWithinDistance(point, reach)));
    }
    Coordinate[] corners = new Coordinate[4];
    for (int i = 0; i < 3; i++) {
      double angle = (i + random.nextDouble(0.5)) * 2 * Math.PI / 3;
      corners[i] =
          new Coordinate(centre.x + reach * Math.cos(angle), centre.y + reach * Math.sin(angle));
    }
    corners[3] = corners[0];
    Geometry triangle = FACTORY.createPolygon(corners);
    return filter(table, form == 1 ? contains(triangle) : intersects(triangle));
  }

  /** Ranges on three columns of the cities, of which the height follows the longitude. */
  CountedQuery ranges(Random random) {
    Row city = any(tables.get("cities"), random);
    Condition third = rangeRound(city, random.nextBoolean() ? "population" : "lat", random);
    return filter(
        "cities", rangeRound(city, "lon", random).and(rangeRound(city, "dem", random)).and(third));
  }

  /** A window, and a range on the cities or a state of the postal codes. */
  CountedQuery mixedFilter(Random random) {
    String table = random.nextBoolean() ? "cities" : "zipcodes";
    Row row = any(tables.get(table), random);
    Condition other =
        table.equals("cities")
            ? rangeRound(row, random.nextBoolean() ? "population" : "dem", random)
            : equalTo("state", (String) row.get("state"));
    return filter(table, windowRound(row, 1, random).and(other));
  }

  /** The counties or airports in a window, with the points that lie in them or near them. */
  CountedQuery spatialJoin(Random random) {
    boolean byDistance = random.nextBoolean();
    String table = byDistance ? "airports" : "counties";
    String points = random.nextBoolean() ? "cities" : "zipcodes";
    Condition window = windowRound(any(tables.get(table), random), 1, random);
    double distance = byDistance ? logUniform(0.05, 0.5, random) : 0;
    long pairs = 0;
    for (Row row : select(table, window)) {
      Envelope box = row.geom().getEnvelopeInternal();
      box.expandBy(distance);
      Predicate<Row> test =
          byDistance
              ? point -> point.geom().isWithinDistance(row.geom(), distance)
              : contains(row.geom()).test();
      List<?> near = indexes.get(points).query(box);
      pairs += near.stream().map(Row.class::cast).filter(test).count();
    }
    String on =
        byDistance ? "ST_DWithin(t.geom, p.geom, " + distance + ")" : "ST_Contains(t.geom, p.geom)";
    return new CountedQuery(
        "SELECT * FROM %s t JOIN %s p ON %s WHERE %s".formatted(table, points, on, window.sql()),
        pairs);
  }

  private CountedQuery filter(String table, Condition condition) {
    return new CountedQuery(
        "SELECT * FROM " + table + " t WHERE " + condition.sql(), select(table, condition).size());
  }

  private List<Row> select(String table, Condition condition) {
    return tables.get(table).stream().filter(condition.test()).toList();
  }

  private static Condition windowRound(Row row, double leastReach, Random random) {
    Envelope box = new Envelope(row.geom().getCoordinate());
    double reach = logUniform(leastReach, 10, random);
    box.expandBy(reach, reach * random.nextDouble(0.5, 1));
    return intersects(FACTORY.toGeometry(box));
  }

  private static Condition intersects(Geometry shape) {
    PreparedGeometry prepared = PreparedGeometryFactory.prepare(shape);
    return new Condition(
        "ST_Intersects(t.geom, " + literal(shape) + ")", row -> prepared.intersects(row.geom()));
  }

  private static Condition contains(Geometry shape) {
    PreparedGeometry prepared = PreparedGeometryFactory.prepare(shape);
    return new Condition(
        "ST_Contains(" + literal(shape) + ", t.geom)", row -> prepared.contains(row.geom()));
  }

  /** A range that holds a city's value, and reaches to those of two others. */
  private Condition rangeRound(Row city, String column, Random random) {
    List<Row> cities = tables.get("cities");
    double[] values =
        List.of(city, any(cities, random), any(cities, random)).stream()
            .mapToDouble(row -> (Double) row.get(column))
            .sorted()
            .toArray();
    return new Condition(
        "t.%s BETWEEN %s AND %s".formatted(column, values[0], values[2]),
        row -> row.get(column) instanceof Double value && value >= values[0] && value <= values[2]);
  }

  private static Condition equalTo(String column, String text) {
    return new Condition(
        "t.%s = '%s'".formatted(column, text), row -> text.equals(row.get(column)));
  }

  private static String literal(Geometry shape) {
    return "ST_GeomFromText('" + shape.toText() + "')";
  }

  private static double logUniform(double least, double most, Random random) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  private static <T> T any(List<T> items, Random random) {
    return items.get(random.nextInt(items.size()));
  }
}

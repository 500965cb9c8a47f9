package dev.rangefinder.calcite.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries over random tables give stock Calcite's rows. {@code -Dseeds=N} runs more. */
class SameResultsTest {
  /** In these, {@code x} and {@code y} stand for two tables. */
  private static final List<String> TESTS_FOR_COLLECTIONS =
      List.of(
          "ST_Intersects(x.geom, y.geom)",
          "ST_Disjoint(x.geom, y.geom)",
          "ST_EnvelopesIntersect(x.geom, y.geom)",
          "ST_DWithin(x.geom, y.geom, [1.0])",
          "ST_DWithin(x.geom, y.geom, x.r)",
          "ST_DWithin(x.geom, y.geom, x.r + y.r)",
          "ST_Distance(x.geom, y.geom) < 1",
          "y.r >= ST_Distance(x.geom, y.geom)",
          "ST_Distance(x.geom, y.geom) BETWEEN 1 AND 2");

  private static final List<String> OTHER_TESTS =
      List.of(
          "ST_Contains(x.geom, y.geom)",
          "ST_ContainsProperly(x.geom, y.geom)",
          "ST_Within(x.geom, y.geom)",
          "ST_Covers(x.geom, y.geom)",
          "ST_Crosses(x.geom, y.geom)",
          "ST_Overlaps(x.geom, y.geom)",
          "ST_Touches(x.geom, y.geom)",
          "ST_Equals(x.geom, y.geom)",
          "ST_Intersects(ST_Buffer(x.geom, [0.5]), y.geom)",
          "ST_Covers(ST_Envelope(x.geom), ST_Point(y.id, y.id))");

  private static final List<String> LEFTOVERS =
      List.of(
          "%s",
          "%s",
          "%s AND x.k = y.k",
          "%s AND x.id < y.id",
          "%s AND x.k > 0",
          "%s AND ST_DWithin(y.geom, x.geom, [0.5])",
          "%s AND ST_Intersects(y.geom, ST_MakeEnvelope(1, 1, 4.5, 5))",
          "(%s OR x.k = y.k + 2)",
          "NOT (%s AND x.k = 1)");

  private static final List<String> JOIN_TYPES = List.of("INNER", "LEFT", "RIGHT", "FULL");

  /** The seed of a NOT EXISTS for which a merge join would be the cheapest. */
  private static final int ANTI_JOIN_ON_NULL_KEYS = 320;

  static IntStream seeds() {
    return IntStream.concat(
        IntStream.range(0, Integer.getInteger("seeds", 42)), IntStream.of(ANTI_JOIN_ON_NULL_KEYS));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomQueryGivesStockRows(int seed) throws SQLException {
    Random random = new Random(new Random(seed).nextLong());
    boolean withCollections = random.nextInt(3) == 0;
    RandomGeometries geometries = new RandomGeometries(random, withCollections);
    List<String> tests = new ArrayList<>(TESTS_FOR_COLLECTIONS);
    if (!withCollections) {
      tests.addAll(OTHER_TESTS);
    }
    String sql = query(seed, random, tests);
    try (TwoEngines engines = new TwoEngines()) {
      for (String name : List.of("a", "b", "c")) {
        // A false row count puts the index on either side, and varies the order.
        engines.table(name, rows(random, geometries), 10 + random.nextInt(1000));
      }
      assertThat(engines.rows(sql)).as(sql).isEqualTo(engines.stockRows(sql));
    }
  }

  private static String query(int seed, Random random, List<String> tests) {
    String ab = condition(random, tests, "a", "b");
    String bc = condition(random, tests, "b", "c");
    String ac = condition(random, tests, "a", "c");
    String type = JOIN_TYPES.get(seed % JOIN_TYPES.size());
    String not = seed % 2 == 0 ? "NOT" : "";
    return switch (seed % 7) {
      case 0, 1 -> "SELECT * FROM a %s JOIN b ON %s".formatted(type, ab);
      case 2 -> "SELECT id FROM a WHERE %s EXISTS (SELECT 1 FROM b WHERE %s)".formatted(not, ab);
      case 3 -> "SELECT c.id, a.id, b.k FROM c, a, b WHERE %s AND %s AND %s".formatted(ab, bc, ac);
      case 4 ->
          "SELECT a.id, b.id, c.id FROM a %s JOIN b ON %s %s JOIN c ON %s"
              .formatted(pick(random, JOIN_TYPES), ab, type, bc);
      case 5 ->
          "SELECT a.id, b.id FROM a, b WHERE %s AND %s EXISTS (SELECT * FROM c WHERE %s)"
              .formatted(ab, not, bc);
      default ->
          "SELECT a.k, COUNT(*) FROM a, (SELECT b.* FROM b, c WHERE %s) b WHERE %s GROUP BY a.k"
              .formatted(bc, ab);
    };
  }

  private static String condition(Random random, List<String> tests, String one, String other) {
    boolean isSwapped = random.nextBoolean();
    return pick(random, LEFTOVERS)
        .formatted(pick(random, tests))
        .replace("x.", (isSwapped ? other : one) + ".")
        .replace("y.", (isSwapped ? one : other) + ".");
  }

  private static List<Object[]> rows(Random random, RandomGeometries geometries) {
    List<Object[]> rows = new ArrayList<>();
    int count = random.nextInt(15) == 0 ? 0 : 12 + random.nextInt(12);
    for (int id = 0; id < count; id++) {
      boolean isPiledUp = id > 0 && random.nextInt(4) == 0;
      Object geometry = isPiledUp ? pick(random, rows)[3] : geometries.next();
      rows.add(
          new Object[] {
            id,
            orNull(random, random.nextInt(3)),
            orNull(random, random.nextInt(5) / 2.0 - 0.5),
            orNull(random, geometry)
          });
    }
    return rows;
  }

  private static Object orNull(Random random, Object value) {
    return random.nextInt(10) == 0 ? null : value;
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

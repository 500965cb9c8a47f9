package dev.rangefinder.calcite.comparison;

import dev.rangefinder.calcite.internal.exec.RandomGeometries;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/**
 * Small tables with NULLs and duplicates, which many seeds share. Every fifth id is that of a bad
 * row, which lies far from the others and fails a division, a cast or the parsing of WKT.
 */
final class Dataset {
  static final int SEEDS_EACH = 700;
  static final List<String> ORDINARY_TABLES = List.of("a", "b", "c", "d");

  /** A table with no bad rows, so that a join to it is a guard. */
  static final String APPROVED = "approved";

  static final String EMPTY = "vacant";

  /** Java and the databases differ on the order or the equality of these. */
  static final List<String> WORDS =
      List.of(
          "apple",
          "Apple",
          "apple ",
          "Banana",
          "de Kalb",
          "Decatur",
          "\u00e9clair",
          "eclair",
          "Zoo");

  private static final List<String> TAGS = List.of("red", "Red", "RED", "blue", "Blue", "green");
  private static final double FAR_AWAY = 50;

  /**
   * One table, with a value for each {@link Field} in each row.
   *
   * @param claimedRows a false count, which varies the order and the indexed side of joins
   */
  record Contents(String name, boolean hasKey, int claimedRows, List<Object[]> rows) {}

  private final Dice dice;
  private final Backend backend;
  private final boolean hasCollections;
  private final RandomGeometries geometries;
  private final Map<String, Contents> tables = new LinkedHashMap<>();
  private final String neverAnalysed;

  Dataset(long seed, Backend backend) {
    this.dice = new Dice(~(seed / SEEDS_EACH), backend);
    this.backend = backend;
    this.hasCollections = seed / SEEDS_EACH % 3 == 2;
    this.geometries = new RandomGeometries(dice.random(), hasCollections);
    add("a", true, dice.between(12, 20));
    add("b", false, dice.between(12, 20));
    add("c", true, dice.between(5, 10));
    add("d", false, dice.between(5, 14));
    add(APPROVED, true, dice.between(8, 14));
    add(EMPTY, dice.oneIn(2), 0);
    this.neverAnalysed = dice.oneIn(3) ? "d" : "";
  }

  Backend backend() {
    return backend;
  }

  /** Whether there are mixed collections, which most spatial predicates refuse. */
  boolean hasCollections() {
    return hasCollections;
  }

  Collection<Contents> tables() {
    return tables.values();
  }

  Contents table(String name) {
    return tables.get(name);
  }

  /** Some datasets leave one table without statistics beside the others. */
  List<String> tablesToAnalyse() {
    return tables.keySet().stream().filter(name -> !name.equals(neverAnalysed)).toList();
  }

  private void add(String name, boolean hasKey, int count) {
    List<Object[]> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int id = hasKey ? i : dice.between(0, count - 1);
      if (!hasKey && i > 0 && dice.oneIn(8)) {
        rows.add(dice.pick(rows).clone());
      } else if (!(isBad(id) && name.equals(APPROVED))) {
        rows.add(row(id, rows));
      }
    }
    Collections.shuffle(rows, dice.random());
    tables.put(name, new Contents(name, hasKey, dice.between(10, 1000), rows));
  }

  private static boolean isBad(int id) {
    return id % 5 == 4;
  }

  private Object[] row(int id, List<Object[]> earlier) {
    String wkt = isBad(id) ? "POINT (%s %1$s)".formatted((int) FAR_AWAY) : wkt(earlier);
    return Stream.of(Field.values()).map(field -> value(field, id, wkt)).toArray();
  }

  private Object value(Field field, int id, String wkt) {
    boolean isBad = isBad(id);
    return switch (field) {
      case ID -> id;
      case K -> orNull(dice.between(0, 3));
      case BIG -> orNull((long) dice.between(0, 5));
      case PRICE -> orNull(BigDecimal.valueOf(dice.between(0, 6) * (dice.oneIn(4) ? 25 : 50), 2));
      case WEIGHT -> orNull(BigDecimal.valueOf(dice.oneIn(6) ? 4 : dice.between(0, 6) * 5, 1));
      case R -> orNull(dice.between(-1, 4) / 2.0);
      case NAME -> orNull(dice.pick(WORDS));
      case TAG -> orNull(dice.pick(TAGS));
      case Z -> isBad ? 0 : dice.between(1, 6);
      case DIGITS -> isBad ? "n/a" : String.valueOf(dice.between(0, 4));
      case NOTE ->
          isBad ? "n/a" : "POINT (%d %d)".formatted(dice.between(0, 7), dice.between(0, 7));
      case X, Y -> isBad ? (Object) FAR_AWAY : orNull((double) dice.between(1, 5));
      case WKT -> wkt;
      case G -> wkt == null ? null : HsqldbFunctions.parse(wkt);
    };
  }

  private String wkt(List<Object[]> earlier) {
    if (!earlier.isEmpty() && dice.oneIn(4)) {
      Object[] other = dice.pick(earlier);
      if (!isBad((int) other[Field.ID.ordinal()])) {
        return (String) other[Field.WKT.ordinal()];
      }
    }
    Geometry geometry = geometries.next();
    // PostGIS and Calcite disagree on the distance to an empty geometry.
    return geometry.isEmpty() && backend.needsServer() ? null : orNull(geometry.toText());
  }

  private <T> T orNull(T value) {
    return dice.oneIn(10) ? null : value;
  }
}

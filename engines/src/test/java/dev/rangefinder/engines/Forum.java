package dev.rangefinder.engines;

import static dev.rangefinder.table.ColumnType.BOOLEAN;
import static dev.rangefinder.table.ColumnType.DATE;
import static dev.rangefinder.table.ColumnType.INTEGER;
import static dev.rangefinder.table.ColumnType.REAL;
import static dev.rangefinder.table.ColumnType.TEXT;
import static dev.rangefinder.table.ColumnType.TIMESTAMP;

import dev.rangefinder.engines.internal.local.LocalEngine;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/** Three seeded tables, whose columns are skewed and correlated, and queries on them. */
final class Forum {
  static final int USERS = 2000;
  static final int POSTS = 8000;

  private static final long DAY = 86_400_000;

  static final List<Object[]> USER_ROWS = users(new Random(1));
  static final List<Object[]> POST_ROWS = posts(new Random(2));
  static final List<Object[]> BADGE_ROWS = badges(new Random(3));

  static final Map<String, Rows> TABLES =
      Map.of(
          "users",
          Rows.of(
              List.of(
                  new Column("id", INTEGER),
                  new Column("karma", INTEGER),
                  new Column("town", TEXT),
                  new Column("joined", DATE),
                  new Column("lon", REAL),
                  new Column("lat", REAL)),
              USER_ROWS),
          "posts",
          Rows.of(
              List.of(
                  new Column("id", INTEGER),
                  new Column("author", INTEGER),
                  new Column("score", INTEGER),
                  new Column("readers", INTEGER),
                  new Column("written", TIMESTAMP),
                  new Column("closed", BOOLEAN)),
              POST_ROWS),
          "badges",
          Rows.of(
              List.of(new Column("holder", INTEGER), new Column("grade", INTEGER)), BADGE_ROWS));

  private Forum() {}

  private static List<Object[]> users(Random random) {
    return LongStream.range(0, USERS)
        .mapToObj(
            id -> {
              int town = (int) skewed(random, 12);
              return new Object[] {
                id,
                1_000_000 / (1 + id * id),
                id % 50 == 7 ? null : "town \"" + town + "\", here",
                14_000 + id,
                town * town + random.nextGaussian(),
                5.0 * town + random.nextGaussian()
              };
            })
        .toList();
  }

  private static List<Object[]> posts(Random random) {
    return LongStream.range(0, POSTS)
        .mapToObj(
            id -> {
              long score = id == 0 ? 1_000_000 : skewed(random, 100);
              return new Object[] {
                id,
                id % 40 == 1 ? null : (Object) skewed(random, USERS),
                score,
                10 * score + random.nextInt(10),
                14_000 * DAY + id * id * 1000,
                score == 0
              };
            })
        .toList();
  }

  private static List<Object[]> badges(Random random) {
    return LongStream.range(0, 3000)
        .mapToObj(id -> new Object[] {skewed(random, USERS), skewed(random, 20)})
        .toList();
  }

  private static long skewed(Random random, int values) {
    return (long) (values * Math.pow(random.nextDouble(), 2));
  }

  static long count(List<Object[]> rows, Predicate<Object[]> test) {
    return rows.stream().filter(test).count();
  }

  /** Loads the tables under the names that the engine gives to words without quotes. */
  static void load(LocalEngine engine, UnaryOperator<String> casing) {
    TABLES.forEach(
        (name, rows) -> {
          List<Object[]> copy = new ArrayList<>();
          rows.scan(0, copy::add);
          List<Column> columns =
              rows.columns().stream()
                  .map(column -> new Column(casing.apply(column.name()), column.type()))
                  .toList();
          engine.load(casing.apply(name), Rows.of(columns, copy));
        });
  }

  /** Returns a query that joins some of the tables, in some order and of some kinds. */
  static String query(Random random) {
    String users = "u.karma <= %d".formatted(random.nextInt(40));
    String posts =
        pick(
            random,
            "p.score <= %d AND p.readers > 20".formatted(3 + random.nextInt(20)),
            "(p.closed OR p.score = %d)".formatted(random.nextInt(100)),
            "p.written < TIMESTAMP '2008-%02d-01 00:00:00'".formatted(6 + random.nextInt(6)));
    String badges = "b.grade IN (%d, %d)".formatted(random.nextInt(20), random.nextInt(3));
    List<String> from = new ArrayList<>(List.of("users u", "posts p", "badges b"));
    Collections.shuffle(from, random);
    String all =
        "%s WHERE u.id = p.author AND u.id = b.holder AND %s AND %s"
            .formatted(String.join(", ", from), posts, badges);
    return pick(
        random,
        "SELECT u.id, p.id, b.grade FROM " + all + " AND " + users,
        "SELECT u.town, COUNT(*), SUM(p.score) FROM " + all + " GROUP BY u.town",
        "SELECT p.id, q.id FROM posts q, " + all + " AND q.id = p.readers AND " + users,
        "SELECT u.id, p.id FROM users u LEFT JOIN posts p ON u.id = p.author AND %s WHERE %s"
            .formatted(posts, users),
        "SELECT u.id FROM users u WHERE u.id < 300 AND %s (SELECT 1 FROM badges b WHERE b.holder = u.id AND %s)"
            .formatted(pick(random, "EXISTS", "NOT EXISTS"), badges),
        "SELECT author FROM posts p WHERE %s UNION SELECT holder FROM badges b WHERE %s"
            .formatted(posts, badges),
        "SELECT p.id FROM posts p JOIN users u ON u.id = p.author WHERE %s ORDER BY p.id LIMIT 40"
            .formatted(users));
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}

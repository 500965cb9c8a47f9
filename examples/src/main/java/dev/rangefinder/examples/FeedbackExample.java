package dev.rangefinder.examples;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.locationtech.jts.geom.Envelope;

/** With {@code feedback=true}, estimates follow the data without another {@code ANALYZE}. */
public final class FeedbackExample {
  private static final int QUERIES = 200;
  private static final int ROUND = 25;
  private static final Pattern ESTIMATE = Pattern.compile("rowcount = ([\\d.E]+)");
  private static final Pattern TABLE = Pattern.compile("TableScan\\(table=\\[\\[(\\w+)");
  private static final String JOIN =
      """
      SELECT COUNT(*) FROM cities c, airports a, counties k
      WHERE ST_DWithin(c.geom, a.geom, 0.5) AND ST_Contains(k.geom, a.geom)
      """;

  private FeedbackExample() {}

  /** Moves every city behind the statistics' back, and prints how the planner recovers. */
  public static void main(String[] args) throws IOException, SQLException {
    String url = "jdbc:rangefinder:fun=spatial;caseSensitive=false;feedback=true";
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      SchemaPlus schema = connection.unwrap(CalciteConnection.class).getRootSchema();
      SampleTable.addTo(schema, args, "airports", "counties");
      SampleTable cities = SampleTable.read(args, "cities");
      schema.add("cities", cities);

      // The statistics are taken while the cities are far out in the Atlantic.
      cities.moveEast(100);
      for (String table : List.of("cities", "airports", "counties")) {
        statement.execute("ANALYZE TABLE " + table + " WITH (budget = 128k)");
      }
      cities.moveEast(-100);

      System.out.println("first join: " + firstJoin(statement));
      count(statement, JOIN);
      runWindows(statement, cities);
      System.out.println("first join: " + firstJoin(statement));
    }
  }

  private static void runWindows(Statement statement, SampleTable cities) throws SQLException {
    Random random = new Random(1);
    for (int done = ROUND; done <= QUERIES; done += ROUND) {
      double[] errors = new double[ROUND];
      for (int i = 0; i < ROUND; i++) {
        Envelope window = cities.anyGeometry(random).getEnvelopeInternal();
        window.expandBy(1 + 2 * random.nextDouble());
        String sql =
            "SELECT name FROM cities WHERE ST_Intersects(geom, ST_MakeEnvelope(%s, %s, %s, %s))"
                .formatted(window.getMinX(), window.getMinY(), window.getMaxX(), window.getMaxY());
        double ratio = estimate(statement, sql) / Math.max(1, count(statement, sql));
        errors[i] = Math.max(ratio, 1 / ratio);
      }
      Arrays.sort(errors);
      System.out.printf(
          Locale.ROOT, "up to query %d: median q-error %.2f%n", done, errors[ROUND / 2]);
    }
  }

  private static long count(Statement statement, String sql) throws SQLException {
    long rows = 0;
    for (ResultSet results = statement.executeQuery(sql); results.next(); ) {
      rows++;
    }
    return rows;
  }

  private static double estimate(Statement statement, String sql) throws SQLException {
    Matcher root = ESTIMATE.matcher(plan(statement, sql));
    return root.find() ? Double.parseDouble(root.group(1)) : Double.NaN;
  }

  /** The two tables that are deepest in the plan. */
  private static List<String> firstJoin(Statement statement) throws SQLException {
    return plan(statement, JOIN)
        .lines()
        .filter(line -> line.contains("TableScan"))
        .sorted(Comparator.comparingInt(line -> -line.indexOf("Enumerable")))
        .limit(2)
        .flatMap(line -> TABLE.matcher(line).results().map(match -> match.group(1)))
        .sorted()
        .toList();
  }

  private static String plan(Statement statement, String sql) throws SQLException {
    ResultSet plan = statement.executeQuery("EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR " + sql);
    plan.next();
    return plan.getString(1);
  }
}

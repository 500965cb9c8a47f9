package dev.rangefinder.benchmarks.feedback;

import static java.util.Objects.requireNonNull;

import com.google.common.math.Quantiles;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.benchmarks.joins.MemoryTable;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.jdbc.RangefinderDriver;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.CalciteConnection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * Times the same queries through JDBC with feedback on and off. The two take turns in short rounds
 * of new queries, and what a round has left to learn is applied before the next begins.
 */
@Command(
    name = "feedback.OverheadBenchmark",
    mixinStandardHelpOptions = true,
    description = "Times queries with and without feedback.")
public final class OverheadBenchmark implements Callable<Integer> {
  private static final Duration ROW_TIME = Duration.ofSeconds(16);
  private static final int QUERIES_IN_ROUND = 8;
  private static final int LEAST_ROUNDS = 8;
  private static final String FILTER = "SELECT zip FROM zipcodes z WHERE ST_Intersects(z.geom, %s)";
  private static final String JOIN =
      "SELECT z.zip, c.name FROM zipcodes z JOIN counties c ON ST_Contains(c.geom, z.geom)"
          + " WHERE ST_Intersects(c.geom, %s)";

  @Parameters(arity = "0..1", paramLabel = "DATA", description = "The folder of the sample tables.")
  private Path data = Path.of("examples", "data");

  private final Map<String, MemoryTable> tables = new TreeMap<>();
  private final Map<String, TableStatistics> statistics = new TreeMap<>();
  private final Random random = new Random(1);

  private interface Round {
    /** Runs some queries, and returns the nanoseconds that count. */
    long nanos(Connection connection, List<String> queries) throws SQLException;
  }

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new OverheadBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    for (String name : List.of("zipcodes", "counties")) {
      MemoryTable table = new MemoryTable(DataFiles.open(data.resolve(name + ".csv.gz")));
      tables.put(name, table);
      statistics.put(name, Analyzer.create().analyze(Rows.of(table.columns(), table.rows())));
    }
    System.out.printf("%-38s %8s %8s %6s%n", "ms a query", "off", "on", "ratio");
    compare("window filters", FILTER, OverheadBenchmark::statements);
    compare("spatial joins", JOIN, OverheadBenchmark::statements);
    compare("window filters, prepared beforehand", FILTER, OverheadBenchmark::prepared);
    moveZipcodes();
    compare("window filters, after the data moved", FILTER, OverheadBenchmark::statements);
    return 0;
  }

  private void moveZipcodes() {
    AffineTransformation shift = AffineTransformation.translationInstance(7, -4);
    for (@Nullable Object[] row : zipcodes()) {
      row[row.length - 1] = shift.transform(geometry(row));
    }
  }

  /** Reports the medians over the later half of the rounds. */
  private void compare(String title, String form, Round round) throws SQLException {
    List<Rangefinder> plugins = List.of(plugin(), plugin());
    List<double[]> rounds = new ArrayList<>();
    try (Connection off = connect(plugins.get(0), false);
        Connection on = connect(plugins.get(1), true)) {
      long end = System.nanoTime() + ROW_TIME.toNanos();
      while (rounds.size() < LEAST_ROUNDS || System.nanoTime() < end) {
        List<String> queries =
            Stream.generate(() -> form.formatted(window())).limit(QUERIES_IN_ROUND).toList();
        double[] millis = new double[2];
        for (int turn = 0; turn < 2; turn++) {
          int side = (turn + rounds.size()) % 2;
          millis[side] = round.nanos(side == 0 ? off : on, queries) / 1e6 / queries.size();
          plugins.get(side).flushFeedback();
        }
        rounds.add(millis);
      }
    }
    List<double[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
    System.out.printf(
        Locale.ROOT,
        "%-38s %8.2f %8.2f %6.3f%n",
        title,
        median(warm, millis -> millis[0]),
        median(warm, millis -> millis[1]),
        median(warm, millis -> millis[1] / millis[0]));
  }

  private static double median(List<double[]> rounds, ToDoubleFunction<double[]> figure) {
    return Quantiles.median().compute(rounds.stream().mapToDouble(figure).toArray());
  }

  private static long statements(Connection connection, List<String> queries) throws SQLException {
    long start = System.nanoTime();
    try (Statement statement = connection.createStatement()) {
      for (String sql : queries) {
        read(statement.executeQuery(sql));
      }
    }
    return System.nanoTime() - start;
  }

  /** Leaves planning and compiling out, so that the counting has nothing to hide behind. */
  private static long prepared(Connection connection, List<String> queries) throws SQLException {
    long nanos = 0;
    for (String sql : queries) {
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        long start = System.nanoTime();
        for (int run = 0; run < 5; run++) {
          read(statement.executeQuery());
        }
        nanos += (System.nanoTime() - start) / 5;
      }
    }
    return nanos;
  }

  private static void read(ResultSet results) throws SQLException {
    while (results.next()) {
      results.getString(1);
    }
  }

  private String window() {
    Envelope box =
        geometry(zipcodes().get(random.nextInt(zipcodes().size()))).getEnvelopeInternal();
    box.expandBy(0.5 + 3 * random.nextDouble());
    return "ST_MakeEnvelope(%s, %s, %s, %s)"
        .formatted(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
  }

  private List<@Nullable Object[]> zipcodes() {
    return requireNonNull(tables.get("zipcodes")).rows();
  }

  private static Geometry geometry(@Nullable Object[] row) {
    return (Geometry) requireNonNull(row[row.length - 1]);
  }

  private Rangefinder plugin() {
    StatisticsCatalog catalog = StatisticsCatalog.inMemory();
    statistics.forEach((name, analysed) -> catalog.put(List.of(name), analysed));
    return Rangefinder.of(catalog);
  }

  private Connection connect(Rangefinder plugin, boolean learns) throws SQLException {
    String url = "jdbc:rangefinder:fun=spatial;caseSensitive=false;feedback=" + learns;
    Connection connection = requireNonNull(new RangefinderDriver(plugin).connect(url, null));
    tables.forEach(connection.unwrap(CalciteConnection.class).getRootSchema()::add);
    return connection;
  }
}

package dev.rangefinder.benchmarks.joins;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.table.ColumnType;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Times planning, from SQL text to a physical plan, against stock Calcite. The sides take turns on
 * each query, so that a change in the machine's speed falls on both; a ratio as fine as 1.05 would
 * drown in the differences between forked JVMs.
 */
@Command(
    name = "joins.PlanningBenchmark",
    mixinStandardHelpOptions = true,
    description = "Times planning with and without the plugin.")
public final class PlanningBenchmark implements Callable<Integer> {
  private static final Duration LEAST_TIME = Duration.ofSeconds(15);
  private static final int LEAST_ROUNDS = 3;

  /** These take a table, its first column and its geometry. There is little to gain on them. */
  private static final List<String> SPATIAL_QUERIES =
      List.of(
          "SELECT * FROM %1$s WHERE ST_Intersects(\"%3$s\", ST_MakeEnvelope(0, 0, 1, 1))",
          "SELECT \"%2$s\", ST_Area(\"%3$s\") FROM %1$s",
          "SELECT * FROM %1$s a JOIN %1$s b ON ST_Intersects(a.\"%3$s\", b.\"%3$s\")");

  /** On these the plugin can only add work. */
  private static final List<String> PLAIN_QUERIES =
      List.of(
          "SELECT * FROM %1$s WHERE \"%2$s\" IS NOT NULL",
          "SELECT \"%2$s\", COUNT(*) FROM %1$s GROUP BY \"%2$s\"",
          "SELECT * FROM %1$s a JOIN %1$s b ON a.\"%2$s\" = b.\"%2$s\"");

  @Parameters(index = "0", paramLabel = "DATA", description = "The folder of tables.")
  private Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "WORKLOAD", description = "Columns group, truth and sql.")
  private Path queries = Path.of("");

  @Option(names = "--small", description = "Only the small queries, which take half a minute.")
  private boolean isSmallOnly;

  @Option(
      names = "--every-line",
      description = "Each line is a query, not only the last of its group.")
  private boolean takesEveryLine;

  private final SchemaPlus schema = Frameworks.createRootSchema(false);
  private final SqlOperatorTable operators =
      SqlOperatorTables.chain(SqlStdOperatorTable.instance(), SqlOperatorTables.spatialInstance());

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new PlanningBenchmark()).execute(arguments));
  }

  /** A way to plan. Its supplier is asked once in each round. */
  private record Side(String title, Supplier<Program> program, String target) {}

  @Override
  public Integer call() throws IOException {
    JoinWorkload workload = JoinWorkload.load(data, queries, takesEveryLine);
    workload.tables().forEach(schema::add);
    Program withoutStatistics = Rangefinder.of(StatisticsCatalog.inMemory()).program();
    Side bare = new Side("no statistics", () -> withoutStatistics, "1.05");

    System.out.printf(
        "%-48s %9s %9s %6s %7s %7s%n", "ms a query", "stock", "ours", "ratio", "target", "median");
    if (!isSmallOnly) {
      StatisticsCatalog catalog = workload.analyze();
      Program kept = Rangefinder.of(catalog).program();
      compare(
          "workload",
          workload.queries().stream().map(query -> Leg.STOCK.adapt(query.sql())).toList(),
          // A new plugin has empty caches, so it gains nothing from the earlier rounds.
          new Side("each statement new", () -> Rangefinder.of(catalog).program(), "1"),
          new Side("each statement seen before", () -> kept, "1"),
          bare);
    }
    // These get the spatial operators even without statistics, so they have no target.
    compare(
        "small spatial queries",
        forEachTable(workload, SPATIAL_QUERIES),
        new Side(bare.title(), bare.program(), ""));
    compare("small plain queries", forEachTable(workload, PLAIN_QUERIES), bare);
    return 0;
  }

  private static List<String> forEachTable(JoinWorkload workload, List<String> templates) {
    List<String> queries = new ArrayList<>();
    workload
        .tables()
        .forEach(
            (name, table) -> {
              String first = table.columns().get(0).name();
              table.columns().stream()
                  .filter(column -> column.type() == ColumnType.GEOMETRY)
                  .limit(1)
                  .forEach(
                      geometry ->
                          templates.forEach(
                              sql -> queries.add(sql.formatted(name, first, geometry.name()))));
            });
    return queries;
  }

  /**
   * Prints a line for each side: its mean against stock Calcite's, and the median query's ratio.
   */
  private void compare(String title, List<String> sqls, Side... ours) {
    List<Side> sides = Lists.asList(new Side("stock", Programs::standard, ""), ours);
    List<double[][]> rounds = new ArrayList<>();
    Stopwatch watch = Stopwatch.createStarted();
    while (rounds.size() < LEAST_ROUNDS || watch.elapsed().compareTo(LEAST_TIME) < 0) {
      rounds.add(round(sqls, sides, rounds.size()));
    }
    List<double[][]> warm = rounds.subList(rounds.size() / 2, rounds.size());
    double[] stock = medians(warm, 0);
    for (int side = 1; side < sides.size(); side++) {
      double[] own = medians(warm, side);
      double[] ratios = new double[own.length];
      Arrays.setAll(ratios, query -> own[query] / stock[query]);
      System.out.printf(
          "%-48s %9.2f %9.2f %6.2f %7s %7.2f%n",
          title + ", " + sides.get(side).title(),
          Stats.meanOf(stock),
          Stats.meanOf(own),
          Stats.meanOf(own) / Stats.meanOf(stock),
          sides.get(side).target(),
          Quantiles.median().compute(ratios));
    }
  }

  /** The milliseconds of each side on each query. */
  private double[][] round(List<String> sqls, List<Side> sides, int number) {
    List<Program> programs = sides.stream().map(side -> side.program().get()).toList();
    double[][] millis = new double[sides.size()][sqls.size()];
    for (int query = 0; query < sqls.size(); query++) {
      for (int turn = 0; turn < sides.size(); turn++) {
        int side = (turn + query + number) % sides.size();
        millis[side][query] = millisToPlan(sqls.get(query), programs.get(side));
      }
    }
    return millis;
  }

  /** For each query, one side's median over some rounds. */
  private static double[] medians(List<double[][]> rounds, int side) {
    return IntStream.range(0, rounds.get(0)[side].length)
        .mapToDouble(
            query -> Quantiles.median().compute(Lists.transform(rounds, each -> each[side][query])))
        .toArray();
  }

  private double millisToPlan(String sql, Program program) {
    long start = System.nanoTime();
    try (Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema)
                .operatorTable(operators)
                .context(Contexts.of(CalciteConnectionConfig.DEFAULT))
                .parserConfig(SqlParser.config().withCaseSensitive(false))
                .programs(program)
                .build())) {
      RelNode logical = planner.rel(planner.validate(planner.parse(sql))).project();
      planner.transform(0, logical.getTraitSet().replace(EnumerableConvention.INSTANCE), logical);
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw new IllegalArgumentException("cannot plan " + sql, e);
    }
    return (System.nanoTime() - start) / 1e6;
  }
}

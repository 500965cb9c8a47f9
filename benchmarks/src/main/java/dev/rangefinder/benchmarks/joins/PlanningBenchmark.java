package dev.rangefinder.benchmarks.joins;

import com.google.common.math.Quantiles;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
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
import picocli.CommandLine.Parameters;

/**
 * Times planning, from SQL text to a physical plan, against stock Calcite. The two take turns on
 * each query, so that a change in the machine's speed falls on both; a ratio as fine as 1.05 would
 * drown in the differences between forked JVMs.
 */
@Command(
    name = "joins.PlanningBenchmark",
    mixinStandardHelpOptions = true,
    description = "Times planning with and without the plugin.")
public final class PlanningBenchmark implements Callable<Integer> {
  private static final long ROW_NANOS = 15_000_000_000L;
  private static final int LEAST_ROUNDS = 4;

  @Parameters(index = "0", paramLabel = "DATA", description = "The folder of tables.")
  private Path data = Path.of("");

  @Parameters(index = "1", paramLabel = "WORKLOAD", description = "Columns group, truth and sql.")
  private Path queries = Path.of("");

  private final SchemaPlus schema = Frameworks.createRootSchema(false);
  private final SqlOperatorTable operators =
      SqlOperatorTables.chain(SqlStdOperatorTable.instance(), SqlOperatorTables.spatialInstance());

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new PlanningBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    Workload workload = Workload.load(data, queries);
    workload.tables().forEach(schema::add);
    StatisticsCatalog catalog = workload.analyze();
    Program warm = Rangefinder.of(catalog).program();
    Program bare = Rangefinder.of(StatisticsCatalog.inMemory()).program();
    List<String> joins =
        workload.queries().stream().map(query -> Leg.STOCK.adapt(query.sql())).toList();

    System.out.printf("%-44s %9s %9s %6s  %s%n", "ms a query", "stock", "ours", "ratio", "target");
    compare("the workload, no statistics", joins, () -> bare, "1.05");
    compare("the workload", joins, () -> warm, "1");
    compare(
        "the workload, caches emptied each round",
        joins,
        () -> Rangefinder.of(catalog).program(),
        "none");
    compare("plain queries, no statistics", plainQueries(workload), () -> bare, "1.05");
    return 0;
  }

  /** Queries with nothing spatial, where the plugin can only add work. */
  private static List<String> plainQueries(Workload workload) {
    List<String> queries = new ArrayList<>();
    workload
        .tables()
        .forEach(
            (name, table) -> {
              String column = table.columns().get(0).name();
              queries.add("SELECT * FROM %s WHERE \"%s\" IS NOT NULL".formatted(name, column));
              queries.add(
                  "SELECT \"%2$s\", COUNT(*) FROM %1$s GROUP BY \"%2$s\"".formatted(name, column));
              queries.add(
                  "SELECT * FROM %1$s a JOIN %1$s b ON a.\"%2$s\" = b.\"%2$s\""
                      .formatted(name, column));
            });
    return queries;
  }

  /** Reports the medians over the later half of the rounds. */
  private void compare(String title, List<String> sqls, Supplier<Program> plugin, String target) {
    Program stock = Programs.standard();
    List<double[]> rounds = new ArrayList<>();
    long start = System.nanoTime();
    while (rounds.size() < LEAST_ROUNDS || System.nanoTime() - start < ROW_NANOS) {
      List<Program> programs = List.of(stock, plugin.get());
      double[] millis = new double[2];
      for (int i = 0; i < sqls.size(); i++) {
        for (int turn = 0; turn < 2; turn++) {
          int side = (turn + i + rounds.size()) % 2;
          millis[side] += millisToPlan(sqls.get(i), programs.get(side)) / sqls.size();
        }
      }
      rounds.add(millis);
    }
    List<double[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
    double stockMillis = Quantiles.median().compute(warm.stream().map(round -> round[0]).toList());
    double ourMillis = Quantiles.median().compute(warm.stream().map(round -> round[1]).toList());
    System.out.printf(
        "%-44s %9.2f %9.2f %6.2f  %s%n",
        title, stockMillis, ourMillis, ourMillis / stockMillis, target);
  }

  private double millisToPlan(String sql, Program program) {
    long start = System.nanoTime();
    try (Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema)
                .operatorTable(operators)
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

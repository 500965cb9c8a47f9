package dev.rangefinder.cli.internal.command;

import com.google.common.collect.Streams;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.PlanNode;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.cli.internal.output.ResultRows;
import dev.rangefinder.cli.internal.output.TextTable;
import dev.rangefinder.cli.internal.schema.FileTables;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.Source;
import dev.rangefinder.cli.internal.session.SqlScript;
import dev.rangefinder.files.DataFiles;
import dev.rangefinder.files.table.ReadOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Run a join of the sample tables with stock Calcite and with Rangefinder.",
    footer = "  rangefinder demo")
@SuppressWarnings("NullAway.Init") // picocli sets the field.
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  /** What one planner made of the query. */
  private record Outcome(List<String> names, List<List<String>> rows, Explanation plan) {
    double millis() {
      return plan.planTime().orElseThrow().plus(plan.runTime().orElseThrow()).toNanos() / 1e6;
    }
  }

  @Override
  public Integer call() throws SQLException {
    PrintWriter out = spec.commandLine().getOut();
    Consumer<String> warnings =
        message -> RangefinderCommand.tell(spec.commandLine().getErr(), "warning", message);
    Path examples = Path.of(System.getProperty("rangefinder.home", "."), "examples");
    String script = DataFiles.textOf(examples.resolve("queries").resolve("demo.sql"));
    String sql = SqlScript.split(script).get(0).sql();
    out.println(script);
    out.flush();

    Source source =
        new Source(
            FileTables.in(List.of(examples.resolve("data")), ReadOptions.NONE, warnings), null);
    try (Session session =
            Session.open(source, StatisticsCatalog.inMemory(), Analyzer.create(), warnings);
        Session stockCalcite = session.stockCalcite()) {
      Outcome stock = run("Stock Calcite", stockCalcite, sql, out);
      Outcome ours = run("Rangefinder", session, sql, out);
      if (!ours.rows.equals(stock.rows)) {
        throw new IllegalStateException("the results differ: " + ours.rows + " and " + stock.rows);
      }
      TextTable.write(ours.names, ours.rows, column -> column > 0, out);
      out.println();
      out.println("The results are equal.");
      out.println("Stock Calcite joins " + firstJoin(stock.plan) + " first.");
      out.println("Rangefinder joins " + firstJoin(ours.plan) + " first.");
      out.printf(
          Locale.ROOT,
          "Planning and running took %,.0f ms against %,.0f ms: %.1f times as fast.%n",
          ours.millis(),
          stock.millis(),
          stock.millis() / ours.millis());
    }
    return ExitCode.OK;
  }

  /** The first run fetches the result, and warms the JVM for the second, which is timed. */
  private static Outcome run(String title, Session session, String sql, PrintWriter out)
      throws SQLException {
    out.println(title);
    out.flush();
    try (PreparedStatement statement = session.prepare(sql);
        ResultSet resultSet = statement.executeQuery()) {
      ResultRows result = new ResultRows(resultSet);
      List<List<String>> rows = new ArrayList<>();
      for (List<String> row = result.next(); row != null; row = result.next()) {
        rows.add(row);
      }
      Explanation plan = session.explainAnalyze(sql);
      plan.text().lines().forEach(out::println);
      out.println();
      return new Outcome(result.names(), rows, plan);
    }
  }

  private static String firstJoin(Explanation plan) {
    PlanNode lowest =
        Streams.findLast(plan.root().nodes().filter(node -> node.inputs().size() > 1))
            .orElseThrow();
    return lowest
        .nodes()
        .flatMap(node -> node.table().stream())
        .sorted()
        .collect(Collectors.joining(" and "));
  }
}

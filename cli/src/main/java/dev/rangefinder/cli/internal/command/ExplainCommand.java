package dev.rangefinder.cli.internal.command;

import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.cli.internal.output.PlanJson;
import dev.rangefinder.cli.internal.page.ExplainPage;
import dev.rangefinder.cli.internal.session.Session;
import java.io.IOException;
import java.sql.SQLException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description = "Show each statement's plan, with its estimates beside Calcite's guesses.",
    footer = {
      "  rangefinder explain --analyze --data examples/data \\",
      "    \"SELECT a.name, c.name FROM airports a JOIN counties c ON ST_Within(a.geom, c.geom)\""
    })
final class ExplainCommand extends StatementCommand {
  enum PlanFormat {
    TEXT,
    JSON,
    HTML
  }

  @Option(names = "--analyze", description = "Run the statement too, and show actual rows.")
  private boolean analyze;

  @Option(names = "--format", paramLabel = "text|json|html", description = "The default is text.")
  private PlanFormat format = PlanFormat.TEXT;

  private final ExplainPage page = new ExplainPage();

  @Override
  void run(Session session) throws SQLException, IOException {
    if (format == PlanFormat.HTML) {
      checkOutputIsNoScreen();
    }
    super.run(session);
    if (format == PlanFormat.HTML) {
      out().print(page.html());
    }
  }

  @Override
  void run(Session session, String statement, boolean first) throws SQLException {
    Explanation plan = analyze ? session.explainAnalyze(statement) : session.explain(statement);
    if (format == PlanFormat.HTML) {
      page.add(session, statement, plan);
      return;
    }
    if (format == PlanFormat.JSON) {
      out().println(PlanJson.of(plan));
      return;
    }
    if (!first) {
      out().println();
    }
    plan.text().lines().forEach(out()::println);
  }
}

package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.TableFilter;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.SqlErrors;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** For each statement, stock Calcite's plan beside ours, and each filter drawn on its synopsis. */
public final class ExplainPage {
  private final List<Element> statements = new ArrayList<>();

  /** Adds a statement, given the plan that the session made of it. */
  public void add(Session session, String sql, Explanation plan) throws SQLException {
    Element ours = Page.card("Rangefinder", remark(plan)).add(PlanTable.of(plan));
    statements.add(
        tag(
            "article",
            tag("pre.card.sql", sql.strip()),
            tag("div.plans", stockPlan(session, sql), ours),
            plan.filters().stream().map(ExplainPage::filter).toList()));
  }

  /** The whole page. */
  public String html() {
    return Page.of(statements.size() == 1 ? "Query plan" : "Query plans", statements);
  }

  private static String remark(Explanation plan) {
    return plan.runTime().isEmpty()
        ? "chosen from the estimates"
        : "planned in %s ms, ran in %s ms"
            .formatted(
                Figures.count(plan.planTime().orElseThrow().toNanos() / 1e6),
                Figures.count(plan.runTime().orElseThrow().toNanos() / 1e6));
  }

  /** Calcite's plan is never run, since that can take hours. */
  private static Element stockPlan(Session session, String sql) {
    Element card = Page.card("Stock Calcite", "chosen from its guesses");
    try {
      return card.add(PlanTable.of(session.explainStockPlan(sql)));
    } catch (SQLException | RuntimeException e) {
      return card.add(tag("p.note", "It cannot plan this statement: " + SqlErrors.describe(e)));
    }
  }

  private static Element filter(TableFilter filter) {
    TableStatistics table = filter.statistics();
    Region region = table.rewrite(filter.region());
    String remark =
        table.estimate(region).map(estimate -> passing(estimate, filter)).orElse("no estimate");
    Element card = Page.card(String.join(".", filter.table()), remark);
    for (Place place : placesOf(table, region)) {
      SynopsisMap.of(table, place, region).ifPresent(card::add);
    }
    Set<Integer> columns = filter.region().columns();
    return card.add(
        tag(
            "div.charts",
            columns.stream()
                .filter(column -> table.columns().get(column).type().isOrdered())
                .map(column -> ColumnChart.of(table, column, on(column, filter.region())))
                .toList()));
  }

  private static String passing(Estimate estimate, TableFilter filter) {
    double growth = filter.growth();
    return "about %s of %s meet the conditions drawn here, from %s"
        .formatted(
            Figures.count(growth * estimate.rows()),
            Figures.count(growth * filter.statistics().rowCount(), "row"),
            estimate.source());
  }

  /** The places that a filter tests, or else the table's first. */
  private static List<Place> placesOf(TableStatistics table, Region region) {
    List<Place> tested =
        region
            .atoms()
            .flatMap(
                atom ->
                    atom instanceof Region.Located located ? Stream.of(located) : Stream.empty())
            .map(Region.Located::place)
            .distinct()
            .toList();
    return tested.isEmpty() ? TablePage.places(table).limit(1).toList() : tested;
  }

  /** What a filter asks of one column alone. */
  private static Optional<Region> on(int column, Region filter) {
    List<Region> parts =
        filter.conjuncts().stream()
            .filter(part -> part.columns().equals(Set.of(column)))
            .filter(part -> part.atoms().noneMatch(Region.Located.class::isInstance))
            .toList();
    return parts.isEmpty() ? Optional.empty() : Optional.of(new Region.And(parts));
  }
}

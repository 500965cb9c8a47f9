package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import dev.rangefinder.calcite.internal.explain.Explanation;
import dev.rangefinder.calcite.internal.explain.TableFilter;
import dev.rangefinder.cli.internal.session.Session;
import dev.rangefinder.cli.internal.session.SqlErrors;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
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
            TableFilter.in(session.plan(sql)).stream().map(ExplainPage::filter).toList()));
  }

  /** The whole page. */
  public String html() {
    return Page.of(statements.size() == 1 ? "Query plan" : "Query plans", statements);
  }

  private static String remark(Explanation plan) {
    Explanation.Times times = plan.times();
    return times == null
        ? "chosen from the estimates"
        : "planned in %s ms, ran in %s ms"
            .formatted(Figures.count(times.planMillis()), Figures.count(times.runMillis()));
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
    TableSummary table = TableSummary.of(filter.table().statistics());
    Region region = table.rewrite(filter.region());
    String remark =
        table.estimate(region).map(estimate -> passing(estimate, filter)).orElse("no estimate");
    Element card = Page.card(String.join(".", filter.table().name()), remark);
    for (Place place : placesOf(table, region)) {
      SynopsisMap.of(table, place, region).ifPresent(card::add);
    }
    Set<Integer> columns = Regions.columns(filter.region());
    return card.add(
        tag(
            "div.charts",
            columns.stream()
                .filter(column -> table.columns().get(column).type().isOrdered())
                .map(column -> ColumnChart.of(table, column, on(column, filter.region())))
                .toList()));
  }

  private static String passing(Estimate estimate, TableFilter filter) {
    double growth = filter.table().growth();
    return "about %s of %s meet the conditions drawn here, from %s"
        .formatted(
            Figures.count(growth * estimate.rows()),
            Figures.count(growth * filter.table().statistics().rowCount(), "row"),
            estimate.source());
  }

  /** The places that a filter tests, or else the table's first. */
  private static List<Place> placesOf(TableSummary table, Region region) {
    List<Place> tested =
        Regions.atoms(region)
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
        Regions.conjuncts(filter).stream()
            .filter(part -> Regions.columns(part).equals(Set.of(column)))
            .filter(part -> Regions.atoms(part).noneMatch(Region.Located.class::isInstance))
            .toList();
    return parts.isEmpty() ? Optional.empty() : Optional.of(Regions.allOf(parts));
  }
}

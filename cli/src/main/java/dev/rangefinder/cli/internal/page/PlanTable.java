package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import dev.rangefinder.calcite.explain.Explanation;
import dev.rangefinder.calcite.explain.Guess;
import dev.rangefinder.calcite.explain.PlanNode;
import java.util.ArrayList;
import java.util.List;

/** A plan as a tree, with each operator's rows beside it. */
final class PlanTable {
  private final Explanation plan;
  private final double mostRows;
  private final Element body = tag("tbody");

  private PlanTable(Explanation plan) {
    this.plan = plan;
    this.mostRows =
        plan.root()
            .nodes()
            .mapToDouble(
                node -> Math.max(Math.max(node.estimatedRows(), node.calciteRows()), actual(node)))
            .reduce(1, Math::max);
  }

  static Element of(Explanation plan) {
    PlanTable table = new PlanTable(plan);
    table.add(plan.root(), List.of(), true);
    Element head =
        tag(
            "tr",
            tag("th", "Operator"),
            tag("th.rows.guess", "Calcite's guess"),
            tag("th.rows.estimate", "Our estimate"));
    if (plan.runTime().isPresent()) {
      head.add(tag("th.rows.actual", "Actual rows"));
    }
    return tag("div.scroll", tag("table.plan", tag("thead", head), table.body));
  }

  /**
   * Adds a node's row, and those of its inputs.
   *
   * @param guides the class of each piece of line at the node's left
   */
  private void add(PlanNode node, List<String> guides, boolean isLast) {
    Element tree = tag("td.operator");
    for (int level = 0; level < guides.size(); level++) {
      tree.add(guide(guides.get(level), level));
    }
    if (!node.inputs().isEmpty()) {
      tree.add(guide("stem", guides.size()));
    }
    tree.add(guide(node.table().isPresent() ? "dot.scan" : "dot", guides.size()), text(node));
    Element row =
        tag(
            "tr",
            tree.with("style", "--level:" + guides.size()),
            rows("guess", node.calciteRows(), ""),
            rows("estimate", node.estimatedRows(), ""));

    if (plan.runTime().isPresent()) {
      row.add(
          node.actualRows().isEmpty()
              ? tag("td")
              : rows("actual", actual(node), node.ranToEnd() ? "" : "+"));
    }
    body.add(row);

    for (int i = 0; i < node.inputs().size(); i++) {
      boolean endsList = i == node.inputs().size() - 1;
      List<String> inner = new ArrayList<>(guides);
      if (!inner.isEmpty()) {
        inner.set(inner.size() - 1, isLast ? "gap" : "trunk");
      }
      inner.add(endsList ? "elbow" : "elbow.trunk");
      add(node.inputs().get(i), inner, endsList);
    }
  }

  private static Element guide(String kind, int level) {
    return tag("span.guide." + kind).with("style", "--level:" + level);
  }

  private Element text(PlanNode node) {
    Element text = tag("div", tag("strong", node.operator().replaceFirst("^Enumerable", "")), " ");
    text.add(
        node.table().map(table -> tag("span.table", table)).orElse(tag("code", node.detail())));
    if (node.introducesSource()) {
      text.add(tag("div.source", "from " + node.source()));
    }
    for (Guess guess : node.guesses()) {
      text.add(
          tag("div.caution", "guessed " + guess.condition() + ": " + guess.reason()),
          tag("div.remedy", "to mend it, " + guess.remedy()));
    }
    plan.worstMissAt(node).ifPresent(miss -> text.add(tag("div.caution", miss)));
    return text;
  }

  /** The bar is logarithmic, since guesses are out by orders of magnitude. */
  private Element rows(String kind, double rows, String suffix) {
    double share = Math.log1p(rows) / Math.log1p(mostRows);
    return tag(
        "td.rows." + kind,
        Figures.count(rows) + suffix,
        tag("span.bar").with("style", "width:" + Math.round(100 * share) + "%"));
  }

  private static double actual(PlanNode node) {
    return (double) node.actualRows().orElse(0);
  }
}

package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import com.google.common.collect.Lists;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.Estimate;
import dev.rangefinder.statistics.TableStatistics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Two columns of one synopsis, crossed: where it estimates more rows than independent columns would
 * have, and where fewer. It only asks for estimates, so it serves every kind.
 */
final class PairChart {
  private static final int CHARTS = 8;
  private static final int STEPS = 10;

  /** Pairs are ranked on a coarse grid, among the first columns of each synopsis. */
  private static final int COARSE_STEPS = 3;

  private static final int MAX_COLUMNS = 16;

  /** Of a pair worth showing, this share of rows lies elsewhere than independence would put it. */
  private static final double LEAST_DEPENDENCE = 0.06;

  private final TableStatistics table;
  private final int x;
  private final int y;
  private final double dependence;

  private PairChart(TableStatistics table, int x, int y) {
    this.table = table;
    this.x = x;
    this.y = y;
    double moved = 0;
    for (Slice across : slices(x, COARSE_STEPS)) {
      for (Slice along : slices(y, COARSE_STEPS)) {
        moved += Math.abs(estimated(across, along) - independent(across, along)) / 2;
      }
    }
    dependence = moved / Math.max(1, table.rowCount());
  }

  /** The charts of the pairs that depend on each other most. */
  static List<Element> strongest(TableStatistics table) {
    List<PairChart> pairs = new ArrayList<>();
    for (TableStatistics.SynopsisInfo synopsis : table.synopses()) {
      List<Integer> columns = synopsis.group().columns().stream().limit(MAX_COLUMNS).toList();
      for (int i = 0; i < columns.size(); i++) {
        for (int other : columns.subList(i + 1, columns.size())) {
          pairs.add(new PairChart(table, columns.get(i), other));
        }
      }
    }
    return pairs.stream()
        .filter(pair -> pair.dependence >= LEAST_DEPENDENCE)
        .sorted(Comparator.comparingDouble(pair -> -pair.dependence))
        .limit(CHARTS)
        .map(PairChart::figure)
        .toList();
  }

  static Element legend() {
    return tag(
        "p.legend",
        tag("span", tag("span.key.more"), "more rows than independent columns would have"),
        tag("span", tag("span.key.fewer"), "fewer"));
  }

  private Element figure() {
    List<Slice> columns = slices(x, STEPS);
    List<Slice> lines = Lists.reverse(slices(y, STEPS));
    Element grid = tag("div.grid").with("style", "--columns:" + columns.size());
    lines.forEach(along -> columns.forEach(across -> grid.add(square(across, along))));
    return tag(
        "figure.chart",
        tag("h3", table.columns().get(y).name() + " by " + table.columns().get(x).name()),
        tag(
            "div.pair",
            axis("div.axis.upright", lines.get(0).to(), lines.get(lines.size() - 1).from()),
            grid,
            axis("div.axis", columns.get(0).from(), columns.get(columns.size() - 1).to())));
  }

  private static Element axis(String selector, String start, String end) {
    return tag(selector, tag("span", start), tag("span", end));
  }

  /** A factor of four either way has the full colour. */
  private Element square(Slice across, Slice along) {
    double estimated = estimated(across, along);
    double independent = independent(across, along);
    double lift = Math.log((estimated + 0.5) / (independent + 0.5)) / Math.log(4);
    return tag(lift > 0 ? "span.more" : "span.fewer")
        .with("style", "opacity:" + Math.round(100 * Math.min(1, Math.abs(lift))) + "%")
        .with(
            "title",
            "%s and %s: %s, against %s if independent"
                .formatted(
                    along.label(),
                    across.label(),
                    Figures.count(estimated, "row"),
                    Figures.count(independent)));
  }

  private List<Slice> slices(int column, int count) {
    return Slice.ofEqualDepth(table.column(column), column, count);
  }

  private double estimated(Slice across, Slice along) {
    return table
        .estimate(Region.and(across.values(), along.values()))
        .map(Estimate::rows)
        .orElseGet(() -> independent(across, along));
  }

  private double independent(Slice across, Slice along) {
    return table.rowCount()
        * table.column(x).share(across.values())
        * table.column(y).share(along.values());
  }
}

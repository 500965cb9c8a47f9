package dev.rangefinder.benchmarks.experiments;

import com.google.common.collect.Lists;
import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Draws a chart as small line plots, with a legend above each row. */
final class SvgChart {
  /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555");

  private static final int PANEL_WIDTH = 320;
  private static final int ROW_HEIGHT = 250;
  private static final int TITLE_HEIGHT = 44;
  private static final int LEAST_COLUMNS = 3;
  private static final int PLOT_LEFT = 66;
  private static final int PLOT_TOP = 52;
  private static final int PLOT_WIDTH = 238;
  private static final int PLOT_HEIGHT = 148;

  /** The room between a plot's sides and its first and last points. */
  private static final int INSET = 12;

  private final StringBuilder svg = new StringBuilder();

  /** All contenders, so that each has one colour throughout. */
  private final List<String> contenders;

  private SvgChart(Chart chart) {
    contenders = namesIn(chart.rows().stream().flatMap(List::stream).toList());
  }

  static String draw(Chart chart) {
    return new SvgChart(chart).page(chart);
  }

  private String page(Chart chart) {
    int columns = chart.rows().stream().mapToInt(List::size).reduce(LEAST_COLUMNS, Math::max);
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='11' fill='#333'>",
        PANEL_WIDTH * columns, TITLE_HEIGHT + ROW_HEIGHT * chart.rows().size());
    add("<rect width='100%%' height='100%%' fill='#fff'/>");
    text(16, 28, "font-size='16' font-weight='bold'", chart.title());
    for (int row = 0; row < chart.rows().size(); row++) {
      List<Panel> panels = chart.rows().get(row);
      int top = TITLE_HEIGHT + ROW_HEIGHT * row;
      legend(namesIn(panels), top + 14);
      for (int column = 0; column < panels.size(); column++) {
        add("<g transform='translate(%d %d)'>", PANEL_WIDTH * column + PLOT_LEFT, top + PLOT_TOP);
        plot(panels.get(column));
        add("</g>");
      }
    }
    add("</svg>");
    return svg.toString();
  }

  private void legend(List<String> names, int y) {
    double x = 16;
    for (String name : names) {
      add("<circle cx='%.1f' cy='%d' r='4.5' fill='%s'/>", x + 5, y - 4, colourOf(name));
      text(x + 14, y, "font-size='12'", name);
      // No font is at hand to measure with, so this allows for a wide one.
      x += 32 + 6.6 * name.length();
    }
  }

  private void plot(Panel panel) {
    DoubleSummaryStatistics range =
        panel.series().values().stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    ChartScale scale =
        range.getCount() == 0
            ? ChartScale.round(0, 1)
            : ChartScale.round(range.getMin(), range.getMax());
    text(0, -12, "font-size='12' font-weight='bold'", panel.title());
    text(
        -PLOT_HEIGHT / 2.0,
        -46,
        "text-anchor='middle' transform='rotate(-90)'",
        panel.metric().label());
    text(PLOT_WIDTH / 2.0, PLOT_HEIGHT + 32, "text-anchor='middle'", panel.parameter());
    for (double tick : scale.ticks()) {
      double y = y(scale, tick);
      add("<path d='M0 %.1fh%d' stroke='%s'/>", y, PLOT_WIDTH, tick == 0 ? "#888" : "#e2e2e2");
      text(-5, y + 4, "text-anchor='end'", Panel.format(tick, 3));
    }
    for (int i = 0; i < panel.ticks().size(); i++) {
      text(x(panel, i), PLOT_HEIGHT + 16, "text-anchor='middle'", panel.ticks().get(i));
    }
    // The first contender is the paper's own, and is drawn on top.
    for (var series : Lists.reverse(List.copyOf(panel.series().entrySet()))) {
      line(panel, scale, series.getValue(), colourOf(series.getKey()));
    }
  }

  private void line(Panel panel, ChartScale scale, double[] scores, String colour) {
    List<String> points = new ArrayList<>();
    for (int i = 0; i < scores.length; i++) {
      if (Double.isFinite(scores[i])) {
        points.add(String.format(Locale.ROOT, "%.1f %.1f", x(panel, i), y(scale, scores[i])));
      }
    }
    add("<g fill='none' stroke='%s' stroke-linecap='round'>", colour);
    add("<polyline stroke-width='1.7' points='%s'/>", String.join(" ", points));
    add(
        "<path stroke-width='5.5' d='%s'/></g>",
        points.stream().map(p -> "M" + p + "h0").collect(Collectors.joining()));
  }

  private static double x(Panel panel, int tick) {
    return INSET + (PLOT_WIDTH - 2.0 * INSET) * tick / Math.max(1, panel.ticks().size() - 1);
  }

  private static double y(ChartScale scale, double value) {
    return PLOT_HEIGHT * (1 - scale.position(value));
  }

  private String colourOf(String contender) {
    return COLOURS.get(contenders.indexOf(contender) % COLOURS.size());
  }

  private static List<String> namesIn(List<Panel> panels) {
    return panels.stream().flatMap(panel -> panel.series().keySet().stream()).distinct().toList();
  }

  private void text(double x, double y, String attributes, String text) {
    add(
        "<text x='%.1f' y='%.1f' %s>%s</text>",
        x, y, attributes, XmlEscapers.xmlContentEscaper().escape(text));
  }

  @FormatMethod
  private void add(String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}

package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import com.google.common.collect.Lists;
import com.google.common.collect.Range;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.ColumnStatistics.Bin;
import dev.rangefinder.table.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** One column: the spread of its numbers, or its commonest values, and what a condition keeps. */
final class ColumnChart {
  private static final int BARS = 32;
  private static final int LISTED_VALUES = 5;
  private static final double TAIL = 0.003;

  /** A column whose median is within this share of its range from 0 gets a logarithmic axis. */
  private static final double SKEWED = 0.02;

  private final ColumnStatistics column;
  private final int ordinal;
  private final Optional<Region> condition;
  private final long rows;

  private ColumnChart(TableStatistics table, int ordinal, Optional<Region> condition) {
    this.column = table.column(ordinal);
    this.ordinal = ordinal;
    this.condition = condition;
    this.rows = table.rowCount();
  }

  static Element of(TableStatistics table, int ordinal, Optional<Region> condition) {
    return new ColumnChart(table, ordinal, condition).figure();
  }

  private Element figure() {
    ColumnType type = column.column().type();
    List<String> facts = new ArrayList<>(List.of(type.name().toLowerCase(Locale.ROOT)));
    facts.add(Figures.count(column.distinctCount()) + " distinct");
    if (column.nullShare() > 0) {
      facts.add(Figures.percent(column.nullShare()) + " null");
    }
    condition.ifPresent(kept -> facts.add(Figures.percent(share(kept)) + " pass"));
    Element figure =
        tag(
            condition.isPresent() ? "figure.chart.filtered" : "figure.chart",
            tag("h3", column.column().name()),
            tag("p.note", String.join(" · ", facts)));
    if (column.bins().isEmpty()) {
      return figure;
    }
    boolean isListed = type == ColumnType.TEXT || column.distinctCount() <= LISTED_VALUES;
    return figure.add(isListed ? commonestValues() : histogram());
  }

  /** Values that meet the condition come first. */
  private Element commonestValues() {
    List<Bin> bins = column.bins();
    double[] kept = condition.map(column::coverage).orElse(new double[bins.size()]);
    List<Slice> values =
        IntStream.range(0, bins.size())
            .filter(bin -> bins.get(bin).low() == bins.get(bin).high())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(bin -> -kept[bin])
                    .thenComparingDouble(bin -> -bins.get(bin).share()))
            .limit(LISTED_VALUES)
            .map(bin -> Slice.of(column, ordinal, bin, bin))
            .toList();
    if (values.isEmpty() || column.distinctCount() > Math.max(LISTED_VALUES, 0.95 * rows)) {
      return tag("p.range", Slice.of(column, ordinal, 0, bins.size() - 1).label());
    }
    double most = greatestShare(values);
    Element list = tag("div.values");
    for (Slice value : values) {
      list.add(
          tag("span.value", value.label()),
          tag("span.track", bar(value, "width", most)),
          tag("span.note", Figures.percent(share(value.values()))));
    }
    return list;
  }

  private Element histogram() {
    List<Bin> bins = column.bins();
    int last = bins.size() - 1 - tail(Lists.reverse(bins));
    Range<BigDecimal> range = Slice.numbers(Slice.of(column, ordinal, tail(bins), last).values());
    BigDecimal median =
        Slice.numbers(Slice.ofEqualDepth(column, ordinal, 2).get(0).values()).upperEndpoint();
    boolean isLogarithmic =
        column.column().type().isNumeric()
            && range.lowerEndpoint().signum() >= 0
            && range.upperEndpoint().doubleValue() > 4 * BARS
            && median.doubleValue() < SKEWED * range.upperEndpoint().doubleValue();
    List<Slice> slices = cut(range, isLogarithmic);
    double most = greatestShare(slices);
    Element bars = tag("div.bars");
    slices.forEach(slice -> bars.add(tag("span", bar(slice, "height", most))));
    return tag(
        "div",
        bars,
        tag(
            "div.axis",
            tag("span", slices.get(0).from()),
            tag("span", isLogarithmic ? "log scale" : ""),
            tag("span", slices.get(slices.size() - 1).to())));
  }

  /** Counts the first bins that are left out, since a few rows may lie absurdly far. */
  private static int tail(List<Bin> bins) {
    double room = TAIL * bins.stream().mapToDouble(Bin::share).sum();
    int count = 0;
    for (; bins.size() > BARS && bins.get(count).share() < room; count++) {
      room -= bins.get(count).share();
    }
    return count;
  }

  private List<Slice> cut(Range<BigDecimal> range, boolean isLogarithmic) {
    BigDecimal low = range.lowerEndpoint();
    BigDecimal width = range.upperEndpoint().subtract(low);
    boolean isWhole = column.column().type() != ColumnType.REAL;
    BigDecimal step =
        width.divide(BigDecimal.valueOf(BARS), isWhole ? 0 : width.scale() + 5, RoundingMode.UP);
    double base = low.doubleValue() + 1;
    double ratio = Math.pow(1 + width.doubleValue() / base, 1.0 / BARS);
    TreeSet<BigDecimal> starts = new TreeSet<>(List.of(low));
    for (int bar = 1; bar < BARS; bar++) {
      BigDecimal offset =
          isLogarithmic
              ? BigDecimal.valueOf(Math.floor(base * (Math.pow(ratio, bar) - 1)))
              : step.multiply(BigDecimal.valueOf(bar));
      if (offset.compareTo(width) <= 0) {
        starts.add(low.add(offset));
      }
    }
    List<Slice> slices = new ArrayList<>();
    for (BigDecimal start : starts) {
      BigDecimal next = starts.higher(start);
      slices.add(
          Slice.of(
              column,
              ordinal,
              next == null
                  ? Range.closed(start, range.upperEndpoint())
                  : Slice.upTo(column, start, next)));
    }
    return slices;
  }

  /** A bar for a slice's rows, and inside it one for those that meet the condition. */
  private Element bar(Slice slice, String side, double most) {
    double share = share(slice.values());
    Element bar =
        tag("span.bar")
            .with("style", side + ":" + Figures.pixels(100 * share / most) + "%")
            .with("title", slice.label() + ": " + Figures.count(share * rows, "row"));
    if (condition.isPresent() && share > 0) {
      double kept = Math.min(1, share(Region.and(slice.values(), condition.get())) / share);
      bar.add(tag("span.kept").with("style", side + ":" + Figures.pixels(100 * kept) + "%"));
    }
    return bar;
  }

  private double greatestShare(List<Slice> slices) {
    return slices.stream().mapToDouble(s -> share(s.values())).reduce(Double.MIN_NORMAL, Math::max);
  }

  private double share(Region region) {
    return column.share(region);
  }
}

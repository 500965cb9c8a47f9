package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;
import static java.util.stream.Collectors.joining;

import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.statistics.TableStatistics.SynopsisInfo;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All that the statistics know of one table. */
public final class TablePage {
  private TablePage() {}

  /** Returns the whole page. */
  public static String html(CatalogEntry entry) {
    TableStatistics table = entry.statistics();
    List<Element> sections = new ArrayList<>(List.of(facts(entry)));
    for (Place place : places(table).toList()) {
      SynopsisMap.of(table, place, Region.all())
          .ifPresent(
              map ->
                  sections.add(
                      Page.card(
                              "Where the rows lie",
                              "from " + table.map(place).orElseThrow().source())
                          .add(map)));
    }
    List<Element> pairs = PairChart.strongest(table);
    if (!pairs.isEmpty()) {
      sections.add(
          Page.card("Columns that go together", "what the synopsis knows beyond the histograms")
              .add(tag("div.charts", pairs), PairChart.legend()));
    }
    List<Element> columns =
        IntStream.range(0, table.columns().size())
            .mapToObj(column -> ColumnChart.of(table, column, Optional.empty()))
            .toList();
    sections.add(Page.card("Columns", "from their histograms").add(tag("div.charts", columns)));
    return Page.of(String.join(".", entry.table()), sections);
  }

  /** The places that have a synopsis. */
  static Stream<Place> places(TableStatistics table) {
    return table.synopses().stream()
        .flatMap(synopsis -> synopsis.group().places().stream())
        .distinct();
  }

  private static Element facts(CatalogEntry entry) {
    String kinds =
        entry.statistics().synopses().stream()
            .map(SynopsisInfo::kind)
            .distinct()
            .collect(joining(", "));
    return tag(
        "dl.facts",
        fact("Rows", Figures.count((double) entry.statistics().rowCount())),
        fact("Synopsis", kinds.isEmpty() ? "histograms" : kinds),
        fact("Stored", Figures.bytes(entry.statistics().toBytes().length)),
        fact("Analysed, UTC", Figures.time(entry.analyzedAt().toEpochMilli(), "uuuu-MM-dd HH:mm")));
  }

  private static Element fact(String name, String value) {
    return tag("div.card", tag("dt", name), tag("dd", value));
  }
}

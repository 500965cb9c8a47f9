package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;
import static java.util.stream.Collectors.joining;

import dev.rangefinder.region.Region;
import dev.rangefinder.statistics.PlaceMap;
import dev.rangefinder.statistics.TableStatistics;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** A map of one place's cells, with a filter's windows on it, and a close-up of small windows. */
final class SynopsisMap {
  private static final int WIDTH = 1200;
  private static final int CLOSE_UP_WIDTH = 440;
  private static final int GAP = 12;
  private static final double MARGIN = 0.04;

  /** Windows that span more of the map than this need no close-up. */
  private static final double LARGE_WINDOW = 0.3;

  private final List<MapCell> cells;
  private final Envelope extent;
  private final Windows windows;

  private final List<Envelope> buckets;

  /** The share of each cell's rows that meet the conditions on other columns, if that varies. */
  private final Optional<double[]> passing;

  private SynopsisMap(PlaceMap map, Place place, List<MapCell> cells, Region filter) {
    this.cells = cells;
    extent = Mainland.of(cells);
    windows = new Windows(place, filter);
    buckets = map.buckets();
    passing =
        map.sharesByOtherColumns(filter)
            .filter(shares -> Arrays.stream(shares).distinct().count() > 2);
  }

  /** Returns a figure, unless no row has the place or no synopsis knows it. */
  static Optional<Element> of(TableStatistics table, Place place, Region filter) {
    int height = filter.equals(Region.all()) ? 620 : 420;
    return table
        .map(place)
        .flatMap(
            map ->
                Optional.of(MapCell.listOf(map.cells()))
                    .filter(cells -> !cells.isEmpty())
                    .map(cells -> new SynopsisMap(map, place, cells, filter).figure(height)));
  }

  private Element figure(int height) {
    Viewport whole = Viewport.around(extent, MARGIN, WIDTH, height);
    Envelope target = windows.envelope();
    Envelope onMap = whole.project(target);
    boolean isPlain =
        windows.isEmpty()
            || (target.intersects(whole.world()) && onMap.maxExtent() > LARGE_WINDOW * height);
    Element views = tag("div.views");
    if (isPlain) {
      views.add(draw(whole, "The whole table"));
    } else {
      whole = Viewport.around(extent, MARGIN, WIDTH - CLOSE_UP_WIDTH - GAP, height);
      Viewport near = whole.closeUp(target, 0.6, CLOSE_UP_WIDTH);
      Element frame = tag("path.frame").with("d", Viewport.rectangle(whole.project(near.world())));
      views.add(draw(whole, "The whole table").add(frame), draw(near, "Close to the window"));
    }
    return tag("figure.map", views, caption(whole));
  }

  private Element draw(Viewport view, String label) {
    Element svg =
        tag("svg")
            .with("viewBox", "0 0 " + view.width() + " " + view.height())
            .with("style", "flex:" + view.width())
            .with("role", "img")
            .with("aria-label", label);
    Element all = CellLayer.of(cells, cell -> 1, view);
    if (passing.isPresent()) {
      double[] shares = passing.get();
      svg.add(tag("g.muted", all), CellLayer.of(cells, cell -> shares[cell], view));
    } else {
      svg.add(all);
    }
    String borders =
        buckets.stream()
            .filter(view.world()::intersects)
            .map(view::project)
            .filter(box -> box.maxExtent() > 5)
            .map(Viewport::rectangle)
            .distinct()
            .collect(joining());
    return svg.add(tag("path.nested").with("d", borders), view.graticule(), windows.draw(view));
  }

  private Element caption(Viewport view) {
    Element ramp = tag("span.ramp");
    IntStream.range(0, CellLayer.SHADES).forEach(shade -> ramp.add(tag("span.shade" + shade)));
    String subject =
        passing.isPresent() ? "Rows that meet the conditions on other columns" : "Rows";
    Element caption = tag("figcaption", tag("span", subject + ": sparse", ramp, "dense"));
    if (!windows.isEmpty()) {
      caption.add(tag("span", tag("span.key.window"), "the filter's window"));
    }
    if (!buckets.isEmpty()) {
      caption.add(tag("span", tag("span.key.nested"), "buckets: " + Figures.count(buckets.size())));
    }
    double unseen =
        cells.stream()
            .filter(cell -> !cell.reach().intersects(view.world()))
            .mapToDouble(MapCell::rows)
            .sum();
    String beyond =
        "; " + Figures.percent(unseen / MapCell.totalRows(cells)) + " of rows are off the map";
    return caption.add(
        tag("span.last", Figures.count(cells.size(), "cell") + (unseen > 0 ? beyond : "")));
  }
}

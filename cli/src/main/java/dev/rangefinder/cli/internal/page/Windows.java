package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import dev.rangefinder.internal.cell.Outline;
import dev.rangefinder.internal.region.Geometries;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** The shapes against which a filter tests one place. */
final class Windows {
  private final Place place;
  private final List<Window> windows = new ArrayList<>();

  private record Window(Region.Located condition, boolean isNegated) {}

  Windows(Place place, Region filter) {
    this.place = place;
    collect(filter, false);
  }

  private void collect(Region region, boolean isNegated) {
    if (region instanceof Region.Located located
        && located.place().equals(place)
        && !located.equals(Regions.anywhere(place))
        && !Regions.envelope(located).isNull()) {
      windows.add(new Window(located, isNegated));
    }
    Regions.parts(region).forEach(part -> collect(part, isNegated ^ region instanceof Region.Not));
  }

  boolean isEmpty() {
    return windows.isEmpty();
  }

  /** The box round them all, which is null if there are none. */
  Envelope envelope() {
    Envelope all = new Envelope();
    windows.forEach(
        window -> all.expandToInclude(Geometries.clamp(Regions.envelope(window.condition()))));
    return all;
  }

  Element draw(Viewport view) {
    Element group = tag("g.windows");
    for (Window window : windows) {
      String selector = window.isNegated() ? "path.window.negated" : "path.window";
      if (window.condition() instanceof Region.Spatial spatial) {
        Outline outline = Outline.of(reach(spatial));
        String form = outline.dimension() == 0 ? ".point" : "";
        group.add(tag(selector + form).with("d", view.path(outline.paths(), outline.dimension())));
      } else {
        Envelope box = view.project(Regions.envelope(window.condition()));
        group.add(
            tag(box.maxExtent() < 2 ? selector + ".point" : selector)
                .with("d", Viewport.rectangle(box)));
      }
    }
    return group;
  }

  /** A shape grown by its distance. Detail far finer than that would only slow the buffer. */
  private static Geometry reach(Region.Spatial spatial) {
    if (spatial.distance() <= 0) {
      return spatial.shape();
    }
    double distance = Geometries.clamp(spatial.distance());
    Geometry coarse = DouglasPeuckerSimplifier.simplify(spatial.shape(), distance / 100);
    Geometry grown = (coarse.isEmpty() ? spatial.shape() : coarse).buffer(distance, 16);
    return grown.isEmpty() ? spatial.shape() : grown;
  }
}

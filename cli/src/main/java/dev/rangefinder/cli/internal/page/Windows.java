package dev.rangefinder.cli.internal.page;

import static dev.rangefinder.cli.internal.page.Element.tag;

import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** The shapes against which a filter tests one place. */
final class Windows {
  /** Sides and distances past this are drawn as if they ended here, so that no width overflows. */
  private static final double FAR = 1e18;

  private final Place place;
  private final List<DrawnCondition> windows = new ArrayList<>();

  private record DrawnCondition(Region.Located condition, boolean isNegated) {}

  Windows(Place place, Region filter) {
    this.place = place;
    collect(filter, false);
  }

  private void collect(Region region, boolean isNegated) {
    if (region instanceof Region.Located located
        && located.place().equals(place)
        && isBounded(located.envelope())) {
      windows.add(new DrawnCondition(located, isNegated));
    } else if (region instanceof Region.Not not) {
      collect(not.part(), !isNegated);
    } else if (region instanceof Region.And and) {
      and.parts().forEach(part -> collect(part, isNegated));
    } else if (region instanceof Region.Or or) {
      or.parts().forEach(part -> collect(part, isNegated));
    }
  }

  /** Whether a box has a side to draw. */
  private static boolean isBounded(Envelope box) {
    return !box.isNull()
        && DoubleStream.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY())
            .anyMatch(Double::isFinite);
  }

  boolean isEmpty() {
    return windows.isEmpty();
  }

  /** The box round them all, which is null if there are none. */
  Envelope envelope() {
    Envelope all = new Envelope();
    windows.forEach(
        window ->
            all.expandToInclude(
                window.condition().envelope().intersection(new Envelope(-FAR, FAR, -FAR, FAR))));
    return all;
  }

  Element draw(Viewport view) {
    Element group = tag("g.windows");
    for (DrawnCondition window : windows) {
      String selector = window.isNegated() ? "path.window.negated" : "path.window";
      if (window.condition() instanceof Region.Spatial spatial) {
        Geometry shape = reach(spatial);
        String form = shape.getDimension() == 0 ? ".point" : "";
        group.add(tag(selector + form).with("d", view.path(shape)));
      } else {
        Envelope box = view.project(window.condition().envelope());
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
    double distance = Math.min(FAR, spatial.distance());
    Geometry coarse = DouglasPeuckerSimplifier.simplify(spatial.shape(), distance / 100);
    Geometry grown = (coarse.isEmpty() ? spatial.shape() : coarse).buffer(distance, 16);
    return grown.isEmpty() ? spatial.shape() : grown;
  }
}

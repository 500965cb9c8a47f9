package dev.rangefinder.internal.link;

import dev.rangefinder.internal.rows.Link;
import dev.rangefinder.table.Place;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Links tables whose places overlap. Cells cannot show that two tables' rows follow or avoid each
 * other within a cell, so the sampled rows of the smaller table count their true partners.
 */
final class PlaceLinker {
  /** A table with this many bytes of budget for each row has cells as fine as its rows. */
  private static final int FINE_BYTES = 16;

  /** Each link takes bytes from the sample, so a table keeps those to its largest partners. */
  private static final int MAX_LINKS = 4;

  /** The reach holds about this many partners for each row. Farther out, cells serve. */
  private static final double PARTNERS_IN_REACH = 48;

  /** The reach is found from this many rows of each side. */
  private static final int TRIAL_ROWS = 1024;

  /**
   * Distances are measured for about this many pairs; past that, only some of the partner's rows
   * count.
   */
  private static final double MAX_PAIRS = 400_000;

  /** The reach is at most this share of the smaller table's width. */
  private static final double MAX_REACH = 1.0 / 64;

  /** A distance is measured on at least this many pairs of trial rows. */
  private static final int LEAST_PAIRS = 40;

  private PlaceLinker() {}

  static void link(List<LinkedTable> tables, int budget) {
    List<LinkedTable> largestFirst =
        tables.stream()
            .filter(table -> table.shapes.stream().anyMatch(Objects::nonNull))
            .sorted(
                Comparator.<LinkedTable>comparingLong(table -> -table.draft.rowCount)
                    .thenComparingLong(table -> table.draft.fingerprint))
            .toList();
    for (int own = 1; own < largestFirst.size(); own++) {
      int links = 0;
      for (LinkedTable partner : largestFirst.subList(0, own)) {
        if (links < MAX_LINKS
            && partner.draft.rowCount > budget / FINE_BYTES
            && link(largestFirst.get(own), partner)) {
          links++;
        }
      }
    }
    tables.forEach(table -> table.shapes.clear());
  }

  private static boolean link(LinkedTable own, LinkedTable partner) {
    List<Envelope> ours = boxes(own);
    List<Envelope> theirs = boxes(partner);
    Envelope extent = new Envelope();
    ours.forEach(extent::expandToInclude);
    double[] gaps =
        ours.stream()
            .flatMapToDouble(box -> theirs.stream().mapToDouble(box::distance))
            .filter(gap -> gap <= MAX_REACH * extent.maxExtent())
            .sorted()
            .toArray();
    if (gaps.length == 0 || !(extent.maxExtent() > 0) || Double.isInfinite(extent.maxExtent())) {
      return false;
    }
    // A pair of trial rows stands for this many partners of each row.
    double weight = (double) partner.draft.rowCount / theirs.size() / ours.size();
    double wanted =
        PARTNERS_IN_REACH / weight + Arrays.stream(gaps).filter(gap -> gap == 0).count();
    int nearest = (int) Math.min(gaps.length - 1, Math.max(LEAST_PAIRS, wanted));
    // Where the trial rows are too few to show so short a distance, pairs grow with its square.
    double reach = (float) (gaps[nearest] * Math.sqrt(Math.min(1, wanted / (nearest + 1))));
    if (gaps.length <= wanted) {
      reach = (float) (MAX_REACH * extent.maxExtent());
    }
    if (!(reach > 0) || Double.isInfinite(reach)) {
      return false;
    }
    double share =
        (float)
            Math.min(1, MAX_PAIRS / (Math.min(wanted, gaps.length) * weight * own.shapes.size()));
    Place place = partner.place.orElseThrow();
    RingTally tally = new RingTally(own.shapes, place, reach, share);
    partner.counting().add(tally);
    Link link =
        new Link(
            partner.draft.fingerprint,
            partner.draft.describe(place.columns()),
            own.place.orElseThrow().columns(),
            place.columns(),
            reach,
            share,
            new byte[0]);
    own.draft.links.add(new SampleDraft.CountedLink(link, tally::counts));
    return true;
  }

  private static List<Envelope> boxes(LinkedTable table) {
    return table.shapes.stream()
        .filter(Objects::nonNull)
        .limit(TRIAL_ROWS)
        .map(Geometry::getEnvelopeInternal)
        .toList();
  }
}

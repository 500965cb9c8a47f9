package dev.rangefinder.internal.summary;

import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Works out one estimate. Conditions that share a synopsis go to it together; what it cannot answer
 * goes to its cells and to the columns' histograms; and the separate answers are taken to be
 * independent.
 */
final class RegionEstimator {
  private final BaseStatistics base;
  private final List<GroupSynopsis> groupSynopses;
  private final PlaceCells cells;
  private final Map<String, Set<Integer>> sources = new LinkedHashMap<>();
  private boolean isKnown = true;

  RegionEstimator(BaseStatistics base, List<GroupSynopsis> groupSynopses, PlaceCells cells) {
    this.base = base;
    this.groupSynopses = groupSynopses;
    this.cells = cells;
  }

  /** Names what the answers so far came from. */
  String source() {
    return sources.isEmpty()
        ? "row count"
        : sources.entrySet().stream()
            .map(e -> e.getKey() + "(" + base.names(e.getValue()) + ")")
            .collect(Collectors.joining(" + "));
  }

  /**
   * The share of the table's rows that lie in a rewritten region, if every place in it is known.
   */
  OptionalDouble estimate(Region region) {
    double share = share(region);
    return isKnown ? OptionalDouble.of(share) : OptionalDouble.empty();
  }

  private double share(Region region) {
    List<Region> rest = new ArrayList<>(region.conjuncts());
    double share = 1;
    // Where groups overlap, the synopsis that covers most goes first.
    for (GroupSynopsis covering : groupSynopses.size() < 2 ? groupSynopses : byCoverage(rest)) {
      List<Region> covered = rest.stream().filter(covering::covers).toList();
      if (isForSynopsis(covered)) {
        share *= takeTogether(covering, covered, rest);
      }
    }
    while (!rest.isEmpty()) {
      Optional<Place> place = rest.stream().flatMap(part -> solePlace(part).stream()).findFirst();
      if (place.isPresent()) {
        List<Region> located =
            rest.stream().filter(part -> Regions.isOn(place.get(), part)).toList();
        rest.removeAll(located);
        share *= locatedShare(place.get(), Regions.allOf(located));
      } else {
        share *= separateShare(rest.remove(0));
      }
    }
    return share;
  }

  private List<GroupSynopsis> byCoverage(List<Region> parts) {
    return groupSynopses.stream()
        .sorted(
            Comparator.comparingLong(covering -> -parts.stream().filter(covering::covers).count()))
        .toList();
  }

  /** One column's values are best known to its own histogram. */
  private static boolean isForSynopsis(List<Region> parts) {
    Region all = new Region.And(parts);
    return all.columns().size() > 1
        || !Regions.allAtoms(all, atom -> !(atom instanceof Region.Located));
  }

  /**
   * Answers as many of the covered parts as the synopsis can, and removes them from {@code rest}.
   */
  private double takeTogether(GroupSynopsis covering, List<Region> covered, List<Region> rest) {
    OptionalDouble whole = ask(covering, covered);
    if (whole.isPresent()) {
      rest.removeAll(covered);
      return whole.getAsDouble();
    }
    // The shapes are left to the cells; their boxes still tell which values the other columns have.
    List<Region> boxes =
        covered.stream()
            .filter(part -> part instanceof Region.Located)
            .<Region>map(
                part ->
                    Regions.window(
                        ((Region.Located) part).place(), ((Region.Located) part).envelope()))
            .toList();
    List<Region> values =
        covered.stream()
            .filter(
                part ->
                    part.columns().size() == 1
                        && covering.group().columns().containsAll(part.columns()))
            .toList();
    List<Region> both = Stream.concat(boxes.stream(), values.stream()).toList();
    if (values.isEmpty() || !isForSynopsis(both)) {
      return 1;
    }
    OptionalDouble inBoxes = boxes.isEmpty() ? OptionalDouble.of(1) : ask(covering, boxes);
    OptionalDouble together = ask(covering, both);
    if (inBoxes.isEmpty()
        || together.isEmpty()
        || inBoxes.getAsDouble() + together.getAsDouble() == 0) {
      return 1;
    }
    rest.removeAll(values);
    return Math.min(1, together.getAsDouble() / inBoxes.getAsDouble());
  }

  private OptionalDouble ask(GroupSynopsis covering, List<Region> parts) {
    Region region = Regions.allOf(parts);
    OptionalDouble rows = covering.count(region);
    if (rows.isEmpty()) {
      return rows;
    }
    credit(covering.kind(), region);
    return OptionalDouble.of(shareOf(rows.getAsDouble()));
  }

  /** The place that a region tests, if it tests nothing else. */
  private static Optional<Place> solePlace(Region region) {
    return region
        .atoms()
        .filter(atom -> atom instanceof Region.Located)
        .findFirst()
        .map(atom -> ((Region.Located) atom).place())
        .filter(place -> Regions.isOn(place, region));
  }

  private double locatedShare(Place place, Region region) {
    Optional<GroupSynopsis> covering = cells.synopsisOf(place);
    if (covering.isEmpty()
        && place instanceof Place.Coordinates
        && region instanceof Region.Window window) {
      return share(Regions.simplify(GroupSynopsis.asRanges(window)));
    }
    Optional<Cells> found = cells.of(place);
    if (found.isEmpty()) {
      isKnown = false;
      return 1;
    }
    credit(covering.map(GroupSynopsis::kind).orElse("histogram"), region);
    double unlocated = 1 - shareOf(found.get().totalRows());
    return shareOf(CellFilter.count(found.get(), region))
        + CellFilter.unlocatedShare(region, unlocated, base.nullShare(place));
  }

  /** The share of one conjunct that no synopsis took. */
  private double separateShare(Region part) {
    Set<Integer> columns = part.columns();
    if (columns.size() == 1 && Regions.allAtoms(part, atom -> !(atom instanceof Region.Located))) {
      credit("histogram", part);
      return base.columns().get(columns.iterator().next()).shareOfSimplified(part);
    }
    // What is left is an OR. Its plain alternatives fail together, which synopses may know of.
    List<Region> plain = new ArrayList<>();
    double failing = 1;
    for (Region alternative : Regions.parts(part)) {
      if (alternative instanceof Region.And) {
        failing *= 1 - share(alternative);
      } else {
        plain.add(Region.not(alternative));
      }
    }
    return 1 - failing * share(Regions.simplify(new Region.And(plain)));
  }

  private double shareOf(double rows) {
    return Math.max(0, Math.min(1, rows / Math.max(1, base.countedRows())));
  }

  private void credit(String source, Region region) {
    sources.computeIfAbsent(source, name -> new TreeSet<>()).addAll(region.columns());
  }
}

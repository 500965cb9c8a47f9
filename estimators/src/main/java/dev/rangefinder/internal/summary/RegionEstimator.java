package dev.rangefinder.internal.summary;

import dev.rangefinder.internal.cell.CellFilter;
import dev.rangefinder.internal.cell.Cells;
import dev.rangefinder.internal.region.Regions;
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
 * independent. Shares are NaN where nothing is known.
 */
final class RegionEstimator {
  private final Frame frame;
  private final List<Member> members;
  private final PlaceCells cells;
  private final Map<String, Set<Integer>> sources = new LinkedHashMap<>();

  RegionEstimator(Frame frame, List<Member> members, PlaceCells cells) {
    this.frame = frame;
    this.members = members;
    this.cells = cells;
  }

  /** Names what the answers so far came from. */
  String source() {
    return sources.isEmpty()
        ? "row count"
        : sources.entrySet().stream()
            .map(e -> e.getKey() + "(" + frame.names(e.getValue()) + ")")
            .collect(Collectors.joining(" + "));
  }

  /** The share of the table's rows that lie in a rewritten region. */
  double share(Region region) {
    List<Region> rest = new ArrayList<>(Regions.conjuncts(region));
    double share = 1;
    // Where groups overlap, the synopsis that covers most goes first.
    for (Member member : members.size() < 2 ? members : byCoverage(rest)) {
      List<Region> covered = rest.stream().filter(member::covers).toList();
      if (isForSynopsis(covered)) {
        share *= takeTogether(member, covered, rest);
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

  private List<Member> byCoverage(List<Region> parts) {
    return members.stream()
        .sorted(Comparator.comparingLong(member -> -parts.stream().filter(member::covers).count()))
        .toList();
  }

  /** One column's values are best known to its own histogram. */
  private static boolean isForSynopsis(List<Region> parts) {
    Region all = new Region.And(parts);
    return Regions.columns(all).size() > 1
        || !Regions.allAtoms(all, atom -> !(atom instanceof Region.Located));
  }

  /**
   * Answers as many of the covered parts as the synopsis can, and removes them from {@code rest}.
   */
  private double takeTogether(Member member, List<Region> covered, List<Region> rest) {
    double whole = ask(member, covered);
    if (!Double.isNaN(whole)) {
      rest.removeAll(covered);
      return whole;
    }
    // The shapes are left to the cells; their boxes still tell which values the other columns have.
    List<Region> boxes =
        covered.stream()
            .filter(part -> part instanceof Region.Located)
            .<Region>map(
                part ->
                    Regions.window(
                        ((Region.Located) part).place(), Regions.envelope((Region.Located) part)))
            .toList();
    List<Region> values =
        covered.stream()
            .filter(
                part ->
                    Regions.columns(part).size() == 1
                        && member.group().columns().containsAll(Regions.columns(part)))
            .toList();
    List<Region> both = Stream.concat(boxes.stream(), values.stream()).toList();
    if (values.isEmpty() || !isForSynopsis(both)) {
      return 1;
    }
    double inBoxes = boxes.isEmpty() ? 1 : ask(member, boxes);
    double conditional = Math.min(1, ask(member, both) / inBoxes);
    if (Double.isNaN(conditional)) {
      return 1;
    }
    rest.removeAll(values);
    return conditional;
  }

  private double ask(Member member, List<Region> parts) {
    Region region = Regions.allOf(parts);
    OptionalDouble rows = member.count(region);
    if (rows.isEmpty()) {
      return Double.NaN;
    }
    credit(member.kind(), region);
    return shareOf(rows.getAsDouble());
  }

  /** The place that a region tests, if it tests nothing else. */
  private static Optional<Place> solePlace(Region region) {
    return Regions.atoms(region)
        .filter(atom -> atom instanceof Region.Located)
        .findFirst()
        .map(atom -> ((Region.Located) atom).place())
        .filter(place -> Regions.isOn(place, region));
  }

  private double locatedShare(Place place, Region region) {
    Optional<Member> member = cells.memberOf(place);
    if (member.isEmpty()
        && place instanceof Place.Coordinates
        && region instanceof Region.Window window) {
      return share(Regions.simplify(Member.asRanges(window)));
    }
    Optional<Cells> found = cells.of(place);
    if (found.isEmpty()) {
      return Double.NaN;
    }
    credit(member.map(Member::kind).orElse("histogram"), region);
    double unlocated = 1 - shareOf(found.get().totalRows());
    return shareOf(CellFilter.count(found.get(), region))
        + CellFilter.unlocatedShare(region, unlocated, frame.nullShare(place));
  }

  /** The share of one conjunct that no synopsis took. */
  private double separateShare(Region part) {
    Set<Integer> columns = Regions.columns(part);
    if (columns.size() == 1 && Regions.allAtoms(part, atom -> !(atom instanceof Region.Located))) {
      credit("histogram", part);
      return frame.columns().get(columns.iterator().next()).share(part);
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
    return Math.max(0, Math.min(1, rows / Math.max(1, frame.countedRows())));
  }

  private void credit(String source, Region region) {
    sources.computeIfAbsent(source, name -> new TreeSet<>()).addAll(Regions.columns(region));
  }
}

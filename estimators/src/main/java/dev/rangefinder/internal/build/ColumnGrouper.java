package dev.rangefinder.internal.build;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import dev.rangefinder.internal.summary.PointAlias;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.SynopsisKind;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which columns share a synopsis. What the user declared is checked before any row is read.
 */
final class ColumnGrouper {
  private final List<Column> columns;
  private final SynopsisKind kind;
  private final List<Place> declaredPlaces;
  private final List<ColumnGroup> declaredGroups;

  ColumnGrouper(List<Column> columns, SynopsisKind kind, AnalysisOptions options) {
    this.columns = columns;
    this.kind = kind;
    declaredPlaces = options.places().stream().map(this::place).toList();
    declaredGroups = options.groups().stream().flatMap(names -> groups(names).stream()).toList();
  }

  private int ordinal(String name) {
    return ordinal(columns, name);
  }

  /** The column of exactly a name, or else of that name in any case. */
  static int ordinal(List<Column> columns, String name) {
    List<String> names = Lists.transform(columns, Column::name);
    return IntStream.concat(
            IntStream.range(0, names.size()).filter(i -> names.get(i).equals(name)),
            IntStream.range(0, names.size()).filter(i -> names.get(i).equalsIgnoreCase(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no column named '"
                        + name
                        + "'; the columns are "
                        + String.join(", ", names)));
  }

  private Place place(List<String> names) {
    Place place = Place.of(ordinal(names.get(0)), ordinal(names.get(1)));
    checkArgument(
        isCoordinates(place.columns()),
        "a place is two different numeric columns, which %s are not",
        names);
    return place;
  }

  private boolean isCoordinates(List<Integer> ordinals) {
    return ordinals.size() == 2
        && !ordinals.get(0).equals(ordinals.get(1))
        && ordinals.stream().allMatch(c -> columns.get(c).type().isNumeric());
  }

  private List<ColumnGroup> groups(List<String> names) {
    List<Integer> ordinals = names.stream().map(this::ordinal).distinct().toList();
    List<Place> pairs =
        declaredPlaces.stream().filter(place -> ordinals.containsAll(place.columns())).toList();
    List<ColumnGroup> readings = new ArrayList<>(List.of(offer(ordinals, pairs)));
    if (isCoordinates(ordinals)) {
      readings.add(ColumnGroup.of(Place.of(ordinals.get(0), ordinals.get(1))));
    }
    for (ColumnGroup reading : readings) {
      List<ColumnGroup> chosen =
          kind.canCover(reading, columns) ? List.of(reading) : kind.choose(reading, columns);
      if (chosen.stream()
          .flatMap(group -> group.allColumns().stream())
          .toList()
          .containsAll(ordinals)) {
        return chosen;
      }
    }
    throw new IllegalArgumentException(
        "%s cannot cover (%s); it covers %s"
            .formatted(kind.name(), String.join(", ", names), kind.covers()));
  }

  /** Sorts columns into places and ordered columns. */
  private ColumnGroup offer(List<Integer> ordinals, List<Place> pairs) {
    Stream<Place> shapes =
        ordinals.stream().filter(c -> columns.get(c).type() == ColumnType.GEOMETRY).map(Place::of);
    return new ColumnGroup(
        Stream.concat(shapes, pairs.stream()).toList(),
        ordinals.stream()
            .filter(
                c ->
                    columns.get(c).type().isOrdered()
                        && pairs.stream().noneMatch(pair -> pair.columns().contains(c)))
            .toList());
  }

  /**
   * Returns the groups for a surveyed table, and the numeric columns that only repeat its points.
   */
  Layout layOut(Survey survey) {
    PlaceFinder finder = new PlaceFinder(survey);
    Set<Integer> grouped =
        declaredGroups.stream()
            .flatMap(group -> group.allColumns().stream())
            .collect(Collectors.toSet());
    List<PointAlias> aliases =
        IntStream.range(0, columns.size())
            .filter(
                c -> columns.get(c).type() == ColumnType.GEOMETRY && survey.column(c).allPoints())
            .filter(c -> grouped.isEmpty() || grouped.contains(c))
            .boxed()
            .flatMap(c -> finder.aliasOf(c).stream())
            .filter(alias -> Collections.disjoint(grouped, alias.coordinates().columns()))
            .toList();
    if (!declaredGroups.isEmpty()) {
      return new Layout(declaredGroups, aliases);
    }
    Set<Integer> repeated =
        aliases.stream()
            .flatMap(alias -> alias.coordinates().columns().stream())
            .collect(Collectors.toSet());
    List<Place> pairs = new ArrayList<>(declaredPlaces);
    pairs.removeIf(place -> !Collections.disjoint(repeated, place.columns()));
    if (declaredPlaces.isEmpty()) {
      pairs.addAll(finder.coordinatePairs(repeated));
    }
    List<Integer> offered =
        IntStream.range(0, columns.size()).filter(c -> !repeated.contains(c)).boxed().toList();
    return new Layout(kind.choose(offer(offered, pairs), columns), aliases);
  }

  /** The table's first place, whatever the kind covers. */
  Optional<Place> firstPlace(Survey survey) {
    Stream<Place> shapes =
        IntStream.range(0, columns.size())
            .filter(c -> columns.get(c).type() == ColumnType.GEOMETRY)
            .mapToObj(Place::of);
    return Stream.concat(shapes, declaredPlaces.stream())
        .findFirst()
        .or(() -> new PlaceFinder(survey).coordinatePairs(Set.of()).stream().findFirst());
  }

  /** Which columns share a synopsis, and which only repeat others. */
  record Layout(List<ColumnGroup> groups, List<PointAlias> aliases) {}
}

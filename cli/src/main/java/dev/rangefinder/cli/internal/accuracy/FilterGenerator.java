package dev.rangefinder.cli.internal.accuracy;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.analysis.TableScans;
import dev.rangefinder.table.Column;
import dev.rangefinder.table.Place;
import dev.rangefinder.table.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes up filters that suit a table, each round one of its rows. */
final class FilterGenerator {
  private static final int SAMPLE_ROWS = 20_000;
  private static final int MOST_RANGES = 6;
  private static final int MOST_RANGES_WITH_WINDOW = 2;

  private final Random random;
  private final List<@Nullable Object[]> sample;
  private final List<FilterSource> places;
  private final List<FilterSource> values;

  FilterGenerator(Rows table, long seed) {
    random = new Random(seed);
    List<Column> columns = table.columns();
    // With the analysis's own seed, queries would lie round the very rows that a sample stores.
    sample = TableScans.sample(table, SAMPLE_ROWS, random.nextLong());
    places =
        placesOf(Rows.of(columns, sample))
            .flatMap(place -> WindowFilters.of(place, columns, sample).stream())
            .toList();
    values =
        IntStream.range(0, columns.size())
            .boxed()
            .flatMap(c -> ColumnFilters.of(c, columns.get(c), sample).stream())
            .toList();
  }

  /** Returns so many filters of each family that the table has the columns for, by its name. */
  Map<String, List<GeneratedFilter>> families(int count) {
    Map<String, List<GeneratedFilter>> families = new LinkedHashMap<>();
    if (!places.isEmpty()) {
      families.put("window", filters(count, 1, 0, 0));
    }
    if (!values.isEmpty()) {
      families.put("range", filters(count, 0, 2, MOST_RANGES));
    }
    if (families.size() == 2) {
      families.put("mixed", filters(count, 1, 1, MOST_RANGES_WITH_WINDOW));
    }
    return families;
  }

  private List<GeneratedFilter> filters(int count, int windows, int leastRanges, int mostRanges) {
    List<GeneratedFilter> filters = new ArrayList<>();
    while (filters.size() < count) {
      @Nullable Object[] row = sample.get(random.nextInt(sample.size()));
      Stream<FilterSource> sources =
          Stream.concat(
              some(places, windows), some(values, random.nextInt(leastRanges, mostRanges + 1)));
      filters.add(
          GeneratedFilter.allOf(sources.map(source -> source.around(row, random)).toList()));
    }
    return filters;
  }

  private Stream<FilterSource> some(List<FilterSource> sources, int count) {
    List<FilterSource> shuffled = new ArrayList<>(sources);
    Collections.shuffle(shuffled, random);
    return shuffled.stream().limit(count);
  }

  /** This kind covers each place, be it a geometry or a pair of coordinates, and nothing else. */
  private static Stream<Place> placesOf(Rows rows) {
    return Analyzer.create().kind("euler").analyze(rows).synopses().stream()
        .flatMap(synopsis -> synopsis.group().places().stream());
  }
}

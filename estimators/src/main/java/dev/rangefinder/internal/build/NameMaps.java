package dev.rangefinder.internal.build;

import static java.util.Objects.requireNonNull;

import dev.rangefinder.internal.rows.CellLocator;
import dev.rangefinder.internal.rows.NameMap;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.survey.ColumnSurvey;
import dev.rangefinder.internal.survey.Survey;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.table.ColumnType;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps the columns that name rows to the cells of a table's place, as far as the bytes go. */
final class NameMaps {
  /** A text names rows if a value has at most this many on average. */
  private static final int ROWS_PER_NAME = 16;

  /** To fit, a map may merge up to 2^this neighbouring cells. */
  private static final int MAX_SHIFT = 6;

  /** The most that a map stores besides its entries. */
  private static final int HEAD_BYTES = 32;

  private NameMaps() {}

  /** Returns no maps unless the survey holds every row. */
  static List<NameMap> of(TableSummary table, Survey survey, Set<Integer> omitted, int bytes) {
    Place place =
        table.groupSynopses().stream()
            .flatMap(covering -> covering.group().places().stream())
            .findFirst()
            .orElse(null);
    List<Integer> columns = candidates(survey, omitted, bytes);
    Cells cells =
        place == null
                || columns.isEmpty()
                || survey.sample().size() < table.rowCount()
                || !Collections.disjoint(omitted, place.columns())
            ? null
            : table.cells(place).orElse(null);
    if (place == null || cells == null) {
      return List.of();
    }
    List<@Nullable Object[]> rows = new ArrayList<>();
    IntStream.Builder found = IntStream.builder();
    for (@Nullable Object[] row : survey.sample()) {
      int cell = CellLocator.of(cells, place.geometryOf(row));
      if (cell >= 0) {
        rows.add(columns.stream().map(column -> row[column]).toArray());
        found.add(cell);
      }
    }
    int[] cellOfRow = found.build().toArray();
    List<NameMap> maps = new ArrayList<>();
    int room = bytes;
    for (int i = 0; i < columns.size(); i++) {
      int index = i;
      int[] named =
          IntStream.range(0, rows.size()).filter(row -> rows.get(row)[index] != null).toArray();
      List<Object> values =
          Arrays.stream(named).mapToObj(row -> requireNonNull(rows.get(row)[index])).toList();
      int[] theirCells = Arrays.stream(named).map(row -> cellOfRow[row]).toArray();
      for (int shift = 0; shift <= MAX_SHIFT && named.length > 0 && named.length <= room; ) {
        NameMap map =
            NameMap.of(columns.get(i), place, CellLocator.hash(cells), shift, values, theirCells);
        int excess = map.coded().length + HEAD_BYTES - room;
        if (excess <= 0) {
          maps.add(map);
          room = -excess;
          break;
        }
        // Each halving of the cells saves a row at most a bit.
        shift += 1 + Byte.SIZE * excess / named.length;
      }
    }
    return maps;
  }

  /** Texts come first, since people name rows by them, and then whole numbers that are keys. */
  private static List<Integer> candidates(Survey survey, Set<Integer> omitted, int bytes) {
    return IntStream.range(0, survey.columns().size())
        .filter(
            i ->
                !omitted.contains(i)
                    && survey.column(i).values() <= bytes
                    && namesRows(survey.column(i)))
        .boxed()
        .sorted(
            Comparator.<Integer, Boolean>comparing(
                    i -> survey.columns().get(i).type() != ColumnType.TEXT)
                .thenComparingDouble(i -> -survey.column(i).distinctCount()))
        .toList();
  }

  private static boolean namesRows(ColumnSurvey column) {
    ColumnType type = column.column().type();
    return column.values() > 0
        && (type == ColumnType.TEXT
            ? ROWS_PER_NAME * column.distinctCount() >= column.values()
            : type == ColumnType.INTEGER && column.distinctCount() >= column.values());
  }
}

package dev.rangefinder.internal.summary;

import dev.rangefinder.internal.column.ColumnSummary;
import dev.rangefinder.internal.rows.StoredRows;
import dev.rangefinder.internal.toolkit.cell.TypicalShape;
import dev.rangefinder.synopsis.ColumnGroup;
import dev.rangefinder.synopsis.ColumnStatistics;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.table.Place;
import java.util.Collection;
import java.util.List;

/**
 * All of a table's statistics but its synopses.
 *
 * @param rowCount the table's rows
 * @param countedRows the rows that were analysed, which are fewer if only a sample was; synopses
 *     and columns describe these
 * @param budget the most bytes that the statistics may store
 * @param rows what is kept of single rows
 */
public record BaseStatistics(
    long rowCount,
    long countedRows,
    int budget,
    List<ColumnSummary> columns,
    List<PointAlias> aliases,
    StoredRows rows) {
  /** Statistics that store no rows. */
  public BaseStatistics(
      long rowCount,
      long countedRows,
      int budget,
      List<ColumnSummary> columns,
      List<PointAlias> aliases) {
    this(rowCount, countedRows, budget, columns, aliases, StoredRows.NONE);
  }

  BaseStatistics with(StoredRows newRows) {
    return new BaseStatistics(rowCount, countedRows, budget, columns, aliases, newRows);
  }

  /** Returns what a synopsis of a group may rely on. */
  public SynopsisContext contextOf(ColumnGroup group) {
    return new Context(group, countedRows, columns);
  }

  /** Whether all of a place's geometries are points. */
  public boolean holdsPoints(Place place) {
    return !(place instanceof Place.Shape shape) || columns.get(shape.column()).allPoints();
  }

  /** What a place's geometries are like inside their boxes. */
  TypicalShape shapeOf(Place place) {
    return place instanceof Place.Shape shape
        ? columns.get(shape.column()).shape()
        : TypicalShape.BOX;
  }

  /** The share of rows in which a place is NULL. */
  double nullShare(Place place) {
    return place.columns().stream().mapToDouble(c -> columns.get(c).nullShare()).max().orElse(0);
  }

  /** Names a group's columns for people. */
  public String names(Collection<Integer> ordinals) {
    List<String> names = ordinals.stream().map(c -> columns.get(c).column().name()).toList();
    return names.size() <= 4
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, 3)) + " and " + (names.size() - 3) + " more";
  }

  private record Context(ColumnGroup group, long rowCount, List<ColumnSummary> columns)
      implements SynopsisContext {
    @Override
    public ColumnStatistics column(int ordinal) {
      return columns.get(ordinal);
    }
  }
}

package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.calcite.internal.term.Term.ColumnRef;
import dev.rangefinder.internal.filter.RowExpression;
import dev.rangefinder.internal.filter.TableColumn;
import dev.rangefinder.internal.summary.TableSummary;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * Counts the distinct values of terms, NULL being one. By the histograms, a column loses the values
 * that its own conditions exclude, other conditions remove rows at random, and columns are
 * independent. That is on the high side, and a table's row sample lowers it.
 */
record DistinctCounts(RowCounts counts) {
  /**
   * A column with a larger share of distinct values is taken to gain values as its table grows.
   * PostgreSQL draws the line at the same share.
   */
  private static final double GROWING_SHARE = 0.1;

  /** Whether the values of a term can be counted. */
  static boolean canCount(Term term) {
    return (term instanceof Term.Computed computed && computed.expression().tables().size() == 1)
        || term instanceof Term.Constant
        || term instanceof Term.Parameter
        || term instanceof Term.ValueList
        || !fields(term).isEmpty();
  }

  /** The columns whose values correspond one to one with a term's; none if there are none. */
  private static List<ColumnRef> fields(Term term) {
    if (term instanceof Term.Computed computed) {
      return fields(computed.term());
    } else if (term instanceof Term.Arithmetic arithmetic && arithmetic.step().isOneToOne()) {
      return fields(arithmetic.inner());
    }
    boolean isOneToOne =
        term instanceof ColumnRef
            || (term instanceof Term.RowGeometry shape
                && shape.drift() == 0
                && !shape.operand().transform().mayErase());
    return isOneToOne ? term.columns() : List.of();
  }

  /** The distinct combinations of some terms among a given number of a selection's rows. */
  double of(Selection selection, List<Term> keys, double rows) {
    double combinations = 1;
    SetMultimap<Integer, RowExpression> byTable =
        MultimapBuilder.treeKeys().linkedHashSetValues().build();
    for (Term key : new LinkedHashSet<>(keys)) {
      if (key instanceof Term.ValueList listed) {
        combinations *= listed.values().size();
      } else if (key instanceof Term.Computed computed && fields(key).isEmpty()) {
        byTable.put(computed.expression().tables().get(0), computed.expression());
      }
      fields(key)
          .forEach(
              field -> byTable.put(field.table(), new TableColumn(field.table(), field.column())));
    }
    for (int index : byTable.keySet()) {
      double growth = selection.tables().get(index).growth();
      double survivingRows = Math.min(rows / growth, counts.survivingRows(selection, index));
      combinations *=
          Math.min(
              ofTable(selection, index, List.copyOf(byTable.get(index)), survivingRows),
              survivingRows * growth);
    }
    return Math.min(combinations, rows);
  }

  private double ofTable(
      Selection selection, int index, List<RowExpression> keys, double survivingRows) {
    AnalyzedTable table = selection.tables().get(index);
    Region filter = selection.filters().get(index);
    double[] values =
        keys.stream()
            .mapToDouble(
                key ->
                    key instanceof TableColumn plain
                        ? ofColumn(table, plain.column(), filter, survivingRows)
                        : Double.POSITIVE_INFINITY)
            .toArray();
    double most = Arrays.stream(values).reduce(1, (a, b) -> a * b);
    List<Integer> plain =
        keys.stream()
            .filter(TableColumn.class::isInstance)
            .map(key -> ((TableColumn) key).column())
            .toList();
    // The histograms know a column whose rows go only by conditions on itself.
    boolean isOwnFilter =
        selection.withinGraph().residual().isEmpty() && plain.containsAll(filter.columns());
    if ((isOwnFilter && keys.size() == 1 && plain.size() == 1)
        || !TableSummary.of(table.statistics()).sample().holds(plain)
        || plain.stream()
            .anyMatch(column -> !table.statistics().columns().get(column).type().isOrdered())) {
      return most;
    }
    double groups = counts.groups(selection, index, keys, survivingRows).orElse(most);
    double least =
        filter.equals(Region.all()) && isOwnFilter
            ? Arrays.stream(values).filter(Double::isFinite).max().orElse(1)
            : 1;
    return Math.min(
        most,
        Math.max(least, groups > GROWING_SHARE * survivingRows ? groups * table.growth() : groups));
  }

  private double ofColumn(AnalyzedTable table, int ordinal, Region filter, double survivingRows) {
    ColumnStatistics column = table.statistics().column(ordinal);
    double total = table.statistics().rowCount();
    Region own =
        column.column().type().isOrdered() ? Regions.onValuesOf(ordinal, filter) : Region.all();
    double kept = RowCounts.ratio(survivingRows, counts.rows(table, own));
    List<ColumnStatistics.Bin> bins = column.bins();
    double values = 0;
    if (bins.isEmpty()) {
      values = surviving(column.distinctCount(), total * (1 - column.nullShare()), kept);
      values += surviving(1, total * column.nullShare(), kept);
    } else {
      double[] coverage = column.coverage(own);
      for (int i = 0; i < bins.size(); i++) {
        ColumnStatistics.Bin bin = bins.get(i);
        values += coverage[i] * surviving(bin.distinctCount(), total * bin.share(), kept);
      }
      values += coverage[bins.size()] * surviving(1, total * column.nullShare(), kept);
    }
    boolean grows = column.distinctCount() > GROWING_SHARE * total;
    return Math.max(1, grows ? values * table.growth() : values);
  }

  /** How many of some equally frequent values are left when a share of their rows is kept. */
  private static double surviving(double values, double rows, double kept) {
    return values > 0 && rows > 0 ? values * (1 - Math.pow(1 - kept, rows / values)) : 0;
  }
}

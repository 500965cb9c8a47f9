package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.calcite.internal.predicate.Scope;
import dev.rangefinder.calcite.internal.predicate.Term;
import dev.rangefinder.calcite.internal.predicate.Term.Field;
import dev.rangefinder.internal.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.ColumnStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Counts the distinct values of terms, NULL being one. A column loses the values that its own
 * conditions exclude; other conditions are taken to remove rows at random. Columns are taken to be
 * independent, so the count for several is on the high side.
 */
record DistinctCounts(RowCounts counts) {
  /** A column with more distinct values for each row is taken to gain values as it gains rows. */
  private static final double GROWING_SHARE = 0.1;

  /** Whether the values of a term can be counted. */
  static boolean canCount(Term term) {
    return term instanceof Term.Constant
        || term instanceof Term.Parameter
        || term instanceof Term.Listed
        || !fields(term).isEmpty();
  }

  /** The columns whose values correspond one to one with a term's; none if there are none. */
  private static List<Field> fields(Term term) {
    if (term instanceof Term.Mapped mapped && mapped.step().keepsValuesApart()) {
      return fields(mapped.inner());
    }
    boolean isOneToOne =
        term instanceof Field
            || (term instanceof Term.Shape shape
                && shape.drift() == 0
                && !shape.operand().transform().mayErase());
    return isOneToOne ? Scope.fieldsOf(term) : List.of();
  }

  /** The distinct combinations of some terms among a branch's rows, of which there are so many. */
  double of(Selection selection, List<Term> keys, double rows) {
    double combinations = 1;
    Map<Integer, Set<Integer>> columns = new TreeMap<>();
    for (Term key : new LinkedHashSet<>(keys)) {
      if (key instanceof Term.Listed listed) {
        combinations *= listed.values().size();
      }
      for (Field field : fields(key)) {
        columns.computeIfAbsent(field.table(), table -> new TreeSet<>()).add(field.column());
      }
    }
    for (Map.Entry<Integer, Set<Integer>> entry : columns.entrySet()) {
      AnalyzedTable table = selection.tables().get(entry.getKey());
      double survivors =
          Math.min(rows / table.growth(), counts.survivors(selection, entry.getKey()));
      double values = 1;
      for (int column : entry.getValue()) {
        values *= ofColumn(table, column, selection.filters().get(entry.getKey()), survivors);
      }
      combinations *= Math.min(values, survivors * table.growth());
    }
    return Math.min(combinations, rows);
  }

  private double ofColumn(AnalyzedTable table, int ordinal, Region filter, double survivors) {
    ColumnStatistics column = table.statistics().column(ordinal);
    double total = table.statistics().rowCount();
    Region own =
        column.column().type().isOrdered() ? Regions.onValuesOf(ordinal, filter) : Region.all();
    double kept = RowCounts.ratio(survivors, counts.rows(table, own));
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

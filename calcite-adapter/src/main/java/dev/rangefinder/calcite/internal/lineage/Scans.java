package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.calcite.internal.predicate.Gap;
import dev.rangefinder.calcite.internal.predicate.Term;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.statistics.TableStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.interpreter.Bindables.BindableTableScan;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.Table;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the statistics of scanned tables. It reads the catalog once for each table. */
final class Scans {
  private static final Logger LOG = LoggerFactory.getLogger(Scans.class);

  /** What Calcite gives as the size of a table that does not know its own. */
  private static final double UNKNOWN_ROW_COUNT = 100;

  private final Function<RelOptTable, Optional<TableStatistics>> catalog;
  private final Map<List<String>, Optional<TableStatistics>> seen = new HashMap<>();

  Scans(Function<RelOptTable, Optional<TableStatistics>> catalog) {
    this.catalog = catalog;
  }

  /** Returns a table with its statistics, if it has any that still describe it. */
  Optional<AnalyzedTable> analyzed(RelOptTable table) {
    return stored(table)
        .filter(statistics -> Columns.agree(statistics.columns(), table.getRowType()))
        .map(
            statistics ->
                new AnalyzedTable(table.getQualifiedName(), statistics, growth(table, statistics)))
        .filter(analyzed -> Double.isFinite(analyzed.growth()));
  }

  /** All the rows and columns of a table. */
  Branch whole(RelOptTable table) {
    AnalyzedTable analyzed = analyzed(table).orElse(null);
    if (analyzed == null) {
      List<String> name = table.getQualifiedName();
      Gap gap = stored(table).isEmpty() ? Gap.noStatistics(name) : Gap.outOfDate(name);
      return Branch.opaque(table.getRowCount(), Branch.unknownFields(table.getRowType(), gap));
    }
    List<Term> fields =
        IntStream.range(0, table.getRowType().getFieldCount())
            .<Term>mapToObj(column -> new Term.Field(0, column))
            .toList();
    return new Branch(Selection.of(List.of(analyzed)), 1, fields);
  }

  /** The filters that were pushed into a scan, over the table's columns. */
  static List<RexNode> filters(TableScan scan) {
    return scan instanceof BindableTableScan bindable ? bindable.filters : List.of();
  }

  /** Picks the fields that a scan returns from those of its table. */
  static List<Term> project(TableScan scan, List<Term> columns) {
    if (scan instanceof BindableTableScan bindable) {
      return bindable.projects.stream().map(columns::get).toList();
    }
    List<String> names = scan.getTable().getRowType().getFieldNames();
    List<String> returned = scan.getRowType().getFieldNames();
    // Adapters that push a projection into their own kind of scan keep the columns' names.
    return returned.equals(names)
        ? columns
        : returned.stream()
            .map(names::indexOf)
            .map(column -> column < 0 ? new Term.Unknown(Gap.COMPUTED, true) : columns.get(column))
            .toList();
  }

  private Optional<TableStatistics> stored(RelOptTable table) {
    Optional<TableStatistics> statistics = seen.get(table.getQualifiedName());
    if (statistics == null) {
      statistics = read(table);
      seen.put(table.getQualifiedName(), statistics);
    }
    return statistics;
  }

  private Optional<TableStatistics> read(RelOptTable table) {
    try {
      return catalog.apply(table);
    } catch (RuntimeException e) {
      LOG.warn("Planning without statistics for {}: {}", table.getQualifiedName(), e.toString());
      return Optional.empty();
    }
  }

  /** Infinite if the table was empty when analysed and is no longer. */
  private static double growth(RelOptTable table, TableStatistics statistics) {
    double present = table.getRowCount();
    Table source = table.unwrap(Table.class);
    boolean isKnown =
        present != UNKNOWN_ROW_COUNT
            || (source != null && source.getStatistic().getRowCount() != null);
    return isKnown && present >= 0 && present != statistics.rowCount()
        ? present / statistics.rowCount()
        : 1;
  }
}

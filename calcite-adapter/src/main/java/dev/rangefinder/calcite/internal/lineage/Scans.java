package dev.rangefinder.calcite.internal.lineage;

import dev.rangefinder.calcite.internal.predicate.AnalyzedTable;
import dev.rangefinder.calcite.internal.predicate.Gap;
import dev.rangefinder.calcite.internal.predicate.Term;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.calcite.interpreter.Bindables.BindableTableScan;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.Table;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the statistics of scanned tables. It reads the catalog once for each table. */
final class Scans {
  private static final Logger LOG = LoggerFactory.getLogger(Scans.class);

  /** What Calcite gives as the size of a table that does not know its own. */
  private static final double UNKNOWN_ROW_COUNT = 100;

  private final StatisticsCatalog catalog;
  private final Map<List<String>, Optional<CatalogEntry>> seen = new HashMap<>();
  private final List<View> views = new ArrayList<>();

  Scans(StatisticsCatalog catalog) {
    this.catalog = catalog;
  }

  /** The views of one table that the statement names. */
  List<View> views() {
    return views;
  }

  /** Returns a table's rows, if it or a view of it has statistics that still describe it. */
  Optional<Branch> analyzed(RelOptTable table) {
    return throughView(table, false)
        .or(() -> own(table))
        .or(() -> throughView(table, true))
        .filter(rows -> Double.isFinite(rows.selection().tables().get(0).growth()));
  }

  /** All the rows and columns of a table. */
  Branch whole(RelOptTable table) {
    return analyzed(table)
        .orElseGet(
            () -> {
              List<String> name = table.getQualifiedName();
              Gap gap = stored(name).isEmpty() ? Gap.noStatistics(name) : Gap.outOfDate(name);
              return Branch.opaque(
                  table.getRowCount(), Branch.unknownFields(table.getRowType(), gap));
            });
  }

  private Optional<Branch> own(RelOptTable table) {
    return believed(table.getQualifiedName(), table.getRowType())
        .map(
            entry ->
                new Branch(
                    Selection.of(List.of(new AnalyzedTable(entry, presentRows(table)))),
                    1,
                    IntStream.range(0, table.getRowType().getFieldCount())
                        .<Term>mapToObj(column -> new Term.Field(0, column))
                        .toList()));
  }

  private Optional<Branch> throughView(RelOptTable table, boolean isFiltered) {
    for (View view : views) {
      if (view.table().equals(table.getQualifiedName())
          && isFiltered == (view.condition() != null)) {
        Optional<Branch> rows =
            believed(view.name(), view.rowType())
                .flatMap(entry -> view.rows(entry, table, presentRows(table)));
        if (rows.isPresent()) {
          return rows;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<CatalogEntry> believed(List<String> name, RelDataType rowType) {
    return stored(name).filter(entry -> Columns.agree(entry.statistics().columns(), rowType));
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

  private Optional<CatalogEntry> stored(List<String> table) {
    return seen.computeIfAbsent(table, this::read);
  }

  private Optional<CatalogEntry> read(List<String> table) {
    try {
      return catalog.get(table);
    } catch (RuntimeException e) {
      LOG.warn("Planning without statistics for {}: {}", table, e.toString());
      return Optional.empty();
    }
  }

  private static OptionalDouble presentRows(RelOptTable table) {
    double present = table.getRowCount();
    Table source = table.unwrap(Table.class);
    boolean isKnown =
        present != UNKNOWN_ROW_COUNT
            || (source != null && source.getStatistic().getRowCount() != null);
    return isKnown && present >= 0 ? OptionalDouble.of(present) : OptionalDouble.empty();
  }
}

package dev.rangefinder.calcite.internal.lineage;

import com.google.common.collect.MapMaker;
import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.calcite.host.ScanDescription;
import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.calcite.internal.term.AnalyzedTable;
import dev.rangefinder.calcite.internal.term.GuessCause;
import dev.rangefinder.calcite.internal.term.Term;
import dev.rangefinder.catalog.CatalogEntry;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.table.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the statistics of scanned tables. It reads the catalog once for each table. */
final class ScanStatistics {
  private static final Logger LOG = LoggerFactory.getLogger(ScanStatistics.class);

  private final StatisticsCatalog catalog;
  private final Host host;
  private final Map<List<String>, Optional<CatalogEntry>> seen = new HashMap<>();

  /** A host's function may refer to its planner, which a description must not keep alive. */
  private final Map<TableScan, Optional<ScanDescription>> descriptions =
      new MapMaker().weakKeys().weakValues().concurrencyLevel(1).makeMap();

  private final Set<RelOptTable> tablesMet =
      Collections.newSetFromMap(new MapMaker().weakKeys().concurrencyLevel(1).makeMap());
  private final List<AnalyzedView> views = new ArrayList<>();
  private boolean spansStatements;

  ScanStatistics(StatisticsCatalog catalog, Host host) {
    this.catalog = catalog;
    this.host = host;
  }

  Host host() {
    return host;
  }

  /** Reads the catalog again for each new object of a table, of which a statement has its own. */
  void spanStatements() {
    spansStatements = true;
  }

  /** The views of one table that the statement names. */
  List<AnalyzedView> views() {
    return views;
  }

  /** Returns what a scan reads, if the host can tell. */
  Optional<ScanDescription> describe(TableScan scan) {
    Optional<ScanDescription> description = descriptions.get(scan);
    if (description == null) {
      // A scan is left its own estimate while the host describes it, and if that fails.
      descriptions.put(scan, Optional.empty());
      description = host.describe(scan);
      descriptions.put(scan, description);
      if (spansStatements && tablesMet.add(scan.getTable())) {
        description.ifPresent(known -> seen.remove(known.table()));
      }
    }
    return description;
  }

  /** Returns a table's rows, if it or a view of it has statistics that still describe it. */
  Optional<Branch> analyzed(ScanDescription scan) {
    return throughView(scan, false)
        .or(() -> own(scan))
        .or(() -> throughView(scan, true))
        .filter(rows -> Double.isFinite(rows.selection().tables().get(0).growth()));
  }

  /** All the rows and columns of a table, which has the given size if it has no statistics. */
  Branch whole(ScanDescription scan, RelOptTable table) {
    return analyzed(scan)
        .orElseGet(
            () -> {
              GuessCause cause =
                  stored(scan.table()).isEmpty()
                      ? GuessCause.noStatistics(scan.table())
                      : GuessCause.outOfDate(scan.table());
              return Branch.opaque(
                  table.getRowCount(), Branch.unknownFields(scan.columns(), cause));
            });
  }

  /** The table's rows as its own statistics describe them. */
  private Optional<Branch> own(ScanDescription scan) {
    List<Column> columns = new ArrayList<>();
    List<Term> fields = new ArrayList<>();
    for (RelDataTypeField field : scan.columns().getFieldList()) {
      if (scan.virtualColumns().contains(field.getName())) {
        fields.add(new Term.Unknown(GuessCause.COMPUTED, field.getType().isNullable()));
      } else {
        fields.add(new Term.ColumnRef(0, columns.size()));
        columns.add(new Column(field.getName(), host.typeOf(field.getType())));
      }
    }
    return matchingEntry(scan.table(), columns)
        .map(entry -> new AnalyzedTable(entry, scan.tableRows()))
        .map(table -> new Branch(Selection.of(List.of(table)), 1, fields));
  }

  private Optional<Branch> throughView(ScanDescription scan, boolean isFiltered) {
    for (AnalyzedView view : views) {
      if (view.table().equals(scan.table()) && isFiltered == (view.condition() != null)) {
        Optional<Branch> rows =
            matchingEntry(view.name(), Columns.of(view.rowType()))
                .flatMap(entry -> view.rows(entry, scan.columns(), scan.tableRows()));
        if (rows.isPresent()) {
          return rows;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<CatalogEntry> matchingEntry(List<String> name, List<Column> columns) {
    return stored(name).filter(entry -> Columns.agree(entry.statistics().columns(), columns));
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
}

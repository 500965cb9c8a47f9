package dev.rangefinder.calcite.host;

import com.google.common.collect.Iterables;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.interpreter.Bindables.BindableTableScan;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.externalize.RelWriterImpl;
import org.apache.calcite.rel.metadata.BuiltInMetadata.RowCount;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apache.calcite.util.Pair;
import org.jspecify.annotations.Nullable;

/** Describes the scans of Calcite and its adapters. */
final class CalciteScans {
  /** What Calcite gives as the size of a table that does not know its own. */
  private static final double UNKNOWN_ROW_COUNT = 100;

  private CalciteScans() {}

  static Optional<ScanDescription> describe(TableScan scan) {
    RelOptTable table = scan.getTable();
    if (scan instanceof BindableTableScan bindable) {
      return Optional.of(
          reading(bindable.projects, scan)
              .withFilter(
                  RexUtil.composeConjunction(scan.getCluster().getRexBuilder(), bindable.filters)));
    }
    // Adapters that push a projection into their own kind of scan keep the columns' names.
    List<String> names = table.getRowType().getFieldNames();
    List<Integer> read = scan.getRowType().getFieldNames().stream().map(names::indexOf).toList();
    return read.contains(-1) || mayDropRows(scan)
        ? Optional.empty()
        : Optional.of(reading(read, scan));
  }

  private static ScanDescription reading(List<Integer> columns, TableScan scan) {
    RelOptTable table = scan.getTable();
    ScanDescription description =
        ScanDescription.of(table.getQualifiedName(), table.getRowType())
            .withProjection(
                columns.stream().map(i -> RexInputRef.of(i, table.getRowType())).toList());
    Double rows = presentRows(scan);
    return rows != null && rows >= 0 ? description.withTableRows(rows) : description;
  }

  private static @Nullable Double presentRows(TableScan scan) {
    RelOptTable table = scan.getTable();
    RowCount.Handler handler = table.unwrap(RowCount.Handler.class);
    if (handler != null && !(scan instanceof BindableTableScan)) {
      return handler.getRowCount(scan, scan.getCluster().getMetadataQuery());
    }
    double present = table.getRowCount();
    Table source = table.unwrap(Table.class);
    boolean isKnown =
        present != UNKNOWN_ROW_COUNT
            || (source != null && source.getStatistic().getRowCount() != null);
    return isKnown ? present : null;
  }

  /**
   * Whatever a scan has absorbed is among its terms, or a planner could not tell it from a plain
   * one. A list of columns is the only term that is known to keep every row.
   */
  private static boolean mayDropRows(TableScan scan) {
    List<Pair<String, @Nullable Object>> terms = new ArrayList<>();
    scan.explain(
        new RelWriterImpl(
            new PrintWriter(Writer.nullWriter()), SqlExplainLevel.DIGEST_ATTRIBUTES, false) {
          @Override
          protected void explain_(RelNode rel, List<Pair<String, @Nullable Object>> values) {
            terms.addAll(values);
          }
        });
    List<String> names = scan.getRowType().getFieldNames();
    RelMetadataQuery query = scan.getCluster().getMetadataQuery();
    return terms.stream().anyMatch(term -> !term.left.equals("table") && !lists(term.right, names))
        || scan.estimateRowCount(query) != scan.getTable().getRowCount();
  }

  private static boolean lists(@Nullable Object term, List<String> columns) {
    return term == null
        || (term instanceof Iterable<?> items
            && Iterables.all(
                items,
                item ->
                    item instanceof Integer
                        || (item instanceof String name && columns.contains(name))));
  }
}

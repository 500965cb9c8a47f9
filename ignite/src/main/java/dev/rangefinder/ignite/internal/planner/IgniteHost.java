package dev.rangefinder.ignite.internal.planner;

import com.google.common.collect.MapMaker;
import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.calcite.host.ScanDescription;
import dev.rangefinder.ignite.internal.analysis.IgniteTables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.ignite.IgniteCheckedException;
import org.apache.ignite.cache.CachePeekMode;
import org.apache.ignite.internal.processors.cache.GridCacheContext;
import org.apache.ignite.internal.processors.query.calcite.rel.IgniteHashIndexSpool;
import org.apache.ignite.internal.processors.query.calcite.rel.IgniteSortedIndexSpool;
import org.apache.ignite.internal.processors.query.calcite.rel.IgniteTableSpool;
import org.apache.ignite.internal.processors.query.calcite.rel.ProjectableFilterableTableScan;
import org.apache.ignite.internal.processors.query.calcite.schema.CacheTableDescriptor;

/** Ignite's scans and spools in Calcite's terms. */
public final class IgniteHost implements Host {
  /** A size takes a round trip to every node, and a statement has its own object for a table. */
  private final Map<RelOptTable, OptionalLong> sizes = new MapMaker().weakKeys().makeMap();

  private final Predicate<List<String>> isAnalysed;

  /** Describes the scans of the tables that have statistics. */
  public IgniteHost(Predicate<List<String>> isAnalysed) {
    this.isAnalysed = isAnalysed;
  }

  @Override
  public Optional<ScanDescription> describe(TableScan node) {
    RelOptTable table = node.getTable();
    CacheTableDescriptor cache = table.unwrap(CacheTableDescriptor.class);
    if (cache == null || !(node instanceof ProjectableFilterableTableScan scan)) {
      return Optional.empty();
    }
    List<String> name = IgniteTables.nameOf(cache.typeDescription());
    if (!isAnalysed.test(name)) {
      return Optional.empty();
    }
    ScanDescription read =
        ScanDescription.of(name, table.getRowType())
            .withVirtualColumns(IgniteTables.VIRTUAL_COLUMNS)
            .withProjection(
                scan.projects() != null
                    ? new TableColumns(scan).apply(scan.projects())
                    : columnsRead(scan).asList().stream()
                        .map(column -> RexInputRef.of(column, table.getRowType()))
                        .toList());
    if (scan.condition() != null) {
      read = read.withFilter(new TableColumns(scan).apply(scan.condition()));
    }
    OptionalLong size = sizes.computeIfAbsent(table, any -> sizeOf(cache));
    return Optional.of(size.isPresent() ? read.withTableRows((double) size.getAsLong()) : read);
  }

  /** Ignite's own count will not do: after its ANALYZE, that is of one node's rows. */
  private static OptionalLong sizeOf(CacheTableDescriptor table) {
    GridCacheContext<?, ?> cache = table.cacheContext();
    if (cache == null || cache.kernalContext().query().types(cache.name()).size() != 1) {
      return OptionalLong.empty();
    }
    try {
      return OptionalLong.of(cache.cache().sizeLong(new CachePeekMode[] {CachePeekMode.PRIMARY}));
    } catch (IgniteCheckedException e) {
      return OptionalLong.empty();
    }
  }

  /** The bounds of an index name columns as the scan's own condition does, by local references. */
  @Override
  public Optional<RexNode> conditionOnTable(TableScan node, RexNode condition) {
    return node instanceof ProjectableFilterableTableScan scan
        ? Optional.of(new TableColumns(scan).apply(condition)).filter(all -> !all.equals(condition))
        : Optional.empty();
  }

  @Override
  public RelNode equivalent(RelNode node) {
    if (node instanceof IgniteHashIndexSpool spool) {
      return filter(spool, spool.condition());
    } else if (node instanceof IgniteSortedIndexSpool spool) {
      return filter(spool, spool.condition());
    }
    return node instanceof IgniteTableSpool spool ? spool.getInput() : node;
  }

  private static RelNode filter(SingleRel spool, RexNode condition) {
    return LogicalFilter.create(spool.getInput(), condition);
  }

  private static ImmutableBitSet columnsRead(ProjectableFilterableTableScan scan) {
    return scan.requiredColumns() != null
        ? scan.requiredColumns()
        : ImmutableBitSet.range(scan.getTable().getRowType().getFieldCount());
  }

  /** Turns references to the columns that a scan reads into references to those of its table. */
  private static final class TableColumns extends RexShuttle {
    private final ImmutableBitSet read;

    TableColumns(ProjectableFilterableTableScan scan) {
      this.read = columnsRead(scan);
    }

    @Override
    public RexNode visitLocalRef(RexLocalRef column) {
      return new RexInputRef(read.nth(column.getIndex()), column.getType());
    }
  }
}

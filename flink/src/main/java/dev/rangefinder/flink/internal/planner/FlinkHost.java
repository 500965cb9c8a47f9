package dev.rangefinder.flink.internal.planner;

import dev.rangefinder.calcite.host.Host;
import dev.rangefinder.calcite.host.ScanDescription;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.flink.internal.job.RawGeometries;
import dev.rangefinder.table.ColumnType;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.flink.table.planner.plan.schema.IntermediateRelTable;
import org.apache.flink.table.planner.plan.schema.RawRelDataType;
import org.apache.flink.table.planner.plan.schema.TableSourceTable;

/** Flink's scans, types and functions in Calcite's terms. */
record FlinkHost(StatisticsCatalog catalog) implements Host {
  @Override
  public Optional<ScanDescription> describe(TableScan scan) {
    return scan.getTable() instanceof TableSourceTable table
        ? SourceScan.describe(table, scan.getCluster().getRexBuilder(), catalog)
        : Optional.empty();
  }

  /** What several sinks share is planned first, and then read as a table. */
  @Override
  public RelNode equivalent(RelNode node) {
    return node instanceof TableScan && node.getTable() instanceof IntermediateRelTable shared
        ? shared.relNode()
        : node;
  }

  @Override
  public ColumnType typeOf(RelDataType type) {
    return familyOf(type);
  }

  static ColumnType familyOf(RelDataType type) {
    return type instanceof RawRelDataType raw
            && RawGeometries.isGeometry(raw.getRawType().getOriginatingClass())
        ? ColumnType.GEOMETRY
        : Host.CALCITE.typeOf(type);
  }

  @Override
  public RexNode rewrite(RexCall call, RexBuilder builder) {
    return SedonaFunctions.rewrite(call, builder);
  }
}

package dev.rangefinder.calcite.host;

import dev.rangefinder.calcite.internal.table.Columns;
import dev.rangefinder.table.ColumnType;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;

/**
 * Explains an engine's scans, operators, types and functions in Calcite's terms. The answers are
 * used for estimates alone, and never enter a plan. A method that throws costs an estimate, and not
 * the query. Planners may call a host from many threads.
 */
public interface Host {
  /** Calcite itself, with its adapters. */
  Host CALCITE = new Host() {};

  /** Returns what a scan reads, or nothing to leave the scan its own estimate. */
  default Optional<ScanDescription> describe(TableScan scan) {
    return CalciteScans.describe(scan);
  }

  /**
   * Returns a node that has the same rows as one of the engine's own, and is of a kind that Calcite
   * has: a filter for an index on a spool, or its input for a node that only passes rows on.
   */
  default RelNode equivalent(RelNode node) {
    return node;
  }

  /** Returns the family of a type. An engine says here which of its types are geometries. */
  default ColumnType typeOf(RelDataType type) {
    return Columns.typeOf(type);
  }

  /**
   * Returns a call of one of the engine's functions as an expression of Calcite's operators and
   * {@link SpatialCalls spatial functions}, and any other call as it is. The operands have been
   * rewritten, and geometries have the type {@code GEOMETRY}.
   */
  default RexNode rewrite(RexCall call, RexBuilder builder) {
    return call;
  }

  /**
   * For an engine that costs an index by asking for the selectivity of its bounds on the scan.
   * Returns such a condition over the columns of the scan's {@link #describe description}, and the
   * answer is then a share of the whole table. Returns nothing for a condition on the rows that the
   * scan returns, which is what Calcite asks about.
   */
  default Optional<RexNode> conditionOnTable(TableScan scan, RexNode condition) {
    return Optional.empty();
  }
}

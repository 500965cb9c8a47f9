package dev.rangefinder.cli.internal.session;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/** Finds the tables that a plan reads, those of its sub-queries included. */
final class ScannedTables extends RexShuttle {
  private final Set<List<String>> names = new LinkedHashSet<>();

  private boolean hasSubQuery;

  private ScannedTables() {}

  static Set<List<String>> in(RelNode plan) {
    ScannedTables tables = new ScannedTables();
    tables.collect(plan);
    return tables.names;
  }

  static boolean hasSubQuery(RelNode plan) {
    ScannedTables tables = new ScannedTables();
    tables.collect(plan);
    return tables.hasSubQuery;
  }

  private void collect(RelNode rel) {
    hasSubQuery |= rel instanceof Correlate;
    if (rel instanceof TableScan scan) {
      names.add(scan.getTable().getQualifiedName());
    }
    rel.accept(this);
    rel.getInputs().forEach(this::collect);
  }

  @Override
  public RexNode visitSubQuery(RexSubQuery subQuery) {
    hasSubQuery = true;
    collect(subQuery.rel);
    return super.visitSubQuery(subQuery);
  }
}

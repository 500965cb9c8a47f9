package dev.rangefinder.calcite.internal.sql;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.table.Columns;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.StreamableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TransientTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Analyses each table of a plan that has no statistics yet, or whose columns have changed. */
public final class FirstUse {
  private static final Logger LOG = LoggerFactory.getLogger(FirstUse.class);

  private final Collector collector;
  private final Analyzer analyzer;
  private final Set<List<String>> failed = ConcurrentHashMap.newKeySet();

  /** Analyses with the given options. A table that fails is not tried again. */
  public FirstUse(Collector collector, Analyzer analyzer) {
    this.collector = collector;
    this.analyzer = analyzer;
  }

  /** Analyses the tables of a logical plan, those of its sub-queries too. */
  public void analyzeTables(RelNode plan, CalcitePrepare.Context context) {
    if (plan instanceof TableScan scan && needsAnalysis(scan.getTable())) {
      analyze(scan.getTable().getQualifiedName(), context);
    }
    plan.getInputs().forEach(input -> analyzeTables(input, context));
    plan.accept(
        new RexShuttle() {
          @Override
          public RexNode visitSubQuery(RexSubQuery query) {
            analyzeTables(query.rel, context);
            return super.visitSubQuery(query);
          }
        });
  }

  private boolean needsAnalysis(RelOptTable table) {
    Table source = table.unwrap(Table.class);
    // A stream never ends, and the others change from one moment to the next.
    boolean isFleeting =
        source == null
            || source instanceof StreamableTable
            || source instanceof TransientTable
            || source.getJdbcTableType() == Schema.TableType.STREAM
            || source.getJdbcTableType() == Schema.TableType.SYSTEM_TABLE;
    return !isFleeting
        && !failed.contains(table.getQualifiedName())
        && collector
            .catalog()
            .get(table.getQualifiedName())
            .filter(entry -> Columns.agree(entry.statistics().columns(), table.getRowType()))
            .isEmpty();
  }

  private void analyze(List<String> table, CalcitePrepare.Context context) {
    try {
      collector.analyzeExactly(table, analyzer, context, context.getDataContext());
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      failed.add(table);
      LOG.warn(
          "{} could not be analysed, so it is planned without statistics: {}", table, e.toString());
    }
  }
}

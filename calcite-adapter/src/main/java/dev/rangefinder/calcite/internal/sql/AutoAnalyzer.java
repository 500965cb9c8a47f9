package dev.rangefinder.calcite.internal.sql;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.internal.plan.PlanSources;
import dev.rangefinder.calcite.internal.table.Columns;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.StreamableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TransientTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Analyses each table of a plan that has no statistics yet, or whose columns have changed. */
public final class AutoAnalyzer {
  private static final Logger LOG = LoggerFactory.getLogger(AutoAnalyzer.class);

  private final StatisticsCollector collector;
  private final Analyzer analyzer;
  private final Set<List<String>> failed = ConcurrentHashMap.newKeySet();

  /** Analyses with the given options. A table that fails is not tried again. */
  public AutoAnalyzer(StatisticsCollector collector, Analyzer analyzer) {
    this.collector = collector;
    this.analyzer = analyzer;
  }

  /** Analyses the tables of a logical plan together, those of its sub-queries too. */
  public void analyzeTables(RelNode plan, CalcitePrepare.Context context) {
    PlanSources sources = PlanSources.of(plan);
    List<List<String>> tables =
        sources.tables().stream()
            .filter(this::needsAnalysis)
            .map(RelOptTable::getQualifiedName)
            .distinct()
            .toList();
    if (!tables.isEmpty()) {
      analyze(tables, analyzer.linkIfPossible(sources.links()), context);
    }
  }

  private boolean needsAnalysis(RelOptTable table) {
    Table source = table.unwrap(Table.class);
    // A stream never ends, and the others change from one moment to the next.
    boolean isTransient =
        source == null
            || source instanceof StreamableTable
            || source instanceof TransientTable
            || source.getJdbcTableType() == Schema.TableType.STREAM
            || source.getJdbcTableType() == Schema.TableType.SYSTEM_TABLE;
    return !isTransient
        && !failed.contains(table.getQualifiedName())
        && collector
            .catalog()
            .get(table.getQualifiedName())
            .filter(entry -> Columns.agree(entry.statistics().columns(), table.getRowType()))
            .isEmpty();
  }

  private void analyze(
      List<List<String>> tables, Analyzer options, CalcitePrepare.Context context) {
    try {
      collector.analyzeQualified(tables, options, context, context.getDataContext());
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      if (tables.size() > 1) {
        // One bad table must not cost the others their statistics.
        tables.forEach(table -> analyze(List.of(table), options, context));
        return;
      }
      List<String> table = tables.get(0);
      failed.add(table);
      LOG.warn(
          "{} could not be analysed, so it is planned without statistics: {}", table, e.toString());
    }
  }
}

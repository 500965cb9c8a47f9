package dev.rangefinder.calcite.jdbc;

import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.calcite.internal.program.PlanOptions;
import dev.rangefinder.calcite.internal.sql.AutoAnalyzer;
import dev.rangefinder.calcite.internal.sql.StatisticsCollector;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * What the plugin keeps for one connection.
 *
 * @param defaults the options of an analysis that names none
 * @param autoAnalyzer null unless tables are analysed when they are first planned
 * @param givesFeedback whether executed queries give feedback
 * @param estimatesOnly whether Calcite plans alone, with our estimates
 * @param joinMemory the bytes that the joins of one statement may hold
 */
record ConnectionState(
    Rangefinder rangefinder,
    Analyzer defaults,
    StatisticsCollector collector,
    @Nullable AutoAnalyzer autoAnalyzer,
    boolean givesFeedback,
    boolean estimatesOnly,
    long joinMemory) {

  /**
   * Reads a connection's properties.
   *
   * @throws IllegalArgumentException if one has a value that cannot work
   */
  static ConnectionState of(Rangefinder rangefinder, Properties properties) {
    Analyzer plain = Analyzer.create();
    Analyzer kind = DriverProperty.STATISTICS_KIND.in(properties).map(plain::kind).orElse(plain);
    Analyzer defaults =
        DriverProperty.STATISTICS_BUDGET
            .in(properties)
            .map(size -> kind.budget(Analyzer.parseBudget(size)))
            .orElse(kind);
    StatisticsCollector collector = new StatisticsCollector(rangefinder.catalog(), properties);
    boolean analyzesOnFirstUse = DriverProperty.ANALYZE_ON_FIRST_USE.isOn(properties);
    return new ConnectionState(
        rangefinder,
        defaults,
        collector,
        analyzesOnFirstUse ? new AutoAnalyzer(collector, defaults) : null,
        DriverProperty.FEEDBACK.isOn(properties),
        DriverProperty.ESTIMATES_ONLY.isOn(properties),
        DriverProperty.JOIN_MEMORY.size(properties).orElse(PlanOptions.DEFAULT_JOIN_MEMORY));
  }
}

package dev.rangefinder.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.math.Quantiles;
import dev.rangefinder.analysis.Analyzer;
import dev.rangefinder.calcite.Rangefinder;
import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.examples.CountedQueries.CountedQuery;
import dev.rangefinder.table.Rows;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Fails when the default estimates on the sample tables become worse than they are. */
class AccuracyGuardTest {
  /** Under 3 bytes a row for counties, and under half a byte for cities and postal codes. */
  private static final int BUDGET = 8 << 10;

  private static final int QUERIES_IN_FAMILY = 100;
  private static final SchemaPlus SCHEMA = Frameworks.createRootSchema(true);
  private static final Rangefinder PLUGIN = Rangefinder.of(StatisticsCatalog.inMemory());
  private static CountedQueries queries;

  /** A way to draw queries, and the limits of their q-errors. */
  record Family(
      String name,
      BiFunction<CountedQueries, Random, CountedQuery> draw,
      double median,
      double p95,
      double max) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** The limits lie a little above the figures that the test prints. Lower them as those fall. */
  static Stream<Family> families() {
    return Stream.of(
        new Family("windows", CountedQueries::window, 1.08, 2.1, 14),
        new Family("shapes", CountedQueries::shape, 1.05, 2.2, 14),
        new Family("ranges", CountedQueries::ranges, 1.03, 1.15, 1.3),
        new Family("mixed filters", CountedQueries::mixedFilter, 1.03, 1.4, 2),
        new Family("spatial joins", CountedQueries::spatialJoin, 1.17, 2, 4));
  }

  @BeforeAll
  static void analyzeTables() throws IOException {
    String[] tables = {"airports", "cities", "counties", "zipcodes"};
    SampleTable.addTo(SCHEMA, new String[] {"data"}, tables);
    Map<List<String>, Rows> rows = new HashMap<>();
    for (String table : tables) {
      rows.put(List.of(table), Rangefinder.rows(SCHEMA, table));
    }
    Analyzer.create().budget(BUDGET).analyzeTogether(rows).forEach(PLUGIN.catalog()::put);
    queries = new CountedQueries(SCHEMA, tables);
  }

  @ParameterizedTest
  @MethodSource("families")
  void errorsStayWithinTheirLimits(Family family) throws Exception {
    Random random = new Random(1);
    double[] errors = new double[QUERIES_IN_FAMILY];
    double max = 0;
    String worst = "";
    for (int i = 0; i < errors.length; i++) {
      CountedQuery query = family.draw().apply(queries, random);
      double estimate = estimate(query.sql());
      double ratio = Math.max(1, estimate) / Math.max(1, query.rows());
      errors[i] = Math.max(ratio, 1 / ratio);
      if (errors[i] > max) {
        max = errors[i];
        worst = query + " was estimated at " + estimate;
      }
    }
    double median = Quantiles.median().compute(errors);
    double p95 = Quantiles.percentiles().index(95).compute(errors);
    String figures =
        String.format(Locale.ROOT, "%s: median %.3f, p95 %.2f, max %.2f", family, median, p95, max);
    System.out.println(figures);
    assertThat(median).as(figures).isLessThanOrEqualTo(family.median());
    assertThat(p95).as(figures).isLessThanOrEqualTo(family.p95());
    assertThat(max).as("%s; %s", figures, worst).isLessThanOrEqualTo(family.max());
  }

  private static double estimate(String sql) throws Exception {
    try (Planner planner = Frameworks.getPlanner(SampleTable.config(SCHEMA).build())) {
      RelNode plan = planner.rel(planner.validate(planner.parse(sql))).project();
      PLUGIN.install(plan.getCluster());
      return plan.getCluster().getMetadataQuery().getRowCount(plan);
    }
  }
}
